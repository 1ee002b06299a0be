-- From 0 to 1 while the fleet's model is trained, and when that was last reported.
ALTER TABLE fleet_models ADD COLUMN training_progress REAL;
ALTER TABLE fleet_models ADD COLUMN progress_at INTEGER;
