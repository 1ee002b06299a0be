-- Pretrained weights, by their SHA-256. Models name them, so they outlive the release that shipped them.
CREATE TABLE base_weights (
    hash TEXT COLLATE "C" PRIMARY KEY,
    content BYTEA NOT NULL
);
