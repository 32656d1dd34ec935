//! A term's history as a list of events, with the statements that changed in each.

use super::undated;
use crate::change::Delta;
use crate::change::review::{GraphComparison, Notation, StatementEdit, Transition};
use crate::date::Date;
use crate::error::Result;
use crate::model::succession::Identifiers;
use crate::model::{Chains, Part, Status, View, is_described};
use crate::rdf::{Graph, Id, IdMap, well_known};
use crate::registry::lookup::describe::{self, ResourceGraph};
use crate::registry::lookup::terms;
use crate::registry::proposals::{self, PublishedProposal};
use crate::registry::{RegistrySnapshot, Release, Vocabulary};
use crate::rich_text::words_to_compare;

/// One entry in a term's timeline. It is a release that gave the term a version, or deprecated or
/// reinstated it. In a borrowing list, it is a release that added, changed or dropped the term.
pub struct Event {
    pub date: Date,
    pub creator: Option<String>,
    pub reason: Option<String>,
    /// The proposals that changed the term in this release.
    pub proposals: Vec<PublishedProposal>,
    pub transition: Transition,
    pub has_version: bool,
    /// Whether the term is deprecated after this release.
    pub is_deprecated: bool,
    /// Whether this release took the term over from an older vocabulary with another namespace.
    pub has_moved_here: bool,
    pub status: Option<Status>,
    /// The term's statements that changed between the previous event of its timeline and this
    /// event.
    pub edits: Vec<StatementEdit>,
}

impl Event {
    /// Returns in one word what happened, for an event that gave the term no new version.
    pub fn kind(&self) -> &'static str {
        match self.transition {
            Transition::Added => "added",
            Transition::Removed => "removed",
            Transition::Deprecated => "deprecated",
            _ => "changed",
        }
    }

    /// Whether the event's version was issued for a term in use, and has the status "deprecated" only because
    /// the term was deprecated later.
    pub fn is_last_in_use(&self) -> bool {
        self.status == Some(Status::Deprecated) && !self.is_deprecated
    }
}

pub fn has_day(events: &[Event], day: Date) -> bool {
    events.iter().any(|event| event.date == day)
}

/// Returns a term's timeline: an [`Event`] for each release up to `until` that changed the term,
/// newest first. Labels are in the first of the reader's `languages` that has one.
pub fn events(
    snapshot: &mut RegistrySnapshot,
    vocabulary: &Vocabulary,
    until: &Release,
    term: &ResourceGraph,
    languages: &[&str],
) -> Result<Vec<Event>> {
    if vocabulary.settings().kind.borrows() {
        return events_of_borrowing(snapshot, vocabulary, until, term.subject, languages);
    }
    let proposed =
        proposals::about(snapshot, vocabulary, snapshot.dictionary().text(term.subject))?;
    let chains = Chains::read(snapshot.dictionary(), &term.graph);
    let mut events = Vec::new();
    let mut before = None::<Graph>;
    let mut was_deprecated = false;
    for release in vocabulary.until(Some(until.date)) {
        let version = chains.of(term.subject).iter().find(|version| version.date == release.date);
        if before.is_none() && version.is_none() {
            continue;
        }
        let is_deprecated = terms::is_deprecated(snapshot, vocabulary, release, term.subject)?;
        let transition = match (was_deprecated, is_deprecated) {
            _ if before.is_none() => Transition::Added,
            (false, true) => Transition::Deprecated,
            (true, false) => Transition::Reinstated,
            _ if version.is_some() => Transition::Changed,
            _ => continue,
        };
        let after: Graph =
            snapshot.description(&vocabulary.layers(release, &[Part::Plain]), term.subject)?.into();
        if before.is_none() {
            before = before_the_move(snapshot, vocabulary, term.subject)?;
        }
        let edits = match &before {
            Some(before) => edits(
                snapshot,
                vocabulary,
                release,
                until,
                term.subject,
                [before, &after],
                languages,
            )?,
            None => Vec::new(),
        };
        events.push(Event {
            date: release.date,
            creator: release.creator.clone(),
            reason: release.reason.clone(),
            proposals: proposals::credits(snapshot, &proposed, release)?,
            transition,
            has_version: version.is_some(),
            is_deprecated,
            has_moved_here: transition == Transition::Added && before.is_some(),
            status: version.and_then(|version| version.status),
            edits,
        });
        before = Some(after);
        was_deprecated = is_deprecated;
    }
    events.reverse();
    Ok(events)
}

