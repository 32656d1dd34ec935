//! Finds a term by its label or its code, for a cell that gives that in place of the term's name.

use super::cell_text::CellText;
use super::layout::TableRow;
use super::marks;
use crate::rdf::{Dictionary, Graph, Id, IdSet, Prefixes};
use crate::text::collapse_whitespace;
use rustc_hash::FxHashMap;
use unicode_normalization::UnicodeNormalization;

/// The terms that have each text, by the text in lower case. Each term comes with its own spelling.
type Index = FxHashMap<String, Vec<(Id, String)>>;

pub struct Lookup<'a> {
    /// Each subject of the sheet with its rows.
    described: &'a [(Id, Vec<TableRow<'a>>)],
    /// The last release, if its terms go on without having a row.
    kept: Option<&'a Graph>,
    prefixes: &'a Prefixes,
    /// An index for each pair of properties that has been asked for.
    indexes: FxHashMap<[Id; 2], Index>,
}

impl<'a> Lookup<'a> {
    pub fn new(
        described: &'a [(Id, Vec<TableRow<'a>>)],
        kept: Option<&'a Graph>,
        prefixes: &'a Prefixes,
    ) -> Self {
        Self { described, kept, prefixes, indexes: FxHashMap::default() }
    }

    /// Returns the terms that have a text as a value of either of the `properties`. Letter case counts
    /// only if some term has the very same spelling.
    pub fn terms_with(
        &mut self,
        dictionary: &Dictionary,
        properties: [Id; 2],
        text: &str,
    ) -> Vec<Id> {
        if !self.indexes.contains_key(&properties) {
            let index = self.index(dictionary, properties);
            self.indexes.insert(properties, index);
        }
        let text = tidied(text);
        let found =
            self.indexes[&properties].get(&text.to_lowercase()).map_or(&[][..], Vec::as_slice);
        let has_exact = found.iter().any(|(_, spelling)| *spelling == text);
        let fitting = found.iter().filter(|(_, spelling)| !has_exact || *spelling == text);
        let mut terms = Vec::from_iter(fitting.map(|&(term, _)| term));
        dictionary.sort(&mut terms);
        terms.dedup();
        terms
    }

    fn index(&self, dictionary: &Dictionary, properties: [Id; 2]) -> Index {
        let mut index = Index::default();
        let mut add = |term: Id, text: &str| {
            let text = tidied(text);
            index.entry(text.to_lowercase()).or_default().push((term, text));
        };
        let mut restated = IdSet::default();
        for (term, rows) in self.described {
            for TableRow { layout, row } in rows {
                let columns = layout.columns.iter();
                for column in
                    columns.filter(|it| it.properties.iter().any(|id| properties.contains(id)))
                {
                    let text = CellText::of(column.cell(row)).text;
                    let marked = marks::read(&text, &column.holds.kind, self.prefixes);
                    add(*term, marked.map_or(&text, |marked| marked.text));
                    restated.insert(*term);
                }
            }
        }
        for triple in self.kept.iter().flat_map(|last| last.iter()) {
            let is_kept = dictionary.is_iri(triple.subject) && !restated.contains(&triple.subject);
            if properties.contains(&triple.predicate) && is_kept {
                add(triple.subject, dictionary.text(triple.object));
            }
        }
        index
    }
}

fn tidied(text: &str) -> String {
    collapse_whitespace(text).nfc().collect()
}
