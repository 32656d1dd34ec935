//! Presents one subject's part of a delta as the old and new values of its properties.

use super::prose::{Marking, ProseEdit, SHORT};
use super::values::{Notation, ShownValue};
use super::words::{self, Piece};
use crate::change::Delta;
use crate::rdf::well_known::{ANNOTATED_PROPERTY, frames_an_axiom};
use crate::rdf::{Dictionary, Graph, Id, IdSet, headings};
use crate::sorting::SharedSort;
use rustc_hash::FxHashSet;
use std::collections::BTreeMap;
use std::sync::Arc;

const AXIOM_HEADING: &str = "Axiom";

/// A value that was removed, added or reworded. The old and the new value are each written on one
/// line.
#[derive(Debug)]
pub struct StatementEdit {
    /// The property as a review shows it, followed by the name of the statement's graph if that is
    /// a named graph. The text is empty if the value is a blank node that the subject does not
    /// point to, such as an axiom.
    pub property: String,
    pub old: Option<String>,
    pub new: Option<String>,
    /// The word-by-word difference between the old and the new value. It is empty unless both
    /// values exist and have enough words in common.
    pub words: Vec<Piece>,
    pub prose: ProseEdit,
}

impl StatementEdit {
    /// Sorts edits into the order in which a term's page shows its properties.
    pub fn in_reading_order(edits: &[Self]) -> Vec<&Self> {
        let mut ordered = Vec::from_iter(edits);
        ordered.shared_sort_by_key(|edit| edit.prose.position);
        ordered
    }

    /// Whether this edit has the same property and language as the edit `before` it, so that the
    /// two can share a heading.
    pub fn continues(&self, before: &Self) -> bool {
        self.property == before.property && self.prose.language == before.prose.language
    }

    pub fn marking(&self) -> Marking<'_> {
        // If only a datatype or an IRI has changed, the old and the new value can look the same as
        // plain text (`prose`). The Turtle-like forms in `self.old` and `self.new` are then used,
        // since they show the difference.
        let reads_the_same = self.prose.old == self.prose.new;
        let [old, new] = if reads_the_same {
            [&self.old, &self.new]
        } else {
            [&self.prose.old, &self.prose.new]
        };
        match (old.as_deref(), new.as_deref()) {
            (Some(old), Some(new))
                if reads_the_same && old.starts_with('"') && old.len() > 2 * SHORT =>
            {
                Marking::Hidden(old, new)
            }
            (old, new) => Marking::between(old, new),
        }
    }
}

/// The old and the new graph of a change, from which one subject's edits can be listed.
pub struct GraphComparison<'a> {
    notation: Notation<'a>,
    graphs: [&'a Graph; 2],
    /// For the old and the new graph, the changed blank nodes that are not nested in any subject's
    /// values, such as axioms. Each is shown on a line of its own.
    loose: [IdSet; 2],
}

