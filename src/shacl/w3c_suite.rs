//! Runs the W3C's test suite for SHACL, and compares whole reports.

use super::SH;
use super::path::{DataGraph, Path};
use super::shape::{Bound, Constraint, ValueTest};
use super::shapes_graph::{ShapesFile, ShapesGraph, Statements};
use super::validate::{ValidationResult, Validator};
use crate::rdf::well_known::{FIRST, TYPE};
use crate::rdf::{Dictionary, Id, key_of, last_segment};
use crate::sparql::QueryError;
use std::collections::BTreeMap;

const MANIFEST: &str = "http://www.w3.org/2001/sw/DataAccess/tests/test-manifest#";
const TEST: &str = "http://www.w3.org/ns/shacl-test#";

/// A result, as the value of each of its properties.
type Row = BTreeMap<&'static str, String>;

#[test]
#[ignore = "needs the corpus"]
fn every_report_is_as_the_suite_expects() -> Result<(), Box<dyn std::error::Error>> {
    let mut failed = Vec::new();
    let mut run = BTreeMap::new();
    for part in ["core", "sparql"] {
        for path in glob::glob(&format!(
            "{}/target/corpus/living/shacl/{part}/*/*.ttl",
            env!("CARGO_MANIFEST_DIR")
        ))? {
            let path = path?;
            if std::fs::read_to_string(&path)?.contains("sht:Validate") {
                *run.entry(part).or_insert(0) += 1;
                failed.extend(
                    difference(&path)?
                        .map(|difference| format!("{}: {difference}", path.display())),
                );
            }
        }
    }
    assert!(failed.is_empty(), "{}", failed.join("\n"));
    assert_eq!(run, BTreeMap::from([("core", 98), ("sparql", 23)]));
    Ok(())
}

/// Runs one test, and says how its outcome differs from the expected one.
fn difference(path: &std::path::Path) -> Result<Option<String>, Box<dyn std::error::Error>> {
    let read = |path: std::path::PathBuf| {
        std::fs::read_to_string(&path).map(|text| [ShapesFile { path, text }])
    };
    let beside = |part: &str| {
        Some(path.with_file_name(format!("{}-{part}.ttl", crate::read::file_stem(path))))
            .filter(|file| file.exists())
    };
    let own = read(path.to_owned())?;
    let separate = match (beside("shapes"), beside("data"), beside("data-shapes")) {
        (Some(shapes), Some(data), _) => Some([read(shapes)?, read(data)?]),
        (_, _, Some(both)) => Some([read(both.clone())?, read(both)?]),
        _ => None,
    };
    let mut dictionary = Dictionary::default();
    let manifest = ShapesGraph::parse(&own, &mut dictionary)?;
    let parsed = match &separate {
        Some([shapes, data]) => Some([
            ShapesGraph::parse(shapes, &mut dictionary)?,
            ShapesGraph::parse(data, &mut dictionary)?,
        ]),
        None => None,
    };
    let [shapes, data] = parsed.as_ref().map_or([&manifest; 2], |graphs| graphs.each_ref());
    let actual = report(shapes.with(&dictionary), &data.all);

    let expected = manifest.with(&dictionary);
    let outcome = manifest
        .all
        .graph
        .iter()
        .find(|triple| dictionary.text(triple.predicate) == format!("{MANIFEST}result"));
    let outcome = outcome.ok_or("the test has no result")?.object;
    if dictionary.text(outcome) == format!("{TEST}Failure") {
        return Ok(actual.is_ok().then(|| "it should have failed".to_owned()));
    }
    let mut actual = match actual {
        Ok(rows) => rows,
        Err(error) => return Ok(Some(error.to_string())),
    };
    let mut wanted = Vec::from_iter(
        expected.values(outcome, "result").into_iter().map(|result| expected_row(expected, result)),
    );
    // The suite gives a message only where the specification fixes it.
    if wanted.iter().all(|row| !row.contains_key("resultMessage")) {
        actual.iter_mut().for_each(|row| drop(row.remove("resultMessage")));
    }
    wanted.sort();
    actual.sort();
    Ok((wanted != actual).then(|| format!("wanted {wanted:#?}, got {actual:#?}")))
}

fn report(statements: Statements<'_>, data: &DataGraph) -> Result<Vec<Row>, QueryError> {
    let shapes = super::read::shapes(statements)?;
    let mut validator = Validator::new(statements, &shapes, data);
    let mut rows = Vec::new();
    for ((_, shape), nodes) in validator.focus_nodes() {
        for node in nodes {
            rows.extend(
                validator.results(shape, node)?.iter().map(|result| actual_row(statements, result)),
            );
        }
    }
    Ok(rows)
}

