-- 0 until retention has looked at it; then 1 if it is kept whole, and 2 if only its scores are.
ALTER TABLE forecasts ADD COLUMN keeping INTEGER NOT NULL DEFAULT 0;
CREATE INDEX forecasts_unsorted ON forecasts (issued_at) WHERE keeping = 0;

-- A store that was in use keeps all of its forecasts, until its operator says otherwise.
INSERT INTO shared_values (name, content)
SELECT 'keep-forecasts', 'all' WHERE EXISTS (SELECT 1 FROM series) OR EXISTS (SELECT 1 FROM api_keys);
