//! Expresses changes as `cs:ChangeSet`s, one for each subject.

use crate::change::Delta;
use crate::rdf::skolem::Skolems;
use crate::rdf::{Dictionary, Digest, Graph, Id, IdMap, Triple, well_known};

/// What the ChangeSets of one release have in common.
pub struct ChangeSetContext<'a> {
    /// The date, creator and reason of the ChangeSets, as pairs of a property and a value.
    pub credit: &'a [(Id, Id)],
    pub skolems: &'a Skolems,
}

/// One ChangeSet that is about to be written as RDF.
pub struct ChangeSet<'a> {
    /// The IRI or blank node that names the ChangeSet itself.
    pub node: Id,
    pub subject: Id,
    pub preceding: Option<Id>,
    pub delta: &'a Delta,
}

impl ChangeSet<'_> {
    /// Appends the ChangeSet's triples to `out`. Each removal and addition is written as an
    /// `rdf:Statement` node, in which blank nodes are replaced by skolem IRIs.
    pub fn describe(
        &self,
        dictionary: &mut Dictionary,
        context: &ChangeSetContext<'_>,
        out: &mut Vec<Triple>,
    ) {
        let own = [
            (well_known::TYPE, well_known::CHANGE_SET),
            (well_known::SUBJECT_OF_CHANGE, self.subject),
        ];
        let preceding =
            self.preceding.map(|preceding| (well_known::PRECEDING_CHANGE_SET, preceding));
        let properties = own.into_iter().chain(context.credit.iter().copied()).chain(preceding);
        out.extend(properties.map(|(p, o)| Triple::new(self.node, p, o)));

        let sides =
            [(well_known::REMOVAL, &self.delta.removed), (well_known::ADDITION, &self.delta.added)];
        for (side, graph) in sides {
            for triple in graph.iter() {
                let [s, p, o] = triple.ids().map(|id| context.skolems.name(dictionary, id));
                let digest =
                    Digest::of_parts([self.node, side, s, p, o].map(|id| dictionary.key(id)));
                let statement = dictionary.intern_blank(&digest.label());
                out.extend([
                    Triple::new(self.node, side, statement),
                    Triple::new(statement, well_known::TYPE, well_known::STATEMENT),
                    Triple::new(statement, well_known::SUBJECT, s),
                    Triple::new(statement, well_known::PREDICATE, p),
                    Triple::new(statement, well_known::OBJECT, o),
                ]);
            }
        }
    }
}

/// Expresses a delta as ChangeSets that belong to no history, and so have no IRI, date or creator.
/// Blank nodes that are attached to no subject go in the ChangeSet of `list`.
pub fn standalone_change_sets(
    dictionary: &mut Dictionary,
    skolems: &Skolems,
    list: Id,
    delta: &Delta,
) -> Graph {
    let mut triples = Vec::new();
    for (at, (subject, delta)) in delta.by_subject(dictionary, list).iter().enumerate() {
        let node = dictionary.intern_blank(&format!("change{at:08}"));
        let change_set = ChangeSet { node, subject: *subject, preceding: None, delta };
        change_set.describe(dictionary, &ChangeSetContext { credit: &[], skolems }, &mut triples);
    }
    triples.into()
}

/// Returns ChangeSets that undo the ChangeSets in the graph `chain`, and that follow each other in
/// the opposite order. They were never published, so they have no IRI, date or creator.
pub fn inverse_change_sets(dictionary: &mut Dictionary, chain: &Graph) -> Graph {
    let change_sets =
        chain.iter().filter(|triple| triple.predicate == well_known::SUBJECT_OF_CHANGE);
    let nodes: IdMap<Id> = change_sets
        .map(|t| {
            (t.subject, dictionary.intern_blank(&Digest::of(dictionary.text(t.subject)).label()))
        })
        .collect();
    let undo = |triple: Triple| {
        let Some(&node) = nodes.get(&triple.subject) else { return Some(triple) };
        let (predicate, object) = match triple.predicate {
            well_known::ADDITION => (well_known::REMOVAL, triple.object),
            well_known::REMOVAL => (well_known::ADDITION, triple.object),
            well_known::PRECEDING_CHANGE_SET => {
                return Some(Triple::new(*nodes.get(&triple.object)?, triple.predicate, node));
            }
            well_known::CHANGE_REASON => {
                let reason = format!("Undoes <{}>", dictionary.text(triple.subject));
                (well_known::CHANGE_REASON, dictionary.intern_string(&reason))
            }
            well_known::CREATED_DATE | well_known::CREATOR_NAME => return None,
            other => (other, triple.object),
        };
        Some(Triple::new(node, predicate, object))
    };
    chain.iter().filter_map(undo).collect()
}
