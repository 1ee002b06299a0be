-- SQLite's 0012-fleet-progress.sql explains the columns.

ALTER TABLE fleet_models ADD COLUMN training_progress DOUBLE PRECISION;
ALTER TABLE fleet_models ADD COLUMN progress_at BIGINT;
