-- From 0 to 1, while its own model is being trained, and when that was last said.
ALTER TABLE series ADD COLUMN training_progress REAL;
ALTER TABLE series ADD COLUMN progress_at INTEGER;

-- The last file that a person added to a series.
CREATE TABLE last_files (
    series_id INTEGER PRIMARY KEY REFERENCES series (id) ON DELETE CASCADE,
    -- How it was read.
    choices TEXT NOT NULL,
    -- While it can be undone: a name for that upload, when it was, and what it changed.
    token TEXT,
    added_at INTEGER,
    changes BLOB
);