/// Blank nodes of different files cannot be matched by their labels, so they all count as equal.
fn shown(key: &str) -> String {
    if key.starts_with('_') { "_".to_owned() } else { key.to_owned() }
}

fn expected_row(statements: Statements<'_>, result: Id) -> Row {
    let names = [
        "focusNode",
        "value",
        "resultSeverity",
        "resultMessage",
        "sourceShape",
        "sourceConstraint",
        "sourceConstraintComponent",
    ];
    let value = |name| {
        Some((name, shown(statements.dictionary.key(*statements.values(result, name).first()?))))
    };
    let mut row = Row::from_iter(names.into_iter().filter_map(value));
    row.extend(
        statements
            .values(result, "resultPath")
            .first()
            .map(|&path| ("resultPath", expected_path(statements, path))),
    );
    row
}

/// Writes a path of a report without the reader that is being tested.
fn expected_path(statements: Statements<'_>, path: Id) -> String {
    let about = statements.graph.all.graph.about(path);
    if statements.dictionary.is_iri(path) {
        return statements.dictionary.text(path).to_owned();
    }
    if about.object(FIRST).is_some() {
        let members = statements.members(path).unwrap_or_default().into_iter();
        return format!(
            "({})",
            Vec::from_iter(members.map(|member| expected_path(statements, member))).join(" ")
        );
    }
    let parts = about.iter().filter(|triple| triple.predicate != TYPE);
    parts
        .map(|part| {
            format!(
                "{} {}",
                last_segment(statements.dictionary.text(part.predicate)),
                expected_path(statements, part.object)
            )
        })
        .collect()
}

fn actual_path(dictionary: &Dictionary, path: &Path) -> String {
    let list = |paths: &[Path]| {
        format!(
            "({})",
            Vec::from_iter(paths.iter().map(|path| actual_path(dictionary, path))).join(" ")
        )
    };
    match path {
        Path::Property(property) => dictionary.text(*property).to_owned(),
        Path::AnyProperty => "any".to_owned(),
        Path::Sequence(paths) => list(paths),
        Path::Alternative(paths) => format!("alternativePath {}", list(paths)),
        Path::Inverse(path) => format!("inversePath {}", actual_path(dictionary, path)),
        Path::ZeroOrMore(path) => format!("zeroOrMorePath {}", actual_path(dictionary, path)),
        Path::OneOrMore(path) => format!("oneOrMorePath {}", actual_path(dictionary, path)),
        Path::ZeroOrOne(path) => format!("zeroOrOnePath {}", actual_path(dictionary, path)),
    }
}

fn actual_row(statements: Statements<'_>, result: &ValidationResult<'_>) -> Row {
    let dictionary = statements.dictionary;
    let key = |id| shown(dictionary.key(id));
    let mut row = Row::from([
        ("focusNode", key(result.focus)),
        ("sourceShape", key(result.shape.node)),
        ("resultSeverity", result.shape.severity.map_or(format!("<{SH}Violation"), key)),
        (
            "sourceConstraintComponent",
            format!("<{SH}{}ConstraintComponent", component(result.constraint)),
        ),
    ]);
    row.extend(result.fault.value(dictionary).map(|value| ("value", shown(&key_of(value)))));
    row.extend(result.path().map(|path| ("resultPath", actual_path(dictionary, &path))));
    row.extend(result.shape.messages.first().map(|&message| ("resultMessage", key(message))));
    if let Constraint::Query(query) = result.constraint {
        let name = if query.parameters.is_empty() {
            "sourceConstraint"
        } else {
            "sourceConstraintComponent"
        };
        row.insert(name, key(query.source));
        row.extend(query.messages.first().map(|&message| ("resultMessage", key(message))));
    }
    row
}

fn component(constraint: &Constraint) -> String {
    let side = |bound: &Bound| if *bound == Bound::Min { "Min" } else { "Max" };
    match constraint {
        Constraint::Count(bound, _) => format!("{}Count", side(bound)),
        Constraint::Qualified { bound, .. } => format!("Qualified{}Count", side(bound)),
        Constraint::LessThan { or_equal: true, .. } => "LessThanOrEquals".to_owned(),
        Constraint::Query(_) => "SPARQL".to_owned(),
        Constraint::Each(ValueTest::Length(bound, _)) => format!("{}Length", side(bound)),
        Constraint::Each(ValueTest::Range { bound, is_inclusive, .. }) => {
            format!("{}{}", side(bound), if *is_inclusive { "Inclusive" } else { "Exclusive" })
        }
        // Every other variant has the name of its component.
        Constraint::Each(test) => {
            format!("{test:?}").chars().take_while(char::is_ascii_alphabetic).collect()
        }
        other => format!("{other:?}").chars().take_while(char::is_ascii_alphabetic).collect(),
    }
}