impl<'a> GraphComparison<'a> {
    /// Prepares a comparison of `graphs`, with the old graph first. `delta` must be the whole
    /// difference between them.
    pub fn new(notation: Notation<'a>, graphs: [&'a Graph; 2], delta: &Delta) -> Self {
        let loose =
            [&delta.removed, &delta.added].map(|side| loose_nodes(notation.dictionary, side));
        Self { notation, graphs, loose }
    }

    /// Returns the values of `subject` that were removed, added or reworded. `share` is the part of
    /// the delta that belongs to this subject.
    pub fn edits(&self, subject: Id, share: &Delta) -> Vec<StatementEdit> {
        let Notation { dictionary, prefixes, leads_to_part, .. } = self.notation;
        // The subject's values are grouped by property and language. Each group has two lists: the
        // old values and the new ones.
        let mut groups = BTreeMap::<GroupKey<'_>, [Vec<ShownValue>; 2]>::new();
        for (side, share) in [&share.removed, &share.added].into_iter().enumerate() {
            let whole = self.graphs[side];
            // A subject's label or note may be held in a separate resource, as in SKOS-XL. Its text
            // can then change while the subject's link to that resource stays the same. So such
            // links are compared even if they are not in the delta.
            let has_part = |triple| self.graphs.iter().any(|graph| leads_to_part(graph, triple));
            for triple in whole
                .about(subject)
                .iter()
                .filter(|&triple| share.contains(triple) || has_part(triple))
            {
                let graph = dictionary
                    .graph_of(triple.predicate)
                    .map(|name| format!(" (in {})", prefixes.show_term(name)));
                let graph = graph.unwrap_or_default();
                let key = GroupKey {
                    is_loose: false,
                    property: prefixes.show(dictionary, triple.predicate) + &graph,
                    language: dictionary.language(triple.object),
                    heading: self.notation.heading(triple.predicate) + &graph,
                    position: headings::position(dictionary.text(triple.predicate)),
                    predicate: Some(triple.predicate),
                };
                groups.entry(key).or_default()[side].push(self.notation.object(whole, triple));
            }
            for (node, _) in
                share.descriptions().filter(|(node, _)| self.loose[side].contains(node))
            {
                let value = self.notation.loose_node(whole, node, share);
                groups.entry(GroupKey::of_loose_nodes()).or_default()[side].push(value);
            }
        }
        let mut edits = Vec::new();
        for (key, [old, new]) in groups {
            let [old, new] = differing(old, new);
            let topics: Arc<[String]> = if key.is_loose {
                self.topics_of_axioms(share).into()
            } else {
                [key.heading.clone()].into()
            };
            for ValuePair { old, new, words } in pair(old, new) {
                let (old, old_prose) = old.map(|value| (value.text, value.prose)).unzip();
                let (new, new_prose) = new.map(|value| (value.text, value.prose)).unzip();
                let prose = ProseEdit {
                    heading: key.heading.clone(),
                    topics: Arc::clone(&topics),
                    predicate: key.predicate,
                    position: key.position,
                    language: key.language.unwrap_or_default().to_owned(),
                    old: old_prose,
                    new: new_prose,
                };
                edits.push(StatementEdit {
                    property: key.property.clone(),
                    old,
                    new,
                    words,
                    prose,
                });
            }
        }
        edits
    }

    /// Returns the headings of the properties in which a subject's annotations of axioms have changed,
    /// such as "Cross-references". Any other axiom gives the heading "Axiom".
    fn topics_of_axioms(&self, share: &Delta) -> Vec<String> {
        let mut topics = Vec::new();
        // How many more annotations there are than before, by the annotated property and the annotation.
        let mut gains = BTreeMap::<[Id; 3], i32>::new();
        for (side, (share, gain)) in
            [(&share.removed, -1), (&share.added, 1)].into_iter().enumerate()
        {
            for (_, about) in
                share.descriptions().filter(|(node, _)| self.loose[side].contains(node))
            {
                let Some(annotated) = about.object(ANNOTATED_PROPERTY) else {
                    topics.push(AXIOM_HEADING.to_owned());
                    continue;
                };
                for triple in about.iter().filter(|triple| !frames_an_axiom(triple.predicate)) {
                    *gains.entry([annotated, triple.predicate, triple.object]).or_default() += gain;
                }
            }
        }
        gains.retain(|_, gain| *gain != 0);
        topics.extend(gains.keys().map(|&[_, property, _]| self.notation.heading(property)));
        topics.sort_unstable();
        topics.dedup();
        topics
    }
}

/// The key by which a subject's values are grouped, so that an old value is compared only with new
/// ones of the same property and language. The order of this struct's fields decides the order in
/// which the subject's edits are listed.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct GroupKey<'a> {
    /// Whether the values are blank nodes that no property points to. Such values come last.
    is_loose: bool,
    property: String,
    language: Option<&'a str>,
    heading: String,
    position: usize,
    predicate: Option<Id>,
}

impl GroupKey<'_> {
    fn of_loose_nodes() -> Self {
        Self {
            is_loose: true,
            property: String::new(),
            language: None,
            heading: AXIOM_HEADING.to_owned(),
            position: usize::MAX,
            predicate: None,
        }
    }
}

