//! Warnings about what terms link to: `undefined-term`, `uses-deprecated` and
//! `replaced-but-in-use`.

use super::{Finding, IndexedHistory, Rule};
use crate::model::{Contents, Role, is_described, replacement};
use crate::rdf::well_known::*;
use crate::rdf::{Id, IdMap, IdSet, Triple};
use crate::text::counted;
use rustc_hash::FxHashSet;

pub fn check(history: &IndexedHistory<'_>, findings: &mut Vec<Finding>) {
    let mentions = Mentions::of(history);
    undefined_terms(history, mentions.undefined, findings);
    deprecated_terms(history, mentions.deprecated, findings);
    unreadable_successors(history, findings);
    replaced_but_in_use(history, findings);
}

/// Maps each undefined IRI, and each deprecated term, to the subjects whose statements mention it.
#[derive(Default)]
struct Mentions {
    undefined: IdMap<Vec<Id>>,
    deprecated: IdMap<Vec<Id>>,
}

impl Mentions {
    fn of(history: &IndexedHistory<'_>) -> Self {
        let IndexedHistory { dictionary, scope, inventory, .. } = history;
        // Here an IRI's "folder" is its path between the vocabulary's namespace and its last
        // segment, such as `attributes/` in `dwc/terms/attributes/x`. A folder that holds no term
        // is taken to belong to another vocabulary, so IRIs in it are not reported as undefined.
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
        let mut mentions = Self::default();
        for &subject in inventory.terms.iter().chain([&scope.list]) {
            let about = history.about(subject);
            let successors = about.iter().filter_map(|triple| replacement(dictionary, triple));
            for (_, successor) in successors.filter(|&(_, successor)| is_undefined(successor)) {
                mentions.undefined.entry(successor).or_default().push(subject);
            }
            if history.deprecated.contains(&subject) {
                // A term in use should not have a deprecated parent. The only link between the two
                // may be the parent's `skos:narrower`, so that counts as a mention of the parent by
                // the child.
                let children = about.objects(NARROWER).filter(|&child| {
                    inventory.is_term(child) && !history.deprecated.contains(&child)
                });
                for child in children {
                    mentions.deprecated.entry(subject).or_default().push(child);
                }
                continue;
            }
            let is_said = |&t: &Triple| {
                matches!(scope.role(dictionary, t), Role::Content | Role::Unversioned)
            };
            let content = contents.reach(
                dictionary,
                about.iter().filter(is_said).collect(),
                contents.axioms(subject),
            );
            // The vocabulary's list or a SKOS collection may name deprecated terms without a
            // warning, since a collection often exists to do just that.
            let is_a_listing = subject == scope.list
                || about.object(MEMBER).or(about.object(MEMBER_LIST)).is_some();
            // The vocabulary's list also links to things that are not meant to be terms, such as
            // its home page, its files and its past releases. So when the subject is the list, a
            // value is expected to be a term only under the three properties below.
            let names_a_term = |t: Triple| {
                subject != scope.list || matches!(t.predicate, HAS_TOP_CONCEPT | HAS_PART | MEMBER)
            };
            for triple in content
                .iter()
                .filter(|t| !matches!(t.predicate, VERSION_IRI | PRIOR_VERSION | ALTERNATIVE_ID))
            {
                for id in [triple.predicate, triple.object] {
                    if is_undefined(id) && (id == triple.predicate || names_a_term(triple)) {
                        mentions.undefined.entry(id).or_default().push(subject);
                    } else if history.deprecated.contains(&id)
                        && id != scope.list
                        && !is_a_listing
                        && !may_name_a_deprecated_term(dictionary.text(triple.predicate))
                    {
                        mentions.deprecated.entry(id).or_default().push(subject);
                    }
                }
            }
        }
        mentions
    }
}

/// Whether a property only compares its subject with another term, as `skos:exactMatch` does. Such
/// a link does not ask anybody to use the other term, so that term may be deprecated.
fn may_name_a_deprecated_term(property: &str) -> bool {
    let name = property.strip_prefix("http://www.w3.org/").and_then(|rest| rest.rsplit_once('#'));
    name.is_some_and(|(_, name)| {
        matches!(
            name,
            "exactMatch"
                | "closeMatch"
                | "sameAs"
                | "equivalentClass"
                | "equivalentProperty"
                | "disjointWith"
        )
    })
}

fn undefined_terms(
    history: &IndexedHistory<'_>,
    mentions: IdMap<Vec<Id>>,
    findings: &mut Vec<Finding>,
) {
    for (id, subjects) in mentions {
        let message = |count, names: &str| {
            format!(
                "is not a term, but is mentioned by {}: {names}; define it or mend the name",
                counted(count, "subject")
            )
        };
        findings.push(history.finding_for_all(Rule::UndefinedTerm, id, subjects, message));
    }
}

fn deprecated_terms(
    history: &IndexedHistory<'_>,
    mentions: IdMap<Vec<Id>>,
    findings: &mut Vec<Finding>,
) {
    for (term, users) in mentions {
        let remedy = match history.show_all(history.about(term).objects(IS_REPLACED_BY)) {
            successors if successors.is_empty() => "drop or change those links".to_owned(),
            successors => format!("use its successor {successors}, or drop those links"),
        };
        let message = |count, names: &str| {
            format!(
                "is deprecated, but is still linked with {} in use: {names}; {remedy}",
                counted(count, "term")
            )
        };
        findings.push(history.finding_for_all(Rule::UsesDeprecated, term, users, message));
    }
}

/// Reports a term whose successor is given only as text, which could be read neither as an IRI nor
/// as a known id such as `GO:0005634`.
fn unreadable_successors(history: &IndexedHistory<'_>, findings: &mut Vec<Finding>) {
    let IndexedHistory { dictionary, scope, inventory, .. } = history;
    if !scope.settings.edition.reads_obo_successors() {
        return;
    }
    for &term in &inventory.terms {
        let about = history.about(term);
        let is_in_words = |t: &Triple| {
            dictionary.is_literal(t.object)
                && t.predicate != REPLACES
                && scope.is_replacement_link(dictionary, t.predicate)
        };
        let words = history.show_all(about.iter().filter(is_in_words).map(|triple| triple.object));
        if !words.is_empty() && !about.objects(IS_REPLACED_BY).any(|id| dictionary.is_iri(id)) {
            let message = format!(
                "names its successor as {words}, which is no IRI and no known id; give the successor's IRI"
            );
            findings.push(history.finding(Rule::UndefinedTerm, term, message));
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
