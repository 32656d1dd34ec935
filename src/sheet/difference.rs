//! The statements that a sheet removes from the last release, and those that it adds.

use crate::model::{Contents, Inventory};
use crate::rdf::{Dictionary, Graph, IdSet, Triple};

/// The statements that a sheet removes from the last release and adds to it. A statement that is in
/// both lists stays in the release.
#[derive(Default)]
pub struct SheetDifference {
    pub removed: Vec<Triple>,
    pub added: Vec<Triple>,
}

impl SheetDifference {
    /// Marks as removed every term of the `last` release that is missing from `in_sheet`, with all
    /// its statements and those of its blank nodes. This is for a sheet that lists every term, and
    /// not for a merge.
    pub fn leave_out_missing_terms(
        &mut self,
        dictionary: &Dictionary,
        last: &Graph,
        inventory: &Inventory,
        in_sheet: &IdSet,
    ) {
        let contents = Contents::of(dictionary, last);
        for (subject, _) in last.descriptions().filter(|&(id, _)| dictionary.is_iri(id)) {
            let description = contents.description(dictionary, subject);
            if inventory.is_term(subject) && !in_sheet.contains(&subject) {
                self.removed.extend(description.iter());
            } else {
                // The statements about the blank nodes of a subject that stays are added back. They
                // may have been marked as removed, if a removed term shares one of those blank
                // nodes.
                let of_blank_nodes =
                    description.iter().filter(|triple| dictionary.is_blank(triple.subject));
                self.added.extend(of_blank_nodes);
            }
        }
    }

    pub fn applied_to(self, last: &Graph) -> Graph {
        last.minus(&self.removed.into()).union(&self.added.into())
    }
}