/// Finds the blank nodes that nothing points to in `side`, which is the removals or the additions
/// of a delta. If blank nodes form a cycle that nothing leads into, one of them is picked. The rest
/// of the graph is not needed, because `side` holds either all the statements of a group of linked
/// blank nodes or none.
fn loose_nodes(dictionary: &Dictionary, side: &Graph) -> IdSet {
    let pointed_to: IdSet = side.iter().map(|triple| triple.object).collect();
    let mut subjects: Vec<Id> = side.descriptions().map(|(subject, _)| subject).collect();
    subjects.shared_sort_by_key(|&id| {
        (dictionary.is_blank(id) && pointed_to.contains(&id), dictionary.key(id))
    });
    let mut loose = IdSet::default();
    let mut reached = IdSet::default();
    for subject in subjects {
        if !reached.insert(subject) {
            continue;
        }
        if dictionary.is_blank(subject) {
            loose.insert(subject);
        }
        let mut pending = vec![subject];
        while let Some(node) = pending.pop() {
            let objects = side.about(node).iter().map(|triple| triple.object);
            pending.extend(objects.filter(|&id| dictionary.is_blank(id) && reached.insert(id)));
        }
    }
    loose
}

/// Drops the values that are in both `old` and `new`, and returns the text of the remaining old and
/// new values. An unchanged blank node can be in both, because it gets a new canonical label
/// whenever a node linked to it changes. If an old and a new value would look the same in their
/// simplified form (`readable`), they are written in Turtle instead.
fn differing(mut old: Vec<ShownValue>, mut new: Vec<ShownValue>) -> [Vec<Written>; 2] {
    new.sort_unstable();
    old.sort_unstable();
    old.retain(|value| match new.binary_search_by(|other| other.key.cmp(&value.key)) {
        Ok(same) => {
            new.remove(same);
            false
        }
        Err(_) => true,
    });
    let write = |values: &[ShownValue], others: &[ShownValue]| {
        let others: FxHashSet<&str> = others.iter().map(|other| other.readable.as_str()).collect();
        let text = |value: &ShownValue| {
            let is_ambiguous = others.contains(value.readable.as_str());
            let text = if is_ambiguous { &value.exact } else { &value.readable };
            Written { text: text.clone(), prose: value.prose.clone() }
        };
        values.iter().map(text).collect()
    };
    [write(&old, &new), write(&new, &old)]
}

/// An old value, a new value, and the word-by-word difference between them.
struct ValuePair {
    old: Option<Written>,
    new: Option<Written>,
    words: Vec<Piece>,
}

/// One value in the two forms in which it is shown.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Written {
    /// The value as a terminal shows it.
    text: String,
    /// The value as a web page shows it, in plain text with labels in place of IRIs.
    prose: String,
}

/// Pairs each old value with the new one that is most like it.
fn pair(mut old: Vec<Written>, mut new: Vec<Written>) -> Vec<ValuePair> {
    old.sort_unstable();
    new.sort_unstable();

    let is_sole = old.len() == 1 && new.len() == 1;
    let can_compare = old.len() * new.len() <= 64;
    let mut pairs = Vec::new();
    for value in old {
        let candidates = if can_compare { &new[..] } else { &[] };
        let most_alike = candidates
            .iter()
            .enumerate()
            .filter_map(|(at, other)| Some((at, words::compare(&value.text, &other.text)?)))
            .max_by_key(|(at, (shared, _))| (*shared, std::cmp::Reverse(*at)));
        let (partner, words) = match most_alike {
            Some((at, (_, words))) => (Some(new.remove(at)), words),
            None if is_sole => (new.pop(), Vec::new()),
            None => (None, Vec::new()),
        };
        pairs.push(ValuePair { old: Some(value), new: partner, words });
    }
    for value in new {
        pairs.push(ValuePair { old: None, new: Some(value), words: Vec::new() });
    }
    pairs
}
