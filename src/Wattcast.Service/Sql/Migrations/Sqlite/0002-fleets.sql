-- Names the series that could share a model; null for a model that is never shared.
ALTER TABLE series ADD COLUMN fleet TEXT;
CREATE INDEX series_fleet ON series (fleet) WHERE fleet IS NOT NULL;

CREATE TABLE fleet_models (
    fleet TEXT PRIMARY KEY,
    -- Rises with every training, whether it gave a model or not.
    revision INTEGER NOT NULL,
    trained_at INTEGER NOT NULL,
    -- How many series had readings then.
    members INTEGER NOT NULL,
    -- Why the last training gave no model.
    failure TEXT,
    content BLOB
);
