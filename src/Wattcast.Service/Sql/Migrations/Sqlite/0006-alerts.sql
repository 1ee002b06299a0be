-- When the passing of time alone could start or end an alert.
ALTER TABLE series ADD COLUMN check_at INTEGER;
UPDATE series SET check_at = 0 WHERE last_reading IS NOT NULL;
CREATE INDEX series_check_at ON series (check_at) WHERE check_at IS NOT NULL;

CREATE TABLE events (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    series_id INTEGER NOT NULL REFERENCES series (id) ON DELETE CASCADE,
    alert TEXT NOT NULL,
    -- For the end of an episode, the event that began it.
    ends_event INTEGER,
    -- Whether it began an episode that has not ended.
    is_open INTEGER NOT NULL,
    time INTEGER NOT NULL,
    message TEXT NOT NULL,
    content TEXT NOT NULL
);
CREATE INDEX events_series ON events (series_id, id);
CREATE UNIQUE INDEX events_open ON events (series_id, alert) WHERE is_open = 1;

-- Events that have not yet reached a webhook or a mail server.
CREATE TABLE outbox (
    event_id INTEGER NOT NULL REFERENCES events (id) ON DELETE CASCADE,
    channel TEXT NOT NULL,
    attempts INTEGER NOT NULL DEFAULT 0,
    due_at INTEGER NOT NULL,
    PRIMARY KEY (channel, event_id)
);
CREATE INDEX outbox_event ON outbox (event_id);
