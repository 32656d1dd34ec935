-- Every IRI, blank node and literal, once. A row is never deleted, so its id is never used again. Its
-- text changes only to be erased, when a release that was taken back has left it unused.
CREATE TABLE terms (
    id INTEGER PRIMARY KEY,
    hash INTEGER NOT NULL,
    key TEXT NOT NULL
) STRICT;
CREATE INDEX terms_by_hash ON terms (hash);

-- A `uid` is the last segment of an IRI, so no host is stored. A draft has the name of its
-- vocabulary, and as its `basis` the version of that which it descends from. `written` is
-- the number of bytes that proposers have written to it.
CREATE TABLE datasets (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    uid TEXT NOT NULL UNIQUE,
    draft_of TEXT,
    basis TEXT,
    written INTEGER NOT NULL DEFAULT 0
) STRICT;

-- A dataset's versions are numbered from 1; the highest is its head. `merged` is the uid of the
-- version that it copies from, and `patch` the id of the last RDF Patch that led to it. `token` is
-- the name of the token that wrote it, if it came over HTTP.
CREATE TABLE versions (
    dataset INTEGER NOT NULL REFERENCES datasets ON DELETE CASCADE,
    number INTEGER NOT NULL,
    uid TEXT NOT NULL UNIQUE,
    date TEXT NOT NULL,
    creator TEXT,
    title TEXT,
    description TEXT,
    merged TEXT,
    patch TEXT,
    token TEXT,
    PRIMARY KEY (dataset, number)
) STRICT;

-- A line of revisions, numbered by the versions of the one dataset that writes it.
CREATE TABLE graphs (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    dataset INTEGER NOT NULL REFERENCES datasets ON DELETE CASCADE
) STRICT;

-- One row for each version that changed a graph and left something in it. Its assertions are the
-- quads whose `since` is that version, and its retractions those whose `until` is.
CREATE TABLE revisions (
    graph INTEGER NOT NULL REFERENCES graphs ON DELETE CASCADE,
    version INTEGER NOT NULL,
    uid TEXT NOT NULL UNIQUE,
    previous TEXT,
    size INTEGER NOT NULL,
    asserted INTEGER NOT NULL,
    retracted INTEGER NOT NULL,
    PRIMARY KEY (graph, version)
) STRICT, WITHOUT ROWID;

-- Which graph a name stands for in a range of a dataset's versions. The default graph has the
-- empty name. A copy is `pinned` to one revision, and gets quads of its own when first written.
CREATE TABLE members (
    dataset INTEGER NOT NULL REFERENCES datasets ON DELETE CASCADE,
    name TEXT NOT NULL,
    since INTEGER NOT NULL,
    until INTEGER,
    graph INTEGER NOT NULL REFERENCES graphs,
    pinned INTEGER,
    PRIMARY KEY (dataset, name, since)
) STRICT, WITHOUT ROWID;

-- A quad holds from version `since` up to, but not in, version `until`. A row whose `s` or `o` is 0
-- is a range. For each version from `since` up to `until`, it stands for one quad with that
-- version's anchor in place of the 0. Each of those quads holds from its version on.
CREATE TABLE quads (
    graph INTEGER NOT NULL,
    s INTEGER NOT NULL,
    p INTEGER NOT NULL,
    o INTEGER NOT NULL,
    since INTEGER NOT NULL,
    until INTEGER,
    PRIMARY KEY (graph, s, p, o, since)
) STRICT, WITHOUT ROWID;
CREATE INDEX quads_pos ON quads (graph, p, o, s, since, until);

-- The list version of each release whose statements about it are stored as ranges. `size` is the
-- number of those statements.
CREATE TABLE anchors (
    graph INTEGER NOT NULL REFERENCES graphs ON DELETE CASCADE,
    version INTEGER NOT NULL,
    term INTEGER NOT NULL,
    size INTEGER NOT NULL,
    PRIMARY KEY (graph, version)
) STRICT, WITHOUT ROWID;

-- Which vocabularies have ever used a term. A vocabulary has used every term from `first` to `last`
-- in its blocks, which never overlap, and each term that `shared_terms` names for it.
CREATE TABLE term_blocks (
    first INTEGER PRIMARY KEY,
    last INTEGER NOT NULL,
    dataset INTEGER NOT NULL
) STRICT;

CREATE TABLE shared_terms (
    term INTEGER NOT NULL,
    dataset INTEGER NOT NULL,
    PRIMARY KEY (term, dataset)
) STRICT, WITHOUT ROWID;

CREATE TABLE vocabularies (
    dataset INTEGER PRIMARY KEY REFERENCES datasets ON DELETE CASCADE,
    name TEXT NOT NULL UNIQUE
) STRICT;

