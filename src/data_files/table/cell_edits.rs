//! Counts the terms in each cell of a table, and works out the edits that replace the deprecated
//! ones. This is the second pass over the table, after its headers and its columns of terms have
//! been found.

use super::headers::HeaderTerm;
use super::survey::is_placeholder;
use super::{TableReading, shortened};
use crate::data_files::cell;
use crate::data_files::edit::{self, Edit};
use crate::data_files::recognise::{Form, Mention, Mentioned, Recogniser, is_ordinary_word};
use crate::data_files::uses::{Obstacle, Uses};
use rustc_hash::FxHashMap;
use std::ops::Range;

/// The most cell texts whose results are cached, so that memory does not grow with the file.
const MOST_REMEMBERED: usize = 20_000;
const LONGEST_REMEMBERED: usize = 200;

/// A cache of the cells whose whole text is one term. A column usually repeats a few terms many
/// times, so each such text is analysed only once for each column.
#[derive(Default)]
pub(super) struct ReadCells {
    /// For each column, a map from a cached cell text to its index in `terms`.
    positions: Vec<FxHashMap<Box<str>, usize>>,
    /// For each cached cell text, the term that it names and the edits that replace it, if any.
    terms: Vec<(Mention, Vec<Edit>)>,
    /// The edits of the cell that was read last.
    last: Vec<Edit>,
}

impl ReadCells {
    fn remember(&mut self, column: usize, text: &str, mention: Mention) {
        if self.terms.len() < MOST_REMEMBERED && text.len() <= LONGEST_REMEMBERED {
            self.positions.resize_with(self.positions.len().max(column + 1), Default::default);
            self.positions[column].insert(text.into(), self.terms.len());
            self.terms.push((mention, self.last.clone()));
        }
    }
}

impl TableReading<'_> {
    /// Records in `uses` the terms in a cell, and returns the edits that replace the deprecated
    /// ones, sorted by position. Rows are counted from 1, and columns from 0.
    #[inline]
    pub fn edits(&mut self, row: usize, column: usize, text: &str, uses: &mut Uses<'_>) -> &[Edit] {
        let known = self.read_cells.positions.get(column).and_then(|texts| texts.get(text));
        if let Some(&position) = known
            && row > self.header_row
            && !self.is_kept_header(row, column)
        {
            let (mention, edits) = &self.read_cells.terms[position];
            uses.record(mention, || self.place(row, column));
            return edits;
        }
        let may_have_terms = row == self.header_row
            || self.lists_of_names.get(column).is_some_and(Option::is_some)
            || uses.recogniser.screen.may_have_an_identifier(text);
        if may_have_terms && !self.ignored_columns.contains(&column) {
            self.read_cell(row, column, text, uses)
        } else {
            &[]
        }
    }

    /// Returns a cell's text with its deprecated terms replaced, without recording them for the
    /// report.
    pub fn preview(
        &self,
        row: usize,
        column: usize,
        text: &str,
        recogniser: &Recogniser<'_>,
    ) -> String {
        if self.ignored_columns.contains(&column) {
            return text.to_owned();
        }
        let uncounted = &mut Uses::new(recogniser);
        let mut cell = CellReader::new(self, row, column, text, uncounted);
        cell.read_header_or_value();
        edit::apply(text, &cell.edits)
    }

    fn read_cell(&mut self, row: usize, column: usize, text: &str, uses: &mut Uses<'_>) -> &[Edit] {
        let mut cell = CellReader::new(self, row, column, text, uses);
        let only_term = cell.read_header_or_value();
        self.read_cells.last = cell.edits;
        self.read_cells.last.sort_by_key(|edit| edit.range.start);
        if let Some(mention) = only_term {
            self.read_cells.remember(column, text, mention);
        }
        &self.read_cells.last
    }

    /// Reports the deprecated terms in a text that belongs to a cell but is never changed, such as
    /// the cell's comment, link or formula.
    pub fn note_mentions(&self, row: usize, column: usize, text: &str, uses: &mut Uses<'_>) {
        let mut cell = CellReader::new(self, row, column, text, uses);
        for word in cell::identifiers(text).words {
            cell.read_word(word, WordContext::Sentence);
        }
    }
}

