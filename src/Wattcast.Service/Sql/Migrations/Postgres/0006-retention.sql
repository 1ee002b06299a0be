-- SQLite's 0007-retention.sql explains the columns.

ALTER TABLE forecasts ADD COLUMN keeping BIGINT NOT NULL DEFAULT 0;
CREATE INDEX forecasts_unsorted ON forecasts (issued_at) WHERE keeping = 0;

INSERT INTO shared_values (name, content)
SELECT 'keep-forecasts', 'all' WHERE EXISTS (SELECT 1 FROM series) OR EXISTS (SELECT 1 FROM api_keys);
