-- Rises when readings are corrected, deleted or read in a new way.
ALTER TABLE series ADD COLUMN revision INTEGER NOT NULL DEFAULT 0;
-- The earliest such reading that the model may have learned from.
ALTER TABLE series ADD COLUMN revised_from INTEGER;
-- When a correction last had the model trained afresh.
ALTER TABLE series ADD COLUMN relearned_at INTEGER;
-- The inputs that the model could learn from, one on each line.
ALTER TABLE series ADD COLUMN trained_with TEXT;
-- The setting name in lower case, since the databases fold only ASCII alike.
ALTER TABLE series ADD COLUMN search_name TEXT;

-- The last reading that it was made from.
ALTER TABLE forecasts ADD COLUMN last_reading INTEGER;
-- A forecast for a later time stood already, and stays the latest.
ALTER TABLE forecasts ADD COLUMN is_behind INTEGER NOT NULL DEFAULT 0;
ALTER TABLE forecasts ADD COLUMN has_warnings INTEGER NOT NULL DEFAULT 0;
-- Its sums hold the readings before this time.
ALTER TABLE forecasts ADD COLUMN scored_until INTEGER;

-- What the first release kept in forecasts.content, which is now empty. Apart, it is not written again with each score.
CREATE TABLE forecast_bodies (
    forecast_id INTEGER PRIMARY KEY REFERENCES forecasts (id) ON DELETE CASCADE,
    start INTEGER NOT NULL,
    track BLOB NOT NULL,
    rest BLOB NOT NULL
);

-- Readings at a feed's own step, which is shorter than the series'.
CREATE TABLE parts (
    series_id INTEGER NOT NULL REFERENCES series (id) ON DELETE CASCADE,
    step INTEGER NOT NULL,
    time INTEGER NOT NULL,
    value REAL NOT NULL,
    PRIMARY KEY (series_id, step, time)
) WITHOUT ROWID;
