-- The columns and the tables that format 3 adds. `schema.sql` describes them.
ALTER TABLE datasets ADD COLUMN written INTEGER NOT NULL DEFAULT 0;
ALTER TABLE versions ADD COLUMN token TEXT;
ALTER TABLE tokens ADD COLUMN role TEXT NOT NULL DEFAULT 'publish';
ALTER TABLE tokens ADD COLUMN vocabularies TEXT NOT NULL DEFAULT '';
ALTER TABLE generation ADD COLUMN editing INTEGER NOT NULL DEFAULT 0;

CREATE TABLE sessions (
    hash BLOB PRIMARY KEY,
    token BLOB REFERENCES tokens (hash) ON DELETE CASCADE,
    expires TEXT NOT NULL
) STRICT;

CREATE TABLE proposals (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    vocabulary TEXT NOT NULL,
    owner TEXT NOT NULL,
    proposer TEXT NOT NULL,
    title TEXT NOT NULL,
    reason TEXT NOT NULL,
    discussion TEXT,
    state TEXT NOT NULL,
    revision INTEGER NOT NULL,
    release TEXT,
    change TEXT NOT NULL
) STRICT;

CREATE TABLE proposal_terms (
    term TEXT NOT NULL,
    proposal INTEGER NOT NULL REFERENCES proposals ON DELETE CASCADE,
    PRIMARY KEY (term, proposal)
) STRICT, WITHOUT ROWID;
CREATE INDEX proposal_terms_by_proposal ON proposal_terms (proposal);

CREATE TABLE proposal_events (
    id INTEGER PRIMARY KEY,
    proposal INTEGER NOT NULL REFERENCES proposals ON DELETE CASCADE,
    time TEXT NOT NULL,
    token TEXT,
    action TEXT NOT NULL,
    note TEXT NOT NULL
) STRICT;
CREATE INDEX proposal_events_by_proposal ON proposal_events (proposal);

CREATE TABLE next_settings (
    vocabulary TEXT PRIMARY KEY,
    token TEXT NOT NULL,
    settings TEXT NOT NULL
) STRICT;

CREATE TABLE locked_releases (
    release TEXT PRIMARY KEY REFERENCES versions (uid) ON DELETE CASCADE
) STRICT;
