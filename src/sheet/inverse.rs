//! Reads the columns whose statements lead to a row's term, as `^skos:member` leads from a collection.

use super::kinds::ValueKind;
use super::layout::TableRow;
use super::rows::{InverseLinks, RowEditor};
use super::values::{Expected, PlacedCell};
use crate::rdf::{Graph, Id, Triple};
use rustc_hash::FxHashSet;

impl<'a> RowEditor<'a> {
    pub fn read_inverse_columns(&mut self, described: &[(Id, Vec<TableRow<'a>>)]) {
        let mut stated = Vec::new();
        let mut covered = FxHashSet::default();
        for (term, rows) in described {
            for &row in rows {
                for column in row.layout.columns.iter().filter(|column| column.is_inverse) {
                    let property = column.properties[0];
                    covered.insert((property, *term));
                    let subjects = self.subjects_in(PlacedCell::new(row, column), *term);
                    stated.extend(subjects.into_iter().map(|id| Triple::new(id, property, *term)));
                }
            }
        }
        if covered.is_empty() {
            return;
        }
        let stated = Graph::from(stated);
        let mut stale = self.context.last.minus(&stated);
        stale.retain(|triple| covered.contains(&(triple.predicate, triple.object)));
        self.inverse = InverseLinks { stated, stale };
    }

    /// Returns the subjects that a cell names. Each must be known already, because a mistyped name would
    /// otherwise become a term.
    fn subjects_in(&mut self, placed: PlacedCell<'a>, term: Id) -> Vec<Id> {
        let property = placed.column.properties[0];
        let expected =
            Expected { subject: term, property, kind: &ValueKind::Iri, stored: &[], others: &[] };
        let subjects = self.values.read(placed, expected).unwrap_or_else(|cause| {
            self.refuse(placed, &cause);
            Vec::new()
        });
        for &subject in &subjects {
            let scope = self.context.scope;
            let targets = &self.values.links.targets;
            let is_kept = self.context.merge && targets.is_own(subject);
            if scope.covers(self.values.dictionary, subject)
                && !is_kept
                && !targets.subjects.contains(&subject)
            {
                let name = targets.names.show(self.values.dictionary.text(subject));
                self.refuse(
                    placed,
                    &format!("{name} has no row; correct the name, or add a row for it"),
                );
            }
        }
        subjects
    }
}
