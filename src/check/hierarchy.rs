//! Warnings about the hierarchy of SKOS concepts: `related-to-ancestor`, `redundant-broader`,
//! `top-concept-with-parent` and `unconnected-concept`.

use super::kinds::TermKind;
use super::{Finding, IndexedHistory, LinkTable, Rule};
use crate::rdf::well_known::*;
use crate::rdf::{Id, IdBits, IdSet, Triple};

/// With more concepts than this that have the same fault, there is one finding for them all.
const MANY: usize = 100;

/// A vocabulary counts as a flat list, in which no concept need be connected, if more than one concept in this many is not.
const FLAT_LIST: usize = 5;

pub fn check(history: &IndexedHistory<'_>, findings: &mut Vec<Finding>) {
    let mut parents = Vec::new();
    let mut above = Vec::new();
    let mut related = Vec::new();
    for triple in history.terms_in_use().flat_map(|term| history.about(term).iter()) {
        let Triple { subject, predicate, object } = triple;
        match predicate {
            BROADER => parents.push((subject, object)),
            NARROWER => parents.push((object, subject)),
            BROADER_TRANSITIVE => above.push((subject, object)),
            RELATED => related.extend([(subject, object), (object, subject)]),
            _ => {}
        }
    }
    let table = |pairs| LinkTable::of(history.dictionary, pairs);
    let parents_and_above = (!above.is_empty()).then(|| table([&parents[..], &above].concat()));
    let parents = table(parents);
    related_ancestors(
        history,
        parents_and_above.as_ref().unwrap_or(&parents),
        &table(related),
        findings,
    );
    redundant_parents(history, &parents, findings);
    top_concepts(history, &parents, findings);
    unconnected_concepts(history, findings);
}

fn ancestors(parents: &LinkTable, concept: Id) -> IdSet {
    let mut ancestors = IdSet::default();
    let mut pending = vec![concept];
    while let Some(concept) = pending.pop() {
        pending.extend(parents.from(concept).iter().filter(|&&parent| ancestors.insert(parent)));
    }
    ancestors
}

/// Checks that no concept is `skos:related` to one of its own ancestors, which is condition S27 of
/// the SKOS Reference.
fn related_ancestors(
    history: &IndexedHistory<'_>,
    parents: &LinkTable,
    related: &LinkTable,
    findings: &mut Vec<Finding>,
) {
    for (term, others) in related.iter().filter(|&(term, _)| history.inventory.is_term(term)) {
        let ancestors = ancestors(parents, term);
        for &ancestor in others.iter().filter(|other| ancestors.contains(other)) {
            let message = format!(
                "is both below and related to {}; remove the skos:related link",
                history.show_with_label(ancestor)
            );
            findings.push(history.finding(Rule::RelatedToAncestor, term, message));
        }
    }
}

fn redundant_parents(
    history: &IndexedHistory<'_>,
    parents: &LinkTable,
    findings: &mut Vec<Finding>,
) {
    let mut faults = Vec::new();
    for (term, own) in
        parents.iter().filter(|&(term, own)| own.len() > 1 && history.is_in_use(term))
    {
        let mut own = own.to_vec();
        history.dictionary.sort(&mut own);
        let mut redundant = IdSet::default();
        for &nearer in &own {
            let ancestors = ancestors(parents, nearer);
            // `hierarchy-cycle` reports a cycle, in which every link would look redundant.
            if ancestors.contains(&term) || ancestors.contains(&nearer) {
                continue;
            }
            for &further in own
                .iter()
                .filter(|&&further| ancestors.contains(&further) && redundant.insert(further))
            {
                let [further, nearer] =
                    [further, nearer].map(|concept| history.show_with_label(concept));
                faults.push((term, format!("is directly below {further}, and also by way of {nearer}; remove the direct link")));
            }
        }
    }
    report(
        history,
        Rule::RedundantBroader,
        faults,
        findings,
        "are directly below a concept that is also further above them",
    );
}

