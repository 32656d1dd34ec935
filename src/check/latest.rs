//! The rule `latest-matches-current`, which requires a term to say what its newest version says.

use super::{Finding, IndexedHistory, Rule};
use crate::limits::Exceeded;
use crate::model::{Contents, Whitespace, same_content};
use crate::rdf::{Graph, Id, Triple};

pub fn check(history: &IndexedHistory<'_>, findings: &mut Vec<Finding>) -> Result<(), Exceeded> {
    let IndexedHistory { dictionary, scope, inventory, .. } = history;
    let contents = Contents::of(dictionary, history.graph);
    let counts = |triple: Triple| {
        !scope.is_link_to_list(dictionary, triple) && !inventory.is_version(triple.object)
    };
    let content = |subject| contents.content_where(dictionary, scope, subject, counts);
    let whitespace = Whitespace::under(scope.settings);
    for &term in &inventory.terms {
        let Some(&newest) = history.ordered_chain(term).and_then(<[Id]>::last) else { continue };
        let current = Contents::restate(&content(term), term, newest);
        let version = content(newest);
        if !same_content(dictionary, newest, [&current, &version], whitespace)? {
            let message = format!(
                "differs from its newest version, {}, in {}; issue a version with what it says now",
                history.show(newest),
                differences(history, &current, &version),
            );
            findings.push(history.finding(Rule::LatestMatchesCurrent, term, message));
        }
    }
    Ok(())
}

/// Lists, for a message, the properties in which the graphs `a` and `b` differ. One graph is the
/// content of a term, and the other is the content of its newest version.
fn differences(history: &IndexedHistory<'_>, a: &Graph, b: &Graph) -> String {
    let is_ground = |t: &Triple| t.ids().iter().all(|&id| !history.dictionary.is_blank(id));
    let either = a.minus(b).union(&b.minus(a));
    let properties = history.show_all(either.iter().filter(is_ground).map(|t| t.predicate));
    if properties.is_empty() { "its blank nodes".to_owned() } else { properties }
}
