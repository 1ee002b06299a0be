-- SQLite's 0013-thinned-weather.sql explains the column.

ALTER TABLE issued_weather ADD COLUMN is_thinned BIGINT NOT NULL DEFAULT 0;
CREATE INDEX issued_weather_unsorted ON issued_weather (issued) WHERE is_thinned = 0;