/// Where a word stands in its cell, which decides whether a deprecated term in it is replaced.
#[derive(Clone, Copy)]
enum WordContext {
    /// The word is one of the cell's values, so the term is replaced.
    Value,
    /// The word is part of a sentence, whose author may well mean the deprecated term and not its
    /// successor. So the term is reported but not replaced.
    Sentence,
}

struct CellReader<'c, 't, 'u> {
    table: &'c TableReading<'t>,
    row: usize,
    column: usize,
    text: &'c str,
    uses: &'c mut Uses<'u>,
    edits: Vec<Edit>,
    /// Whether a term in the cell has a successor but could not be replaced.
    has_obstacle: bool,
}

impl<'c, 't, 'u> CellReader<'c, 't, 'u> {
    fn new(
        table: &'c TableReading<'t>,
        row: usize,
        column: usize,
        text: &'c str,
        uses: &'c mut Uses<'u>,
    ) -> Self {
        Self { table, row, column, text, uses, edits: Vec::new(), has_obstacle: false }
    }

    /// Counts the cell's terms and collects the edits that replace them. Returns its term if the
    /// result can be cached for equal cells of the column. That is so if the cell is below the
    /// headers, its whole text is one term, and nothing kept that term from being replaced.
    fn read_header_or_value(&mut self) -> Option<Mention> {
        let table = self.table;
        if self.row == table.header_row
            && let Some(header) = table.header_terms.get(&self.column)
        {
            self.read_header(header);
            return None;
        }
        let only_term = self.read()?;
        let can_be_remembered = self.row > table.header_row && !self.has_obstacle;
        can_be_remembered.then_some(only_term)
    }

    fn read_header(&mut self, header: &HeaderTerm) {
        if header.would_collide {
            return self.leave_colliding_header(&header.mention);
        }
        let whole = cell::trimmed(self.text);
        let range = match &header.part {
            Some(part) => whole.start + part.start..whole.start + part.end,
            None => whole,
        };
        self.take(range, &header.mention);
    }

    /// Counts the cell's terms and collects the edits that replace them. Returns the term if the
    /// cell's whole text is one term.
    fn read(&mut self) -> Option<Mention> {
        let whole = cell::trimmed(self.text);
        let value = &self.text[whole.clone()];
        // If this cell is a column header and a plain word, such as `type`, then `headers::read`
        // has already decided that it is not a term. So it is not looked up again, even if the
        // cells below it hold the names of terms.
        if self.row == self.table.header_row && is_ordinary_word(value) {
            return None;
        }
        let mention = self.uses.recogniser.identifier(value).or_else(|| self.bare_name(value));
        if mention.as_ref().and_then(Mention::term).is_none() && !cell::is_one_piece(value) {
            self.read_several();
            return None;
        }
        self.take(whole, mention.as_ref()?);
        mention.filter(|mention| mention.term().is_some())
    }

    /// Counts the terms in a cell that may hold several values or a sentence, and collects the
    /// edits for those that are values.
    fn read_several(&mut self) {
        let text = self.text;
        let cell::CellIdentifiers { mut words, are_values } = cell::identifiers(text);
        let context = if are_values { WordContext::Value } else { WordContext::Sentence };
        words.retain(|word| self.read_word(word.clone(), context));
        if self.list_of_names().is_none() {
            return;
        }
        for value in cell::values(text) {
            let next_word = words.get(words.partition_point(|word| word.start < value.start));
            if next_word.is_none_or(|word| word.start >= value.end)
                && let Some(mention) = self.bare_name(&text[value.clone()])
            {
                self.take(value, &mention);
            }
        }
    }

