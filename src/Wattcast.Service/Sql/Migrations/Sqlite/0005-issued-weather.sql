ALTER TABLE api_keys ADD COLUMN is_upload_only INTEGER NOT NULL DEFAULT 0;

-- One variable of one weather forecast, at its own step.
CREATE TABLE issued_weather (
    series_id INTEGER NOT NULL REFERENCES series (id) ON DELETE CASCADE,
    issued INTEGER NOT NULL,
    name TEXT NOT NULL,
    -- The time of its last value.
    reaches INTEGER NOT NULL,
    content BLOB NOT NULL,
    PRIMARY KEY (series_id, issued, name)
);
CREATE INDEX issued_weather_reaches ON issued_weather (series_id, reaches);
