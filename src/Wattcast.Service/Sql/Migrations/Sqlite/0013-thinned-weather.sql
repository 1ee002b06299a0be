-- 1 once retention has folded the issues before it into this one.
ALTER TABLE issued_weather ADD COLUMN is_thinned INTEGER NOT NULL DEFAULT 0;
CREATE INDEX issued_weather_unsorted ON issued_weather (issued) WHERE is_thinned = 0;
