-- Times are Unix seconds. A script is never changed once it is released: add another.

CREATE TABLE series (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    name TEXT NOT NULL UNIQUE,
    settings TEXT NOT NULL,
    -- Rises with every change that calls for a new forecast; handled_version follows it.
    version INTEGER NOT NULL DEFAULT 0,
    handled_version INTEGER NOT NULL DEFAULT 0,
    -- The earliest reading that has changed since forecasts were last scored.
    changed_from INTEGER,
    last_reading INTEGER,
    next_issue INTEGER,
    -- When training was last tried, and on how many intervals.
    trained_at INTEGER,
    trained_on INTEGER NOT NULL DEFAULT 0,
    retrain_asked INTEGER NOT NULL DEFAULT 0,
    training_note TEXT,
    trouble TEXT
);
CREATE INDEX series_waiting ON series (id) WHERE version > handled_version OR retrain_asked = 1;
CREATE INDEX series_next_issue ON series (next_issue) WHERE next_issue IS NOT NULL;

CREATE TABLE readings (
    series_id INTEGER NOT NULL REFERENCES series (id) ON DELETE CASCADE,
    time INTEGER NOT NULL,
    value REAL NOT NULL,
    PRIMARY KEY (series_id, time)
) WITHOUT ROWID;

CREATE TABLE inputs (
    series_id INTEGER NOT NULL REFERENCES series (id) ON DELETE CASCADE,
    name TEXT NOT NULL,
    time INTEGER NOT NULL,
    value REAL NOT NULL,
    PRIMARY KEY (series_id, name, time)
) WITHOUT ROWID;

CREATE TABLE models (
    series_id INTEGER PRIMARY KEY REFERENCES series (id) ON DELETE CASCADE,
    -- The settings that it was trained for.
    recipe TEXT NOT NULL,
    trained_at INTEGER NOT NULL,
    content BLOB NOT NULL
);

CREATE TABLE forecasts (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    series_id INTEGER NOT NULL REFERENCES series (id) ON DELETE CASCADE,
    -- What called for it, such as "schedule/1748995200". The same call is answered once.
    cause TEXT NOT NULL,
    issued_at INTEGER NOT NULL,
    origin INTEGER NOT NULL,
    ends INTEGER NOT NULL,
    model TEXT NOT NULL,
    is_fallback INTEGER NOT NULL,
    content TEXT NOT NULL,
    -- Sums over the intervals that have a reading.
    scored INTEGER NOT NULL DEFAULT 0,
    error REAL NOT NULL DEFAULT 0,
    size REAL NOT NULL DEFAULT 0,
    covered INTEGER NOT NULL DEFAULT 0,
    UNIQUE (series_id, cause)
);
CREATE INDEX forecasts_latest ON forecasts (series_id, id);
CREATE INDEX forecasts_ends ON forecasts (series_id, ends);

CREATE TABLE jobs (
    id TEXT PRIMARY KEY,
    series_id INTEGER NOT NULL REFERENCES series (id) ON DELETE CASCADE,
    state TEXT NOT NULL,
    progress REAL NOT NULL DEFAULT 0,
    request TEXT NOT NULL,
    -- JSON once it is done; a message if it failed.
    result TEXT,
    created_at INTEGER NOT NULL,
    updated_at INTEGER NOT NULL
);
CREATE INDEX jobs_series ON jobs (series_id);

CREATE TABLE api_keys (
    id TEXT PRIMARY KEY,
    name TEXT NOT NULL,
    hash TEXT NOT NULL UNIQUE,
    is_read_only INTEGER NOT NULL,
    created_at INTEGER NOT NULL,
    revoked_at INTEGER
);

-- What every node must share, such as the keys that protect sign-in cookies.
CREATE TABLE shared_values (
    name TEXT PRIMARY KEY,
    content TEXT NOT NULL
);
