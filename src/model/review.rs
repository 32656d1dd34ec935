//! Compares two states of a vocabulary, and says what the difference means for each term.

pub use super::vocabulary_state::VocabularyState;

use super::labels::{TextKind, Texts};
use super::{Contents, Whitespace, breaking, same_content};
use crate::change::Delta;
use crate::change::review::{
    GraphComparison, Notation, ProseEdit, Review, StatementEdit, SubjectChange, Transition,
};
use crate::rdf::well_known::{
    BROADER, DISJOINT_WITH, DOMAIN, EQUIVALENT_CLASS, RANGE, SUB_CLASS_OF, SUB_PROPERTY_OF, TYPE,
};
use crate::rdf::{Dictionary, Id, IdMap, Prefixes, Triple};
use crate::rich_text::words_to_compare;
use crate::sorting::SharedSort;
use crate::text::collapse_whitespace;

/// What a review shows in place of a property when a list borrows another version of a term.
pub const VERSION_HELD: &str = "version held";

/// The properties that place a term among the others, or say what follows from using it.
const LOGIC: [Id; 8] =
    [TYPE, SUB_CLASS_OF, SUB_PROPERTY_OF, BROADER, EQUIVALENT_CLASS, DISJOINT_WITH, DOMAIN, RANGE];

/// Describes how a vocabulary differs between `old` and `new`, subject by subject, for a person to
/// read.
pub fn compare(
    dictionary: &Dictionary,
    prefixes: &Prefixes,
    heading: String,
    old: &VocabularyState<'_>,
    new: &VocabularyState<'_>,
) -> Review {
    compare_for_reader(dictionary, prefixes, heading, [old, new], &[])
}