    /// Counts the term that a word of the cell names, or else the terms that its parts name, as in
    /// `A:1^B:2`. Returns whether it found any. Deprecated terms are replaced only if `context`
    /// says that the word is one of the cell's values, and not part of a sentence.
    fn read_word(&mut self, word: Range<usize>, mut context: WordContext) -> bool {
        let text = self.text;
        let recogniser = self.uses.recogniser;
        let find =
            |range: Range<usize>| Some((recogniser.identifier(&text[range.clone()])?, range));
        let whole = find(word.clone());
        let mut found = Vec::new();
        if whole.as_ref().is_none_or(|(mention, _)| mention.term().is_none()) {
            found.extend(
                cell::parts(text, word.clone()).filter(|part| *part != word).filter_map(find),
            );
            let joins = !found.is_empty() && cell::joins_identifiers(&text[word]);
            // `found` has the matches for the parts of the word, which was split at characters such
            // as `^` and `/`. If the word just joins identifiers, as `A:1^B:2` does, all are kept.
            // Otherwise the word is taken for a URL, and a part is kept only if it is a known term
            // and the URL is outside every known namespace. A URL inside such a namespace is
            // reported whole, as an unknown term.
            found.retain(|(mention, _)| joins || whole.is_none() && mention.term().is_some());
            if !joins && !found.is_empty() {
                // The terms are inside a URL, which would break if they were replaced. So they are
                // only reported, like terms in a sentence.
                context = WordContext::Sentence;
            }
        }
        if found.is_empty() {
            found.extend(whole);
        }
        for (mention, range) in &found {
            match context {
                WordContext::Value => self.take(range.clone(), mention),
                WordContext::Sentence => {
                    let place = || self.table.place(self.row, self.column);
                    self.uses.record_in_sentence(mention, place);
                }
            }
        }
        !found.is_empty()
    }

    fn list_of_names(&self) -> Option<usize> {
        if self.row < self.table.header_row {
            return None;
        }
        self.table.lists_of_names.get(self.column).copied().flatten()
    }

    fn bare_name(&self, name: &str) -> Option<Mention> {
        let list = self.list_of_names()?;
        if let Some(term) = self.uses.recogniser.name_in(list, name) {
            return Some(Mention::bare(list, Mentioned::Term(term)));
        }
        // The text is not the name of any term in this column's list. It is reported as unknown
        // only below the header row. In the header row, such a text is probably just a header. Real
        // names of terms do count in that row, because the table may have no headers.
        let is_unknown = self.row > self.table.header_row
            && !name.is_empty()
            && !is_placeholder(name)
            && !name.contains(':');
        is_unknown.then(|| Mention::bare(list, Mentioned::Unknown(shortened(name))))
    }

    /// Counts the term at `range` in the cell. If the term has a successor that can be written in
    /// this cell, also adds the edit that replaces it.
    fn take(&mut self, range: Range<usize>, mention: &Mention) {
        if self.table.is_kept_header(self.row, self.column) {
            return self.leave_colliding_header(mention);
        }
        let place = || self.table.place(self.row, self.column);
        let Some(successor) = self.uses.record(mention, place) else { return };
        let old = &self.text[range.clone()];
        let mut text = self.uses.recogniser.respell(old, mention, successor);
        let curie_map = if mention.form == Form::Iri { None } else { self.uses.curie_map.as_mut() };
        if let Some(curie_map) = &curie_map {
            text = curie_map.curie(successor, &text);
        }
        if !(self.table.can_hold)(&text) {
            return self.leave(mention, Obstacle::CannotBeWritten);
        }
        if let Some(curie_map) = curie_map {
            curie_map.declare(&text, successor, old);
        }
        self.uses.note_spelling(mention, old, &text);
        self.edits.push(Edit { range, text });
    }

    /// Counts the term in a column's header, but does not replace it. This is for a header whose
    /// replacement would give two columns the same header.
    fn leave_colliding_header(&mut self, mention: &Mention) {
        let place = || self.table.place(self.row, self.column);
        if self.uses.record(mention, place).is_some() {
            self.leave(mention, Obstacle::DuplicateColumn);
        }
    }

    fn leave(&mut self, mention: &Mention, obstacle: Obstacle) {
        self.uses.leave(mention, obstacle);
        self.has_obstacle = true;
    }
}
