-- The columns and the tables that format 5 adds. `schema.sql` describes them.
ALTER TABLE sessions ADD COLUMN user TEXT;
ALTER TABLE sessions ADD COLUMN name TEXT;
ALTER TABLE proposals ADD COLUMN is_by_user INTEGER NOT NULL DEFAULT 0;
ALTER TABLE proposals ADD COLUMN has_own_title INTEGER NOT NULL DEFAULT 1;
ALTER TABLE proposals ADD COLUMN plan TEXT;
ALTER TABLE generation ADD COLUMN delivered INTEGER;
ALTER TABLE generation ADD COLUMN unerased INTEGER NOT NULL DEFAULT 0;

CREATE TABLE grants (
    user TEXT PRIMARY KEY,
    created TEXT NOT NULL,
    role TEXT NOT NULL,
    vocabularies TEXT NOT NULL
) STRICT;

CREATE TABLE events (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    time TEXT NOT NULL,
    vocabulary TEXT NOT NULL,
    action TEXT NOT NULL,
    name TEXT,
    release TEXT,
    proposal INTEGER,
    proposal_event INTEGER REFERENCES proposal_events ON DELETE SET NULL
) STRICT;
CREATE INDEX events_by_vocabulary ON events (vocabulary);
CREATE INDEX events_by_proposal_event ON events (proposal_event);
