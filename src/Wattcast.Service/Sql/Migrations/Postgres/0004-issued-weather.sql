-- SQLite's 0005-issued-weather.sql explains the columns.

ALTER TABLE api_keys ADD COLUMN is_upload_only BIGINT NOT NULL DEFAULT 0;

CREATE TABLE issued_weather (
    series_id BIGINT NOT NULL REFERENCES series (id) ON DELETE CASCADE,
    issued BIGINT NOT NULL,
    name TEXT COLLATE "C" NOT NULL,
    reaches BIGINT NOT NULL,
    content BYTEA NOT NULL,
    PRIMARY KEY (series_id, issued, name)
);
CREATE INDEX issued_weather_reaches ON issued_weather (series_id, reaches);