/// Returns the timeline of a term in a borrowing list. It has an event for each release in which
/// the list began or ceased to borrow the term, or changed what it says about the term.
fn events_of_borrowing(
    snapshot: &mut RegistrySnapshot,
    vocabulary: &Vocabulary,
    until: &Release,
    term: Id,
    languages: &[&str],
) -> Result<Vec<Event>> {
    let proposed = proposals::about(snapshot, vocabulary, snapshot.dictionary().text(term))?;
    let mut events = Vec::new();
    let mut before = None::<Graph>;
    for release in vocabulary.until(Some(until.date)) {
        let said: Graph =
            snapshot.description(&vocabulary.layers(release, &[Part::Plain]), term)?.into();
        let after = terms::is_term(snapshot, vocabulary, release, term)?.then_some(said);
        let (transition, edits) = match (&before, &after) {
            _ if before == after => continue,
            (Some(before), Some(after)) => (
                Transition::Changed,
                edits(snapshot, vocabulary, release, until, term, [before, after], languages)?,
            ),
            (None, _) => (Transition::Added, Vec::new()),
            (_, None) => (Transition::Removed, Vec::new()),
        };
        if transition == Transition::Changed
            && edits.is_empty()
            && undated::are_in(vocabulary, release)
        {
            before = after;
            continue;
        }
        events.push(Event {
            date: release.date,
            creator: release.creator.clone(),
            reason: release.reason.clone(),
            proposals: proposals::credits(snapshot, &proposed, release)?,
            transition,
            has_version: false,
            is_deprecated: false,
            has_moved_here: false,
            status: None,
            edits,
        });
        before = after;
    }
    events.reverse();
    Ok(events)
}

/// Returns the statements of a term that were added, removed or changed between two releases.
pub fn edits_between(
    snapshot: &mut RegistrySnapshot,
    vocabulary: &Vocabulary,
    releases: [&Release; 2],
    term: Id,
    languages: &[&str],
) -> Result<Vec<StatementEdit>> {
    let [before, after] = releases.map(|release| {
        snapshot.description(&vocabulary.layers(release, &[Part::Plain]), term).map(Graph::from)
    });
    edits(
        snapshot,
        vocabulary,
        releases[1],
        vocabulary.newest(),
        term,
        [&before?, &after?],
        languages,
    )
}

/// Compares a term's old and new descriptions, which are the two `graphs`, and returns the
/// differences worded for a reader.
///
/// `release` is the release that made the change, and `shown` is the one that the reader is looking
/// at. An IRI's label is taken from `release`, or else from `shown`, or else from the newest
/// release of the IRI's own list. CURIEs use the prefixes of `shown`.
pub(in crate::registry) fn edits(
    snapshot: &mut RegistrySnapshot,
    vocabulary: &Vocabulary,
    release: &Release,
    shown: &Release,
    term: Id,
    graphs: [&Graph; 2],
    languages: &[&str],
) -> Result<Vec<StatementEdit>> {
    let dated = graphs[1].minus(&undated::of_terms(snapshot, vocabulary, release, graphs)?);
    let graphs = [graphs[0], &dated];
    let delta = Delta::between(graphs[0], graphs[1]);
    let settings = &release.details.settings;
    let languages = &[languages, &[&*settings.language]].concat();
    let mut labels = IdMap::default();
    for triple in delta.removed.iter().chain(delta.added.iter()) {
        for id in [triple.predicate, triple.object] {
            if snapshot.dictionary().is_iri(id) && !labels.contains_key(&id) {
                let iri = snapshot.dictionary().iri(id);
                let mut label = describe::label(snapshot, vocabulary, release, id, languages)?;
                if label.is_none() {
                    label = describe::label(snapshot, vocabulary, shown, id, languages)?;
                }
                if label.is_none() {
                    label = describe::newest_label(snapshot, &iri, languages)?;
                }
                labels.insert(id, label);
            }
        }
    }
    let scope = release.scope(snapshot.dictionary_mut());
    let dictionary = snapshot.dictionary();
    let notation = Notation {
        dictionary,
        prefixes: &vocabulary.prefixes(shown),
        label: &|id| *labels.get(&id)?,
        words: &|literal| words_to_compare(dictionary, vocabulary.settings(), literal),
        leads_to_part: &|graph, triple| scope.leads_to_text_resource(dictionary, graph, triple),
        ignore_whitespace: settings.content.ignore_whitespace,
    };
    Ok(GraphComparison::new(notation, graphs, &delta).edits(term, &delta))
}