/// Does what [`compare`] does, with labels in the first of a reader's `languages` that has one.
pub fn compare_for_reader(
    dictionary: &Dictionary,
    prefixes: &Prefixes,
    heading: String,
    [old, new]: [&VocabularyState<'_>; 2],
    languages: &[&str],
) -> Review {
    let scope = &new.scope;
    let settings = new.scope.settings;
    let labels =
        [new, old].map(|state| Texts::new(dictionary, settings, &state.triples, TextKind::Label));
    let languages = [languages, &[&settings.language]].concat();
    let label = |id| labels.iter().find_map(|labels| labels.best(id, &languages));
    let ignore_whitespace = settings.content.ignore_whitespace;
    let notation = Notation {
        dictionary,
        prefixes,
        label: &label,
        words: &|literal| words_to_compare(dictionary, settings, literal),
        leads_to_part: &|graph, triple| scope.leads_to_text_resource(dictionary, graph, triple),
        ignore_whitespace,
    };
    let delta = Delta::between(old.whole, new.whole);
    let comparison = GraphComparison::new(notation, [old.whole, new.whole], &delta);
    let contents = [old, new].map(|state| Contents::of(dictionary, &state.triples));
    // Publishing uses this same test to decide whether to mint a version, so the review and the
    // release agree on which terms have changed.
    let has_new_content = |term| {
        let [before, after] =
            contents.each_ref().map(|contents| contents.content(dictionary, scope, term));
        !same_content(dictionary, term, [&before, &after], Whitespace::under(settings))
            .unwrap_or(false)
    };
    let label_properties = TextKind::Label.properties(dictionary, settings);
    let definition_properties = TextKind::Definition.properties(dictionary, settings);
    let describe = |(subject, share): (Id, Delta)| {
        let was_term = old.inventory.is_term(subject);
        let is_term = new.inventory.is_term(subject);
        let was_deprecated = old.deprecation(dictionary, subject);
        let is_deprecated = new.deprecation(dictionary, subject);
        let is_changed = was_term && is_term && has_new_content(subject);
        let (transition, also) = match (was_deprecated, is_deprecated) {
            _ if was_term && !is_term => (Transition::Removed, None),
            (_, Some(is_deprecated)) if !was_term && is_term => {
                (Transition::Added, is_deprecated.then_some(Transition::Deprecated))
            }
            (None, Some(_)) => (Transition::Added, None),
            (Some(_), None) => (Transition::Removed, None),
            (Some(false), Some(true)) => {
                (Transition::Deprecated, is_changed.then_some(Transition::Changed))
            }
            (Some(true), Some(false)) => (Transition::Reinstated, None),
            _ if is_term && !is_changed => (Transition::Updated, None),
            _ => (Transition::Changed, None),
        };
        let breaks = match transition {
            _ if !was_term => Vec::new(),
            Transition::Removed => vec!["removed"],
            Transition::Deprecated => vec!["deprecated"],
            Transition::Changed if is_deprecated == Some(false) => {
                breaking::reasons(dictionary, old, new, subject)
            }
            _ => Vec::new(),
        };
        let edits = comparison.edits(subject, &share);
        // A comment is the definition only of a term that has no better one.
        let has = |&&property: &&Id| {
            [old, new].iter().any(|state| state.triples.about(subject).object(property).is_some())
        };
        let definition = definition_properties.iter().find(has);
        let is_of_meaning = |property: Id| {
            Some(&property) == definition
                || label_properties.contains(&property)
                || LOGIC.contains(&property)
        };
        let changes_meaning = !breaks.is_empty()
            || edits.iter().filter_map(|edit| edit.prose.predicate).any(is_of_meaning);
        SubjectChange {
            iri: dictionary.text(subject).to_owned(),
            curie: prefixes.show(dictionary, subject),
            part: None,
            label: label(subject).map(|label| collapse_whitespace(dictionary.text(label))),
            is_term: was_term || is_term,
            breaks,
            transition,
            also,
            changes_meaning,
            edits,
        }
    };
    let mut subjects: Vec<SubjectChange> =
        shares(dictionary, &delta, [old, new]).into_iter().map(describe).collect();
    // Leave out the subjects that differ but have no edits to show. Such a subject may only share
    // blank nodes with an edited one, or have text that is indented differently. There is one
    // exception, so that a real difference is never hidden: they all stay if no subject has any
    // edits and white space is not being ignored.
    let is_explained =
        ignore_whitespace || subjects.iter().any(|subject| !subject.edits.is_empty());
    let before = subjects.len();
    subjects.retain(|subject| {
        !is_explained
            || !subject.edits.is_empty()
            || subject.is_term && subject.transition != Transition::Updated
    });
    subjects.shared_sort_by_key(|subject| !subject.is_term);
    Review {
        heading,
        has_respaced_text: ignore_whitespace && subjects.len() < before,
        is_from_nothing: false,
        undated_subjects: 0,
        subjects,
    }
}

/// For a list that borrows its terms, adds an entry to `review` for each term of which the list now
/// holds a different version. `old` and `new` map each term to the version that is borrowed before
/// and after the change.
pub fn add_moved_versions(
    dictionary: &Dictionary,
    prefixes: &Prefixes,
    review: &mut Review,
    old: &IdMap<Id>,
    new: &IdMap<Id>,
) {
    for (&term, &version) in new {
        let Some(&before) = old.get(&term).filter(|&&before| before != version) else { continue };
        let edit = StatementEdit {
            property: VERSION_HELD.to_owned(),
            old: Some(prefixes.show(dictionary, before)),
            new: Some(prefixes.show(dictionary, version)),
            words: Vec::new(),
            prose: ProseEdit { heading: "Version held".to_owned(), ..ProseEdit::default() },
        };
        let iri = dictionary.text(term).to_owned();
        match review.subjects.iter_mut().find(|subject| subject.iri == iri) {
            Some(subject) => subject.edits.push(edit),
            None => review.subjects.push(SubjectChange {
                changes_meaning: false,
                iri,
                curie: prefixes.show(dictionary, term),
                part: None,
                label: None,
                is_term: true,
                transition: Transition::Changed,
                also: None,
                breaks: Vec::new(),
                edits: vec![edit],
            }),
        }
    }
    if !new.is_empty() {
        review.subjects.shared_sort_by(|a, b| (!a.is_term, &a.iri).cmp(&(!b.is_term, &b.iri)));
    }
}

/// Splits a delta into one delta for each subject, in order of IRI. A label or a note can be a
/// resource of its own, as in SKOS-XL. If such a resource has changed, the result lists the
/// subjects that use it, and lists the resource itself only if it is a term.
fn shares(
    dictionary: &Dictionary,
    delta: &Delta,
    states: [&VocabularyState<'_>; 2],
) -> Vec<(Id, Delta)> {
    let scope = &states[1].scope;
    let mut shares: IdMap<Delta> = delta.by_subject(dictionary, scope.list).into_iter().collect();
    let is_link = |graph, triple: Triple| {
        scope.leads_to_text_resource(dictionary, graph, triple)
            && dictionary.is_iri(triple.subject)
            && shares.contains_key(&triple.object)
    };
    let links: Vec<Triple> = states
        .iter()
        .flat_map(|state| state.whole.iter().filter(|&triple| is_link(state.whole, triple)))
        .collect();
    for link in &links {
        if states.iter().all(|state| !state.inventory.is_term(link.object)) {
            shares.remove(&link.object);
        }
    }
    for link in &links {
        shares.entry(link.subject).or_default();
    }
    let mut shares = Vec::from_iter(shares);
    shares.sort_unstable_by_key(|&(subject, _)| dictionary.key(subject));
    shares
}
