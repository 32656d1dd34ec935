//! House rules, which are a vocabulary's own SPARQL queries. Each row that a query returns becomes
//! a finding.

use super::{Finding, Rule, Severity};
use crate::model::{Contents, Inventory, Scope};
use crate::rdf::{Dictionary, Graph, Prefixes};
use crate::read::ReadError;
use crate::settings::{Edition, HouseRule, RuleLevel};
use crate::sparql::{PackedGraph, SelectJob};
use crate::text::on_one_line;
use crate::workers::JobFailure;
use oxigraph::model::Term;
use std::path::PathBuf;

/// The SPARQL variables that a house rule can use to name the subject of a finding, in order of
/// preference. If a result row binds none of them, the subject is the row's first IRI.
const SUBJECTS: [&str; 3] = ["subject", "term", "this"];

/// The settings that a house rule's file gives in comment lines such as `# severity: error`.
struct HouseRuleHeaders {
    severity: Severity,
    message: String,
    /// Whether the query runs on the history view. Otherwise it runs on the current view.
    sees_history: bool,
}

pub fn check(
    dictionary: &Dictionary,
    scope: &Scope<'_>,
    prefixes: &Prefixes,
    history: &Graph,
    inventory: &Inventory,
) -> Result<Vec<Finding>, super::CheckError> {
    let rules = &scope.settings.house_rules;
    let current = || {
        let contents = Contents::of(dictionary, history);
        let versions = inventory.versions.iter().flat_map(|&(version, _)| {
            Vec::from_iter(contents.description(dictionary, version).iter())
        });
        history.minus(&versions.collect())
    };
    // The history view and the current view are each serialised for the worker processes only once,
    // when the first rule needs that view.
    let mut history_view = None;
    let mut current_view = None;
    let mut findings = Vec::new();
    let is_off = |rule: &HouseRule| scope.settings.rules.get(&rule.name) == Some(&RuleLevel::Off);
    for rule in rules.iter().filter(|rule| !is_off(rule)) {
        let header = HouseRuleHeaders::read(rule, scope.settings.edition)?;
        let view = if header.sees_history {
            history_view.get_or_insert_with(|| PackedGraph::of(dictionary, history))
        } else {
            current_view.get_or_insert_with(|| PackedGraph::of(dictionary, &current()))
        };
        let select =
            SelectJob { file: file_of(rule), text: rule.text.clone(), prefixes: prefixes.clone() };
        let rows = select.on(view).map_err(|failure| {
            if failure.names_file {
                failure
            } else {
                JobFailure { message: format!("{}: {failure}", select.file.display()), ..failure }
            }
        })?;
        findings.extend(rows.iter().map(|row| finding(rule, &header, scope, prefixes, row)));
    }
    Ok(findings)
}

fn file_of(rule: &HouseRule) -> PathBuf {
    format!("checks/{}.rq", rule.name).into()
}

/// Returns the comments of a house rule's file that may hold settings such as `# severity: error`,
/// each with its line number. These are the comments before and after the query. Those in the
/// middle of the query are included only if `edition` does not ignore them.
fn header_comments(text: &str, edition: Edition) -> impl Iterator<Item = (usize, &str)> {
    let lines = (1..).zip(text.lines().map(str::trim));
    let is_query = |(_, line): &(usize, &str)| {
        let word = line.split_whitespace().next().unwrap_or("#").to_ascii_uppercase();
        let is_prologue = matches!(word.as_str(), "PREFIX" | "BASE") && !line.contains('{');
        !word.starts_with('#') && !is_prologue
    };
    let mut query = lines.clone().filter(is_query).map(|(number, _)| number);
    let first = query.next().unwrap_or(0);
    let inside = first..query.last().unwrap_or(first);
    let headers = lines.filter(move |(number, _)| {
        !inside.contains(number) || !edition.ignores_headers_inside_queries()
    });
    headers.filter_map(|(number, line)| Some((number, line.strip_prefix('#')?)))
}

impl HouseRuleHeaders {
    fn read(rule: &HouseRule, edition: Edition) -> Result<Self, ReadError> {
        let mut severity = Severity::Warning;
        let mut message = None;
        let mut title = None;
        let mut sees_history = false;
        for (number, comment) in header_comments(&rule.text, edition) {
            let comment = comment.trim_start_matches(['#', '+', '@', ' ', '\t']).trim();
            let (key, value) = comment.split_once([':', '=', ' ']).unwrap_or((comment, ""));
            let value = value.trim_start_matches([':', '=', ' ']).trim_matches(['"', ' ']);
            let is_a_setting =
                comment[key.len()..].trim_start().starts_with([':', '=']) || !value.contains(' ');
            let wrong = |choices| {
                Err(ReadError::new(
                    &file_of(rule),
                    format!("{key} must be {choices}, not {value:?}"),
                )
                .in_part("line", number))
            };
            match (key.to_lowercase().as_str(), value.to_lowercase().as_str()) {
                _ if !is_a_setting && !comment.is_empty() => title = title.or(Some(comment)),
                ("severity", "error") => severity = Severity::Error,
                ("severity", "warning") => severity = Severity::Warning,
                ("severity", _) => return wrong("error or warning"),
                ("view", view @ ("current" | "history")) => sees_history = view == "history",
                ("view", _) => return wrong("current or history"),
                (_, "error" | "warning") if key != "message" => {
                    let cause = format!("{key:?} is not a header; write severity: {value}");
                    return Err(ReadError::new(&file_of(rule), cause).in_part("line", number));
                }
                ("message", _) => message = Some(value),
                _ => title = title.or(Some(comment).filter(|comment| !comment.is_empty())),
            }
        }
        let unexplained = || format!("breaks the house rule in {}", file_of(rule).display());
        Ok(Self {
            severity,
            message: message.or(title).map_or_else(unexplained, str::to_owned),
            sees_history,
        })
    }
}

fn finding(
    rule: &HouseRule,
    header: &HouseRuleHeaders,
    scope: &Scope<'_>,
    prefixes: &Prefixes,
    row: &[(String, Term)],
) -> Finding {
    let value = |wanted: &str| row.iter().position(|(name, _)| name == wanted);
    let subject = SUBJECTS
        .into_iter()
        .find_map(value)
        .or_else(|| row.iter().position(|(_, term)| term.is_named_node()));
    let text = |at: usize| match &row[at].1 {
        Term::NamedNode(iri) => iri.as_str().to_owned(),
        Term::Literal(literal) => on_one_line(literal.value()),
        Term::BlankNode(node) => node.to_string(),
    };
    let others = (0..row.len()).filter(|&at| Some(at) != subject && Some(at) != value("message"));
    let details: Vec<String> = others
        .map(|at| format!("{}: {}", row[at].0, prefixes.show_term(row[at].1.as_ref())))
        .collect();
    let details =
        if details.is_empty() { String::new() } else { format!(" ({})", details.join(", ")) };
    let message = value("message").map_or_else(|| header.message.clone(), text) + &details;
    let subject = subject.map_or_else(|| scope.settings.iri.to_string(), text);
    Finding {
        severity: header.severity,
        ..Finding::new(Rule::House(rule.name.as_str().into()), &subject, message)
    }
}
