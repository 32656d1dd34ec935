//! What holds for every file: migrating is idempotent, and changes nothing but deprecated terms.

use super::{registry, with_ontology};
use crate::harness::files::{gzip, xlsx, zip};
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::{RngSeed, TestRunner};

const IN_USE: [&str; 7] = [
    "stays",
    "newName",
    "eventDay",
    "v:colour",
    "v:newName",
    "BOAT:0000001",
    "http://example.org/v/stays",
];
const OTHER_TEXT: [&str; 9] =
    ["", " ", "007", "Ærø", "a, b; c", "5\" long", "two\nlines", "=1+1", "v:nothing"];
const DEPRECATED: [&str; 16] = [
    "v.oldName",
    "size=BOAT:0000004^v:webPage",
    "START_DAY",
    "Old name",
    "oldName",
    "middleName",
    "startDay",
    "endDay",
    "bodySize",
    "webPage",
    " v:oldName ",
    "v:goneAway",
    "BOAT:0000009",
    "BOAT_0000004 | BOAT:0000002",
    "mast [BOAT:0000002]",
    "http://example.org/v/endDay",
];

/// Writes some rows in one of several formats. `style` chooses among the ways to write it.
fn file(rows: &[Vec<&str>], format: u8, style: usize) -> (&'static str, Vec<u8>) {
    let separator = [",", ";", "\t"][style % 3];
    let end = ["\n", "\r\n"][style / 3 % 2];
    let quoted = |text: &&str| {
        if text.contains([',', ';', '"', '\n']) || style / 6 % 2 == 1 {
            format!("\"{}\"", text.replace('"', "\"\""))
        } else {
            text.to_string()
        }
    };
    let joined = |cell: &dyn Fn(&&str) -> String, separator: &str, end: &str| {
        Vec::from_iter(rows.iter().map(|row| Vec::from_iter(row.iter().map(cell)).join(separator)))
            .join(end)
    };
    let table = joined(&quoted, separator, end);
    let term = |text: &&str| match text.trim_start_matches("v:") {
        name if name.starts_with(char::is_alphabetic) && name.chars().all(char::is_alphabetic) => {
            format!("<a> :{name} :{name}.")
        }
        _ => format!("<a> :stays {text:?} . # {text:?}{end}"),
    };
    match format {
        0 => ("a.csv", table.into()),
        1 => ("a.csv", encoding_rs::WINDOWS_1252.encode(&(table + end)).0.into()),
        2 => (
            "a.csv",
            format!("\u{feff}{table}").encode_utf16().flat_map(u16::to_le_bytes).collect(),
        ),
        3 => ("a.csv.gz", gzip(table.as_bytes())),
        4 => ("a.zip", zip(&[("eml.xml", "<eml/>"), ("data.csv", &table)])),
        5 => ("a.xlsx", xlsx(&joined(&|text| text.replace([',', '\n'], " "), ",", "\n"))),
        _ => (
            "a.ttl",
            format!("@prefix : <http://example.org/v/> .{end}{}", joined(&term, " ", end)).into(),
        ),
    }
}

/// Runs a check on seeded files whose cells come from some texts.
fn for_files_of(texts: Vec<&'static str>, check: impl Fn(&str, Vec<u8>)) {
    let rows = (1..5_usize).prop_flat_map(|width| {
        prop::collection::vec(prop::collection::vec(select(texts.clone()), width), 1..7)
    });
    let config = ProptestConfig {
        cases: 120,
        rng_seed: RngSeed::Fixed(20),
        failure_persistence: None,
        ..ProptestConfig::default()
    };
    let outcome =
        TestRunner::new(config).run(&(rows, 0..7_u8, 0..12_usize), |(rows, format, style)| {
            let (name, bytes) = file(&rows, format, style);
            check(name, bytes);
            Ok(())
        });
    outcome.unwrap();
}

#[test]
fn migrating_twice_equals_migrating_once() {
    let registry = with_ontology(registry());
    let changed = std::cell::Cell::new(0);
    for_files_of([&IN_USE[..], &OTHER_TEXT, &DEPRECATED].concat(), |name, old| {
        let (run, once) = registry.mend(name, &old);
        run.says("Wrote ");
        changed.set(changed.get() + usize::from(once != old));
        let (run, twice) = registry.mend(name, &once);
        assert!(twice == once, "{run:?}");
    });
    assert!(changed.get() > 60, "only {} files had anything to change", changed.get());
}

#[test]
fn a_file_with_nothing_to_change_comes_back_byte_for_byte() {
    let registry = with_ontology(registry());
    for_files_of([&IN_USE[..], &OTHER_TEXT, &["bodySize", "v:goneAway"]].concat(), |name, old| {
        let (run, new) = registry.mend(name, &old);
        assert!(new == old, "{run:?}");
    });
}
