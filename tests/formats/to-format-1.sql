-- Takes away all that the later formats have added. The tests of migrations start with this.
DROP TABLE confirmations;

DROP TABLE events;
DROP TABLE grants;
ALTER TABLE generation DROP delivered;
ALTER TABLE generation DROP unerased;

DROP TABLE anchors;
DROP TABLE term_blocks;
DROP TABLE shared_terms;

DROP TABLE sessions;
DROP TABLE proposal_terms;
DROP TABLE proposal_events;
DROP TABLE proposals;
DROP TABLE next_settings;
DROP TABLE locked_releases;
ALTER TABLE datasets DROP written;
ALTER TABLE versions DROP token;
ALTER TABLE tokens DROP role;
ALTER TABLE tokens DROP vocabularies;
ALTER TABLE generation DROP editing;

DROP TABLE known_files;

PRAGMA user_version = 1;
