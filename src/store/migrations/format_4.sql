-- The table that format 4 adds. `schema.sql` describes it.
CREATE TABLE known_files (
    hash TEXT NOT NULL,
    release TEXT NOT NULL REFERENCES versions (uid) ON DELETE CASCADE,
    PRIMARY KEY (release, hash)
) STRICT, WITHOUT ROWID;
CREATE INDEX known_files_by_hash ON known_files (hash);
