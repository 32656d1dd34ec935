//! The house rules that are SPARQL queries. Each row that a query returns becomes a finding.

use super::house_headers::Headers;
use super::{Finding, Rule, Views};
use crate::model::{Contents, Inventory, Scope, View};
use crate::rdf::{Dictionary, Graph, PackedGraph, Prefixes};
use crate::settings::HouseRule;
use crate::sparql::SelectJob;
use crate::text::on_one_line;
use oxigraph::model::Term;

/// The SPARQL variables that a house rule can use to name the subject of a finding, in order of
/// preference. If a result row binds none of them, the subject is the row's first IRI.
const SUBJECTS: [&str; 4] = ["subject", "term", "this", "entity"];

/// The variables that can hold the message. The second is the custom in the Common Core Ontologies.
const MESSAGES: [&str; 2] = ["message", "error"];

pub fn check(
    dictionary: &Dictionary,
    scope: &Scope<'_>,
    prefixes: &Prefixes,
    views: &Views,
    inventory: &Inventory,
) -> Result<Vec<Finding>, super::CheckError> {
    // Each view is packed for the workers only once, when the first rule needs it.
    let [mut plain, mut current, mut history] = [None, None, None];
    let pack = |graph: &Graph| PackedGraph::of(dictionary, graph);
    let mut findings = Vec::new();
    for rule in scope.settings.query_rules().filter(|rule| !scope.settings.switches_off(rule)) {
        let headers = Headers::read(rule, scope.settings.edition)?;
        let view = match headers.view {
            View::Plain => plain.get_or_insert_with(|| pack(&views.plain)),
            View::Current => current
                .get_or_insert_with(|| pack(&current_view(dictionary, &views.history, inventory))),
            View::History => history.get_or_insert_with(|| pack(&views.history)),
        };
        let select =
            SelectJob { file: rule.file(), text: rule.text.clone(), prefixes: prefixes.clone() };
        let rows = select.rows(view).map_err(|failure| {
            super::shapes::naming(&select.file.display().to_string(), failure)
        })?;
        findings.extend(rows.iter().map(|row| finding(rule, &headers, scope, prefixes, row)));
    }
    Ok(findings)
}

/// Returns a `history` view without its versions.
pub fn current_view(dictionary: &Dictionary, history: &Graph, inventory: &Inventory) -> Graph {
    let contents = Contents::of(dictionary, history);
    let versions = inventory
        .versions
        .iter()
        .flat_map(|&(version, _)| Vec::from_iter(contents.description(dictionary, version).iter()));
    history.minus(&versions.collect())
}

fn finding(
    rule: &HouseRule,
    headers: &Headers,
    scope: &Scope<'_>,
    prefixes: &Prefixes,
    row: &[(String, Term)],
) -> Finding {
    let value = |wanted: &str| row.iter().position(|(name, _)| name == wanted);
    let subject = SUBJECTS
        .into_iter()
        .find_map(value)
        .or_else(|| row.iter().position(|(_, term)| term.is_named_node()));
    let own_message = MESSAGES.into_iter().filter_map(value).find(|&at| row[at].1.is_literal());
    let text = |at: usize| match &row[at].1 {
        Term::NamedNode(iri) => iri.as_str().to_owned(),
        Term::Literal(literal) => on_one_line(literal.value()),
        Term::BlankNode(node) => node.to_string(),
    };
    let others = (0..row.len()).filter(|&at| Some(at) != subject && Some(at) != own_message);
    let details: Vec<String> = others
        .map(|at| format!("{}: {}", row[at].0, prefixes.show_term(row[at].1.as_ref())))
        .collect();
    let details =
        if details.is_empty() { String::new() } else { format!(" ({})", details.join(", ")) };
    let message = own_message.map_or_else(|| headers.message.clone(), text) + &details;
    let property = value("property").filter(|&at| Some(at) != subject && row[at].1.is_named_node());
    let subject = subject.map_or_else(|| scope.settings.iri.to_string(), text);
    Finding {
        severity: headers.severity,
        property: property.map(|at| text(at).into()),
        ..Finding::new(Rule::House(rule.name.as_str().into()), &subject, message)
    }
}