/// If the vocabulary has moved from an older namespace, returns the term's last description under
/// that namespace, with its IRIs rewritten to the new one. The caller compares with this to see
/// what the move changed apart from the IRIs.
fn before_the_move(
    snapshot: &mut RegistrySnapshot,
    vocabulary: &Vocabulary,
    term: Id,
) -> Result<Option<Graph>> {
    let Some(old) = snapshot.predecessor(vocabulary) else { return Ok(None) };
    let Some(last) = old.before(vocabulary.releases[0].date) else { return Ok(None) };
    let from = old.settings();
    let to = vocabulary.settings();
    let dictionary = snapshot.dictionary_mut();
    let name = to.namespace.name_of(dictionary.text(term)).unwrap_or_default().to_owned();
    let namesake = dictionary.intern_iri(&from.namespace.term(&name));
    let then: Graph = snapshot.description(&old.layers(last, &[Part::Plain]), namesake)?.into();
    let dictionary = snapshot.dictionary_mut();
    let moved = then.renamed(|id| {
        if !dictionary.is_iri(id) {
            return id;
        }
        let iri = dictionary.text(id);
        if iri == from.iri {
            return dictionary.intern_iri(&to.iri);
        }
        match from.namespace.name_of(iri).map(|name| to.namespace.term(name)) {
            Some(moved) => dictionary.intern_iri(&moved),
            None => id,
        }
    });
    Ok(Some(moved).filter(|moved| !moved.is_empty()))
}

/// Returns the days on which a term's description in the current view changed, oldest first. The
/// term may have got a version, been deprecated, or gained a successor. Only `releases` are
/// compared, and the first of them counts as a change if it has the term.
pub fn days_of_change(
    snapshot: &mut RegistrySnapshot,
    vocabulary: &Vocabulary,
    releases: &[Release],
    term: Id,
) -> Result<Vec<Date>> {
    let mut days = Vec::new();
    let mut before = Graph::default();
    for release in releases {
        let now: Graph =
            snapshot.description(&vocabulary.view(release, View::Current), term)?.into();
        // A view may hold a replacement link for a term even before the release that adds the
        // term. `is_described` ignores such a link, so that it does not count as a change.
        if now != before && is_described(now.about(term)) {
            days.push(release.date);
        }
        before = now;
    }
    Ok(days)
}

/// Returns the terms that a term's `oboInOwl:consider` statements suggest in its place. A literal
/// that holds an id, such as `PATO:0000001`, is turned into the IRI that it stands for, where that
/// is known.
pub fn suggestions(
    snapshot: &mut RegistrySnapshot,
    release: &Release,
    term: &ResourceGraph,
) -> Vec<Id> {
    let dictionary = snapshot.dictionary_mut();
    let scope = release.scope(dictionary);
    let mut values: Vec<Id> =
        term.graph.about(term.subject).objects(well_known::CONSIDER).collect();
    if values.is_empty() {
        return values;
    }
    let names = Identifiers::new(dictionary, &scope, &release.details.prefixes, &term.graph);
    let iris: Vec<_> = values
        .iter()
        .map(|&value| names.iri_of(dictionary.literal(value)?.value().trim()))
        .collect();
    for (value, iri) in values.iter_mut().zip(iris) {
        if let Some(iri) = iri {
            *value = dictionary.intern_iri(&iri);
        }
    }
    dictionary.sort(&mut values);
    values
}
