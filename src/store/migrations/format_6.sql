-- The table that format 6 adds. `schema.sql` describes it.
CREATE TABLE confirmations (
    dataset INTEGER NOT NULL REFERENCES datasets ON DELETE CASCADE,
    term TEXT NOT NULL,
    property TEXT NOT NULL,
    language TEXT NOT NULL,
    source TEXT NOT NULL,
    translation TEXT NOT NULL,
    was_outdated INTEGER NOT NULL,
    PRIMARY KEY (dataset, term, property, language, source, translation, was_outdated)
) STRICT, WITHOUT ROWID;