fn top_concepts(history: &IndexedHistory<'_>, parents: &LinkTable, findings: &mut Vec<Finding>) {
    let mut tops = Vec::new();
    for subject in history.terms_in_use().chain([history.scope.list]) {
        let about = history.about(subject);
        tops.extend(about.objects(TOP_CONCEPT_OF).map(|scheme| (subject, scheme)));
        tops.extend(about.objects(HAS_TOP_CONCEPT).map(|concept| (concept, subject)));
    }
    let tops = LinkTable::of(history.dictionary, tops);
    let has_one_scheme =
        IdSet::from_iter(tops.iter().flat_map(|(_, schemes)| schemes.iter().copied())).len() == 1;
    // The top concept of a small scheme may well have a parent in a larger one.
    let is_in = |concept: Id, scheme: Id| {
        let about = history.about(concept);
        about.has(IN_SCHEME, scheme)
            || tops.from(concept).contains(&scheme)
            || has_one_scheme && about.object(IN_SCHEME).is_none()
    };
    let mut faults = Vec::new();
    for (term, schemes) in tops.iter().filter(|&(term, _)| history.is_in_use(term)) {
        let is_beside = |&&parent: &&Id| {
            history.is_in_use(parent) && schemes.iter().any(|&scheme| is_in(parent, scheme))
        };
        if let Some(&parent) = parents
            .from(term)
            .iter()
            .filter(is_beside)
            .min_by_key(|&&parent| history.dictionary.key(parent))
        {
            let parent = history.show_with_label(parent);
            faults.push((term, format!("is a top concept, but is below {parent} in the same scheme; remove one of the two links")));
        }
    }
    report(
        history,
        Rule::TopConceptWithParent,
        faults,
        findings,
        "are top concepts, but have a parent in the same scheme",
    );
}

fn unconnected_concepts(history: &IndexedHistory<'_>, findings: &mut Vec<Finding>) {
    let concepts = Vec::from_iter(history.terms_in_use().filter(|&term| {
        history.about(term).has(TYPE, CONCEPT) && history.kind(term) == TermKind::Concept
    }));
    if concepts.is_empty() {
        return;
    }
    let mut connected = IdBits::default();
    for subject in history.terms_in_use().chain([history.scope.list]) {
        for link in history.about(subject).iter() {
            let connects = match link.predicate {
                BROADER | NARROWER | RELATED | TOP_CONCEPT_OF | HAS_TOP_CONCEPT => {
                    link.object != subject
                }
                IN_SCHEME | IS_DEFINED_BY | IS_PART_OF | TYPE => false,
                _ => {
                    subject != history.scope.list
                        && link.object != subject
                        && history.is_in_use(link.object)
                }
            };
            if connects {
                connected.insert(subject);
                connected.insert(link.object);
            }
        }
    }
    // The members of an ordered collection stand in a list.
    for member in history.graph.iter().filter(|triple| triple.predicate == FIRST) {
        connected.insert(member.object);
    }
    let unconnected =
        Vec::from_iter(concepts.iter().copied().filter(|&concept| !connected.has(concept)));
    if unconnected.len() * FLAT_LIST <= concepts.len() {
        let message = "is linked with no other concept and is no top concept; give it a parent, or make it a top concept";
        let faults = unconnected.into_iter().map(|concept| (concept, message.to_owned())).collect();
        report(
            history,
            Rule::UnconnectedConcept,
            faults,
            findings,
            "are linked with no other concept and are no top concepts",
        );
    }
}

/// Makes a finding of each fault, which is a concept and a message. If there are many, it makes one that says what they all `are`.
fn report(
    history: &IndexedHistory<'_>,
    rule: Rule,
    faults: Vec<(Id, String)>,
    findings: &mut Vec<Finding>,
    are: &str,
) {
    if faults.len() > MANY {
        let message = |count, names: &str| format!("has {count} concepts that {are}: {names}");
        findings.push(history.finding_for_all(
            rule,
            history.scope.list,
            faults.into_iter().map(|(concept, _)| concept),
            message,
        ));
    } else {
        findings.extend(
            faults
                .into_iter()
                .map(|(concept, message)| history.finding(rule.clone(), concept, message)),
        );
    }
}
