//! Warnings about what the terms say.

use super::{Finding, IndexedHistory, Rule};
use crate::model::labels::TextKind;
use crate::model::{Contents, Role, is_described, replacement};
use crate::rdf::{Id, IdMap, IdSet, Triple, well_known};
use rustc_hash::FxHashSet;

pub fn check(history: &IndexedHistory<'_>, findings: &mut Vec<Finding>) {
    wording(history, findings);
    duplicate_labels(history, findings);
    mentions(history, findings);
    replaced_but_in_use(history, findings);
}

fn wording(history: &IndexedHistory<'_>, findings: &mut Vec<Finding>) {
    let wanted = [
        (Rule::MissingLabel, TextKind::Label, "has no label; add rdfs:label or skos:prefLabel"),
        (
            Rule::MissingDefinition,
            TextKind::Definition,
            "has no definition; add rdfs:comment or skos:definition",
        ),
    ];
    for (rule, kind, message) in wanted {
        let texts = history.texts(kind);
        for term in history.terms_in_use() {
            if texts.of(term).all(|text| history.dictionary.text(text).trim().is_empty()) {
                findings.push(history.finding(rule.clone(), term, message));
            }
        }
    }
}

fn duplicate_labels(history: &IndexedHistory<'_>, findings: &mut Vec<Finding>) {
    let mut labels = Vec::new();
    for term in history.terms_in_use() {
        let about = history.about(term);
        let own = about.objects(well_known::LABEL).chain(about.objects(well_known::PREF_LABEL));
        labels.extend(own.map(|label| (label, term)));
    }
    labels.sort_unstable();
    labels.dedup();
    for group in labels.chunk_by(|a, b| a.0 == b.0).filter(|group| group.len() > 1) {
        let mut terms: Vec<Id> = group.iter().map(|&(_, term)| term).collect();
        history.dictionary.sort(&mut terms);
        let (label, first) = (history.show(group[0].0), history.show(terms[0]));
        let message = format!("shares the label {label} with {first}; reword one of them");
        findings
            .extend(terms[1..].iter().map(|&t| history.finding(Rule::DuplicateLabel, t, &message)));
    }
}

/// Reports terms, and the list, that use a deprecated term or mention an undefined one.
fn mentions(history: &IndexedHistory<'_>, findings: &mut Vec<Finding>) {
    let IndexedHistory { dictionary, scope, inventory, .. } = history;
    // A deeper path that holds no term, such as dwc/terms/attributes/, is taken to belong to
    // another vocabulary, so names in it are not reported as undefined.
    let folder = |id: Id| {
        let name = scope.settings.namespace.name_of(dictionary.text(id)).unwrap_or_default();
        name.rfind(['/', '#']).map_or("", |end| &name[..=end])
    };
    let folders: FxHashSet<&str> = inventory.terms.iter().map(|&term| folder(term)).collect();
    let is_undefined = |id: Id| {
        !history.descriptions.has(id)
            && scope.covers(dictionary, id)
            && folders.contains(folder(id))
            && !is_described(history.graph.about(id))
    };
    let contents = Contents::of(dictionary, history.graph);
    for &subject in inventory.terms.iter().chain([&scope.list]) {
        let about = history.about(subject);
        let mut used = Vec::new();
        if !history.deprecated.contains(&subject) {
            let statements = about.iter().filter(|&t| {
                matches!(scope.role(dictionary, t), Role::Content | Role::Unversioned)
            });
            let content =
                contents.reach(dictionary, statements.collect(), contents.axioms(subject));
            let names_a_release = |t: &Triple| {
                matches!(t.predicate, well_known::VERSION_IRI | well_known::PRIOR_VERSION)
            };
            used.extend(
                content
                    .iter()
                    .filter(|t| !names_a_release(t))
                    .flat_map(|triple| [triple.predicate, triple.object]),
            );
        }
        // A list may well name all its terms, deprecated or not.
        for &id in used.iter().filter(|id| history.deprecated.contains(id)) {
            if subject != scope.list && id != scope.list {
                let used = history.show(id);
                let message =
                    format!("uses {used}, which is deprecated; use its successor or drop the link");
                findings.push(history.finding(Rule::UsesDeprecated, subject, message));
            }
        }
        let successors = about.iter().filter_map(|triple| replacement(dictionary, triple));
        for id in
            used.into_iter().chain(successors.map(|(_, new)| new)).filter(|&id| is_undefined(id))
        {
            let message = format!(
                "mentions {}, which is not a term; define it or mend the name",
                history.show(id)
            );
            findings.push(history.finding(Rule::UndefinedTerm, subject, message));
        }
    }
}

fn replaced_but_in_use(history: &IndexedHistory<'_>, findings: &mut Vec<Finding>) {
    let mut successors = IdMap::<IdSet>::default();
    let statements = history.inventory.terms.iter().flat_map(|&term| history.about(term).iter());
    for (old, new) in statements.filter_map(|triple| replacement(history.dictionary, triple)) {
        if history.inventory.is_term(old) && !history.deprecated.contains(&old) {
            successors.entry(old).or_default().insert(new);
        }
    }
    for (term, successors) in successors {
        let successors = history.show_all(successors);
        let message =
            format!("is replaced by {successors} but still in use; add owl:deprecated true");
        findings.push(history.finding(Rule::ReplacedButInUse, term, message));
    }
}
