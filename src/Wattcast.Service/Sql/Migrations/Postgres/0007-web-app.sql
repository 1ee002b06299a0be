-- SQLite's 0008-web-app.sql explains the columns.

ALTER TABLE series ADD COLUMN training_progress DOUBLE PRECISION;
ALTER TABLE series ADD COLUMN progress_at BIGINT;

CREATE TABLE last_files (
    series_id BIGINT PRIMARY KEY REFERENCES series (id) ON DELETE CASCADE,
    choices TEXT NOT NULL,
    token TEXT,
    added_at BIGINT,
    changes BYTEA
);
