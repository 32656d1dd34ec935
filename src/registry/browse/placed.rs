//! Finds by look-ups where the hierarchy puts the terms that name no parent: under [a class](classes_above), or under
//! the collection that has them as a member if they are collections themselves.

use super::browser::Browser;
use super::kinds::{TermKind, classes_above};
use super::referrers::{lists_with, subjects};
use crate::error::Result;
use crate::model::Part;
use crate::rdf::well_known::{
    EQUIVALENT_CLASS, INTERSECTION_OF, MEMBER, ORGANIZED_IN_CLASS, SUB_CLASS_OF, TYPE,
};
use crate::rdf::{Graph, Id};
use crate::store::Layer;

fn plain(browser: &Browser<'_>) -> Vec<Layer> {
    browser.vocabulary.layers(browser.release, &[Part::Plain]).to_vec()
}

pub(super) fn kind_of(browser: &mut Browser<'_>, term: Id) -> Result<TermKind> {
    let statements = browser.snapshot.matching(&plain(browser), [Some(term), None, None])?;
    Ok(TermKind::of(browser.dictionary(), &statements, term))
}

/// Returns the terms that a term of this `kind` stands under, given that it names no parent.
pub(super) fn parents(browser: &mut Browser<'_>, term: Id, kind: TermKind) -> Result<Vec<Id>> {
    let plain = plain(browser);
    let (candidates, kind_of_parent) = match kind {
        TermKind::Collections => {
            (subjects(browser.snapshot, &plain, MEMBER, term)?, TermKind::Collections)
        }
        TermKind::Classes | TermKind::Properties | TermKind::Instances => {
            let description = Graph::from(browser.snapshot.description(&plain, term)?);
            (classes_above(&description, term, kind), TermKind::Classes)
        }
        _ => return Ok(Vec::new()),
    };
    let mut parents = Vec::new();
    for parent in candidates {
        if parent != term && browser.is_term(parent)? && kind_of(browser, parent)? == kind_of_parent
        {
            parents.push(parent);
        }
    }
    if !parents.is_empty() && browser.summary(term)?.is_deprecated {
        parents.clear();
    }
    Ok(parents)
}

/// Returns the resources that may stand under a term of this `kind` without naming it as their parent.
pub(super) fn possible_children(
    browser: &mut Browser<'_>,
    term: Id,
    kind: TermKind,
) -> Result<Vec<Id>> {
    let plain = &plain(browser);
    let snapshot = &mut *browser.snapshot;
    let mut found = Vec::new();
    match kind {
        TermKind::Collections => {
            found.extend(
                snapshot
                    .matching(plain, [Some(term), Some(MEMBER), None])?
                    .iter()
                    .map(|link| link.object),
            );
        }
        TermKind::Classes => {
            for property in [ORGANIZED_IN_CLASS, TYPE] {
                found.extend(subjects(snapshot, plain, property, term)?);
            }
            for list in lists_with(snapshot, plain, term)? {
                for expression in subjects(snapshot, plain, INTERSECTION_OF, list)? {
                    found.extend(subjects(snapshot, plain, EQUIVALENT_CLASS, expression)?);
                    found.extend(subjects(snapshot, plain, SUB_CLASS_OF, expression)?);
                }
            }
        }
        _ => {}
    }
    found.sort_unstable();
    found.dedup();
    Ok(found)
}