-- `details` is JSON: the list version's IRI, the settings and prefixes in force, and counts.
CREATE TABLE releases (
    dataset INTEGER NOT NULL,
    version INTEGER NOT NULL,
    details TEXT NOT NULL,
    PRIMARY KEY (dataset, version),
    FOREIGN KEY (dataset, version) REFERENCES versions ON DELETE CASCADE
) STRICT;

-- Who may write over HTTP. `hash` is the token's SHA-256; the token itself is not kept.
-- `vocabularies` has the names that it is limited to, parted by spaces, and is empty for all.
CREATE TABLE tokens (
    name TEXT PRIMARY KEY,
    hash BLOB NOT NULL UNIQUE,
    created TEXT NOT NULL,
    role TEXT NOT NULL DEFAULT 'publish',
    vocabularies TEXT NOT NULL DEFAULT ''
) STRICT;

-- What the users whom a proxy signs in may do. `role` and `vocabularies` are as for a token.
CREATE TABLE grants (
    user TEXT PRIMARY KEY,
    created TEXT NOT NULL,
    role TEXT NOT NULL,
    vocabularies TEXT NOT NULL
) STRICT;

-- The browsers that have signed in. `hash` is the SHA-256 of the cookie, and `expires` is an
-- xsd:dateTime in UTC. A session has a `token`, or else the id and the `name` of a `user` whom a proxy
-- has signed in. With neither, it came from the link of `serve --edit`.
CREATE TABLE sessions (
    hash BLOB PRIMARY KEY,
    token BLOB REFERENCES tokens (hash) ON DELETE CASCADE,
    expires TEXT NOT NULL,
    user TEXT,
    name TEXT
) STRICT;

-- `owner` is the name of the token that made the proposal, or a user's id if `is_by_user`. `revision`
-- counts the writes to it, and `release` is the uid of the version that published it. `change` is JSON:
-- for each property of each subject that it touches, the statements before and after. `plan` is JSON
-- too, with what else is needed to carry the change onto a later release.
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
    change TEXT NOT NULL,
    is_by_user INTEGER NOT NULL DEFAULT 0,
    has_own_title INTEGER NOT NULL DEFAULT 1,
    plan TEXT
) STRICT;

-- The IRIs of the terms that each proposal changes.
CREATE TABLE proposal_terms (
    term TEXT NOT NULL,
    proposal INTEGER NOT NULL REFERENCES proposals ON DELETE CASCADE,
    PRIMARY KEY (term, proposal)
) STRICT, WITHOUT ROWID;
CREATE INDEX proposal_terms_by_proposal ON proposal_terms (proposal);

-- What was done to a proposal, in the order of the row ids. `token` is null for a command.
CREATE TABLE proposal_events (
    id INTEGER PRIMARY KEY,
    proposal INTEGER NOT NULL REFERENCES proposals ON DELETE CASCADE,
    time TEXT NOT NULL,
    token TEXT,
    action TEXT NOT NULL,
    note TEXT NOT NULL
) STRICT;
CREATE INDEX proposal_events_by_proposal ON proposal_events (proposal);

-- What has happened to releases and proposals, for the feed and for `serve --on-event`. An event has
-- either the date of a `release` or the number of a `proposal`, and the `name` of whoever caused it.
-- It holds no text of either, so that deleting those leaves none behind.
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

-- The settings that were saved in a browser, as JSON. They wait here for the next release.
CREATE TABLE next_settings (
    vocabulary TEXT PRIMARY KEY,
    token TEXT NOT NULL,
    settings TEXT NOT NULL
) STRICT;

-- Which translations are known to be right for which source texts. `source` and `translation` are hashes.
-- `was_outdated` is 1 if the source text had changed already when the translation was published.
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

-- The releases that a lock file was known to hold while they could still be amended.
CREATE TABLE locked_releases (
    release TEXT PRIMARY KEY REFERENCES versions (uid) ON DELETE CASCADE
) STRICT;

-- The hashes of the files that are known to give a release, so that they need not be parsed again.
-- Deleting a row costs only time.
CREATE TABLE known_files (
    hash TEXT NOT NULL,
    release TEXT NOT NULL REFERENCES versions (uid) ON DELETE CASCADE,
    PRIMARY KEY (release, hash)
) STRICT, WITHOUT ROWID;
CREATE INDEX known_files_by_hash ON known_files (hash);

-- `value` counts the writes to vocabularies, so that a writer can tell whether what it read still
-- holds. `editing` counts those to proposals, tokens and grants, which some pages show. `delivered` is
-- the last event that the program of `serve --on-event` has taken, and is null until there is such a
-- program. `unerased` is 1 while the file's unused space may hold text that was taken back.
CREATE TABLE generation (
    value INTEGER NOT NULL,
    editing INTEGER NOT NULL DEFAULT 0,
    delivered INTEGER,
    unerased INTEGER NOT NULL DEFAULT 0
) STRICT;
INSERT INTO generation VALUES (0, 0, NULL, 0);
