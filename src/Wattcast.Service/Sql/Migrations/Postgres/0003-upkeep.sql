-- SQLite's 0004-upkeep.sql explains the columns.

ALTER TABLE series ADD COLUMN revision BIGINT NOT NULL DEFAULT 0;
ALTER TABLE series ADD COLUMN revised_from BIGINT;
ALTER TABLE series ADD COLUMN relearned_at BIGINT;
ALTER TABLE series ADD COLUMN trained_with TEXT;
ALTER TABLE series ADD COLUMN search_name TEXT;

ALTER TABLE forecasts ADD COLUMN last_reading BIGINT;
ALTER TABLE forecasts ADD COLUMN is_behind BIGINT NOT NULL DEFAULT 0;
ALTER TABLE forecasts ADD COLUMN has_warnings BIGINT NOT NULL DEFAULT 0;
ALTER TABLE forecasts ADD COLUMN scored_until BIGINT;

CREATE TABLE forecast_bodies (
    forecast_id BIGINT PRIMARY KEY REFERENCES forecasts (id) ON DELETE CASCADE,
    start BIGINT NOT NULL,
    track BYTEA NOT NULL,
    rest BYTEA NOT NULL
);

CREATE TABLE parts (
    series_id BIGINT NOT NULL REFERENCES series (id) ON DELETE CASCADE,
    step BIGINT NOT NULL,
    time BIGINT NOT NULL,
    value DOUBLE PRECISION NOT NULL,
    PRIMARY KEY (series_id, step, time)
);
