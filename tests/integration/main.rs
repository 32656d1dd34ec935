//! The product as its users meet it: the command, and the server that it starts.

// A failed step should stop its test where it failed.
#![allow(clippy::unwrap_used, clippy::panic)]

mod amend;

mod apply;
mod architecture;
mod as_kept;
mod changelog;
mod changes;
mod corpus;
mod corrections;
mod data_users;
mod datasets;
mod diff;
mod editing;
mod editions;
mod folders;
mod guides;
mod harness;
mod hints;
mod house_rules;
mod http;
mod import;
mod init;
mod input;
mod known_files;
mod library;
mod links;
mod lists;
mod lock;
mod manual;
mod model;
mod moving_in;
mod ontologies;
mod packaging;
mod pages;
mod peers;
mod planner;
mod publish;
mod publish_changes;
mod query;
#[cfg(target_os = "linux")]
mod reliability;
mod round_trips;
mod rules;
mod sequences;
mod shapes;
mod sheets;
mod site;
mod skos_rules;
mod storage;
mod translating;
mod users_text;
mod w3c;
mod withdraw;
mod xml_markup;
