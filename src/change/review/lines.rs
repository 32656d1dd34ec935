//! Presents one subject's part of a delta as the old and new values of its properties.

use super::prose::{Marking, ProseEdit, SHORT};
use super::values::{Notation, ShownValue};
use super::words::{self, Piece};
use crate::change::Delta;
use crate::rdf::{Dictionary, Graph, Id, IdSet, headings};
use rustc_hash::FxHashSet;
use std::collections::BTreeMap;

/// A value that was removed, added, or reworded. Values are on one line.
#[derive(Debug)]
pub struct StatementEdit {
    /// The property as it is shown, followed by any graph name. It is empty for a blank node that the
    /// subject does not point to, such as an axiom.
    pub property: String,
    pub old: Option<String>,
    pub new: Option<String>,
    /// The word-by-word difference between the old and the new value. It is empty unless both exist
    /// and have enough in common.
    pub words: Vec<Piece>,
    pub prose: ProseEdit,
}

impl StatementEdit {
    /// Returns edits in the order of a page's rows.
    pub fn in_reading_order(edits: &[Self]) -> Vec<&Self> {
        let mut ordered = Vec::from_iter(edits);
        ordered.sort_by_key(|edit| edit.prose.position);
        ordered
    }

    /// Whether it has the same heading as the edit before it.
    pub fn continues(&self, before: &Self) -> bool {
        self.property == before.property && self.prose.language == before.prose.language
    }

    pub fn marking(&self) -> Marking<'_> {
        // Where only a datatype or an IRI has changed, the prose would show no difference.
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
pub struct Comparison<'a> {
    notation: Notation<'a>,
    graphs: [&'a Graph; 2],
    /// For each graph, the changed blank nodes that no subject leads to, and that are therefore shown
    /// on lines of their own.
    loose: [IdSet; 2],
}

impl<'a> Comparison<'a> {
    /// `delta` is the whole difference between the graphs.
    pub fn new(notation: Notation<'a>, graphs: [&'a Graph; 2], delta: &Delta) -> Self {
        let loose =
            [&delta.removed, &delta.added].map(|side| loose_nodes(notation.dictionary, side));
        Self { notation, graphs, loose }
    }

    /// Lists the edits of a subject, whose part of the difference is `share`.
    pub fn edits(&self, subject: Id, share: &Delta) -> Vec<StatementEdit> {
        let Notation { dictionary, prefixes, leads_to_part, .. } = self.notation;
        // Values are compared only within one property and language. The flag in the key sorts the
        // blank nodes that have no property last. Each group has its old and its new values.
        let mut groups =
            BTreeMap::<(bool, String, Option<&str>, (String, usize)), [Vec<ShownValue>; 2]>::new();
        for (side, share) in [&share.removed, &share.added].into_iter().enumerate() {
            let whole = self.graphs[side];
            // A label or a note can change while the link to it stays.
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
                let property = prefixes.show(dictionary, triple.predicate) + &graph;
                let position = headings::position(dictionary.text(triple.predicate));
                let heading = (self.notation.heading(triple.predicate) + &graph, position);
                let language = dictionary.language(triple.object);
                let group = groups.entry((false, property, language, heading)).or_default();

                group[side].push(self.notation.object(whole, triple));
            }
            for (node, _) in
                share.descriptions().filter(|(node, _)| self.loose[side].contains(node))
            {
                let value = self.notation.loose_node(whole, node, share);
                groups
                    .entry((true, String::new(), None, ("Axiom".to_owned(), usize::MAX)))
                    .or_default()[side]
                    .push(value);
            }
        }
        let mut edits = Vec::new();
        for ((_, property, language, (heading, position)), values) in groups {
            let [old, new] = differing(values);
            for (old, new, words) in pair(old, new) {
                let [(old, old_prose), (new, new_prose)] = [old, new].map(Option::unzip);
                let heading = heading.clone();
                let language = language.unwrap_or_default().to_owned();
                let prose =
                    ProseEdit { heading, position, language, old: old_prose, new: new_prose };
                edits.push(StatementEdit { property: property.clone(), old, new, words, prose });
            }
        }
        edits
    }
}

/// Finds the blank nodes in one side of a delta that nothing points to. Of a cycle that nothing leads
/// into, it picks one. A delta has all of a group of linked blank nodes or none, so one side is enough.
fn loose_nodes(dictionary: &Dictionary, side: &Graph) -> IdSet {
    let pointed_to: IdSet = side.iter().map(|triple| triple.object).collect();
    let mut subjects: Vec<Id> = side.descriptions().map(|(subject, _)| subject).collect();
    subjects.sort_by_key(|&id| {
        (dictionary.is_blank(id) && pointed_to.contains(&id), dictionary.key(id))
    });
    let mut loose = IdSet::default();
    let mut reached = IdSet::default();
    for subject in subjects {
        let mut pending = Vec::from_iter(reached.insert(subject).then_some(subject));
        loose.extend(pending.iter().filter(|&&id| dictionary.is_blank(id)));
        while let Some(node) = pending.pop() {
            let objects = side.about(node).iter().map(|triple| triple.object);
            pending.extend(objects.filter(|&id| dictionary.is_blank(id) && reached.insert(id)));
        }
    }
    loose
}

/// Drops the values that are on both sides, and writes the rest. A blank node is relabelled when one
/// that is linked to it changes, but it still says the same.
fn differing([mut old, mut new]: [Vec<ShownValue>; 2]) -> [Vec<Written>; 2] {
    new.sort_unstable();
    old.sort_unstable();
    old.retain(|value| {
        new.binary_search_by(|other| other.key.cmp(&value.key))
            .map(|same| new.remove(same))
            .is_err()
    });
    let write = |values: &[ShownValue], others: &[ShownValue]| {
        let others: FxHashSet<&str> = others.iter().map(|other| other.readable.as_str()).collect();
        let text = |value: &ShownValue| {
            let is_ambiguous = others.contains(value.readable.as_str());
            (if is_ambiguous { &value.exact } else { &value.readable }.clone(), value.prose.clone())
        };
        values.iter().map(text).collect()
    };
    [write(&old, &new), write(&new, &old)]
}

/// An old value, a new value, and the word-by-word difference between them.
type Pair = (Option<Written>, Option<Written>, Vec<Piece>);

/// A value as a terminal shows it, and as a page does.
type Written = (String, String);

/// Pairs each old value with the new one that is most like it.
fn pair(mut old: Vec<Written>, mut new: Vec<Written>) -> Vec<Pair> {
    old.sort_unstable();
    new.sort_unstable();

    let is_sole = old.len() == 1 && new.len() == 1;
    let can_compare = old.len() * new.len() <= 64;
    let mut pairs = Vec::new();
    for value in old {
        let candidates = new.iter().enumerate().filter(|_| can_compare);
        let compared =
            candidates.filter_map(|(at, other)| Some((at, words::compare(&value.0, &other.0)?)));
        pairs.push(
            match compared.max_by_key(|(at, (shared, _))| (*shared, std::cmp::Reverse(*at))) {
                Some((at, (_, words))) => (Some(value), Some(new.remove(at)), words),
                None => (Some(value), new.pop_if(|_| is_sole), Vec::new()),
            },
        );
    }
    pairs.extend(new.into_iter().map(|value| (None, Some(value), Vec::new())));
    pairs
}
