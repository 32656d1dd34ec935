//! Guesses what a column means whose header the reader does not know.

use super::read_column::ReadColumn;
use super::sheets::{Chosen, NamedTable};
use super::{cells, statuses, words};
use crate::rdf::{Prefixes, last_segment};
use crate::sheet::grid::SheetRow;
use crate::sheet::header_row::is_prefixed_name;
use crate::sheet::kinds::ValueKind;
use crate::sheet::languages;
use crate::sheet::names::is_placeholder;
use rustc_hash::FxHashMap;

/// A column with an unknown header, and what there is to judge it by.
pub struct Evidence<'a> {
    pub named: NamedTable<'a>,
    pub position: usize,
    pub cells: &'a [&'a str],
    pub reading: &'a words::Reading,
    /// The table's columns that have a meaning already.
    pub others: &'a [ReadColumn<'a>],
}

impl<'a> Evidence<'a> {
    /// Returns the property or the keyword that the column suggests.
    pub fn meaning(&self, chosen: &Chosen<'_>, prefixes: &Prefixes) -> Option<&'a str> {
        let header = self.named.table.header_row().cell(self.position).text.as_str();
        // A CURIE that is unknown is misspelt, and xls2rdf reads no header but a CURIE.
        if is_prefixed_name(header) {
            return None;
        }
        let is_whole = self.reading.is_whole;
        let has_label = self.has("skos:prefLabel");
        Some(match self.reading.meaning {
            _ if chosen.is_for_xls2rdf() => "ignore",
            _ if words::is_language(header) && self.names_languages() => "language",
            Some(meaning) if is_whole && !["label", "definition"].contains(&meaning) => meaning,
            _ if let Some(property) = self.caption_above() => property,
            _ if words::is_link(header) && self.cells.is_empty() => "rdfs:seeAlso",
            _ if words::is_link(header) && self.cells.iter().all(|cell| is_placeholder(cell)) => {
                "ignore"
            }
            Some("label") if self.repeats_labels() => "ignore",
            // Beside a column of parents, the levels only repeat the path to each term.
            _ if self.shows_levels(header) && self.has("skos:broader") => "ignore",
            _ if self.is_about_something_else(header) => return None,
            _ if words::is_status(header) || statuses::are_known(self.cells) => "vs:term_status",
            Some("label") if words::is_other_name(header) && has_label => "skos:altLabel",
            Some("label") if !has_label => "label",
            _ if self.repeats_names() => "ignore",
            Some("label") if is_whole => "skos:altLabel",
            Some("definition") if self.has("skos:definition") => "dcterms:description",
            // A term's own parent has a plainer header, so this column is about something else.
            Some("skos:broader") if self.has("skos:broader") => return None,
            Some(meaning) if meaning != "label" => meaning,
            _ if cells::are_links(self.cells, prefixes) && !self.names_own_terms() => {
                "rdfs:seeAlso"
            }
            _ if words::is_identifier(header) && cells::are_distinct(self.cells) => "skos:notation",
            _ if self.is_first_text() => "label",
            _ => return None,
        })
    }

    /// Whether another column gives a property, in this column's language if that is stated.
    fn has(&self, property: &str) -> bool {
        let is_in_language = |read: &&ReadColumn<'_>| match &self.reading.language {
            Some(language) => read.column.holds.kind == ValueKind::Text(language.to_lowercase()),
            None => true,
        };
        self.others.iter().filter(is_in_language).any(|read| read.is(property))
    }

    /// Whether the column describes another thing in the same row, as `Method name` does where the table has
    /// a `Method ID` but its terms are under `Variable ID`.
    fn is_about_something_else(&self, header: &str) -> bool {
        let row = self.named.table.header_row();
        let identified = |header: &str| {
            let words = words::of(header);
            (words.len() == 2 && words[1] == "id").then(|| words[0].clone())
        };
        let Some(own) = self.named.names.and_then(|names| identified(&row.cell(names).text)) else {
            return false;
        };
        let mut others = row.texts().filter_map(identified).filter(|other| *other != own);
        let words = words::of(header);
        let is_link = self.reading.meaning == Some("skos:broader") && self.names_own_terms();
        !is_link && others.any(|other| words.contains(&other))
    }

    /// Whether the column links terms to each other. What such a link means, only its author knows.
    fn names_own_terms(&self) -> bool {
        cells::Texts::from_iter(self.named.names()).count_among(self.cells) > 0
    }

    fn shows_levels(&self, header: &str) -> bool {
        let has_numbers = self.cells.iter().all(|cell| cell.parse::<u8>().is_ok());
        words::is_tier(header) || words::is_depth(header) && has_numbers && self.follows_parents()
    }

    /// Whether all the children of one parent have the same value in this column.
    fn follows_parents(&self) -> bool {
        let Some(parents) = self.others.iter().find(|read| read.is("skos:broader")) else {
            return false;
        };
        let mut values = FxHashMap::default();
        self.named.table.rows().iter().all(|row| {
            let parent = row.cell(parents.column.position).text.as_str();
            let value = row.cell(self.position).text.as_str();
            parent.is_empty() || *values.entry(parent).or_insert(value) == value
        })
    }

    fn names_languages(&self) -> bool {
        let is_language =
            |cell: &&&str| languages::shortened(cell).is_some() || languages::of_cell(cell).is_ok();
        self.cells.iter().filter(is_language).count() * 2 >= self.cells.len()
    }

    /// Whether each cell only repeats its row's name, or the end of that row's IRI.
    fn repeats_names(&self) -> bool {
        let repeats = |row: &SheetRow| {
            let name = self.named.names.map_or("", |names| row.cell(names).text.as_str());
            let text = &row.cell(self.position).text;
            text.is_empty() || last_segment(name).rsplit(':').next() == Some(text)
        };
        !self.cells.is_empty() && self.named.table.rows().iter().all(repeats)
    }

    /// Whether the column has the very cells of a column of labels that is in no other language.
    fn repeats_labels(&self) -> bool {
        let is_same = |read: &ReadColumn<'_>| {
            read.column.is_label() && !read.column.holds.is_explicit && read.cells == self.cells
        };
        !self.cells.is_empty() && self.others.iter().any(is_same)
    }

    /// If nothing else describes the terms, the column after their names usually has their labels.
    fn is_first_text(&self) -> bool {
        let has_words = |cell: &&str| cell.contains(char::is_alphabetic) && !cell.contains("://");
        self.named.names.is_some_and(|names| names + 1 == self.position)
            && !self.named.table.header_row().texts().any(words::describes_terms)
            && !self.cells.is_empty()
            && self.cells.iter().all(has_words)
            && cells::are_short(self.cells)
    }

    /// Returns the one property that a row above the header names for the column.
    fn caption_above(&self) -> Option<&'a str> {
        let table = self.named.table;
        let above = table.grid.rows[..table.header].iter().rev().take(2);
        let wide = above.filter(|row| row.texts().count() > 2);
        let mut captions = wide.map(|row| row.cell(self.position).text.as_str());
        captions.find(|text| is_prefixed_name(text) && !text.contains([',', ' ', '\n']))
    }
}
