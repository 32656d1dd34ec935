-- The tables that format 2 adds. `schema.sql` describes them.
CREATE TABLE anchors (
    graph INTEGER NOT NULL REFERENCES graphs ON DELETE CASCADE,
    version INTEGER NOT NULL,
    term INTEGER NOT NULL,
    size INTEGER NOT NULL,
    PRIMARY KEY (graph, version)
) STRICT, WITHOUT ROWID;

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
