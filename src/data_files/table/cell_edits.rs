//! The second pass over a table. It counts the terms in each cell, and says what to change there.

use super::survey::is_placeholder;
use super::{Table, shortened};
use crate::data_files::cell;
use crate::data_files::edit::Edit;
use crate::data_files::recognise::{Mention, Named};
use crate::data_files::uses::{Obstacle, Uses};
use std::ops::Range;

impl Table<'_> {
    /// Whether a cell is worth a closer look. Most are not, and this tells so quickly.
    #[inline]
    pub fn may_have_terms(&self, row: usize, column: usize, text: &str) -> bool {
        row == self.header_row
            || self.lists_of_names.get(column).is_some_and(Option::is_some)
            || memchr::memchr2(b':', b'_', text.as_bytes()).is_some()
    }

    /// Counts the terms in a cell, and returns the edits that bring them up to date. Rows are
    /// counted from 1, and columns from 0.
    pub fn edits(&self, row: usize, column: usize, text: &str, uses: &mut Uses<'_>) -> Vec<Edit> {
        let mut cell = CellReader { table: self, row, column, text, uses, edits: Vec::new() };
        match self.header_terms.get(&column).filter(|_| row == self.header_row) {
            Some(header) => cell.take(cell::trimmed(text), &header.mention, header.would_collide),
            None if self.may_have_terms(row, column, text) => cell.read(),
            None => {}
        }
        cell.edits
    }

    /// Notes the deprecated terms in a text that belongs to a cell but is never changed.
    pub fn note_mentions(&self, row: usize, column: usize, text: &str, uses: &mut Uses<'_>) {
        let mut cell = CellReader { table: self, row, column, text, uses, edits: Vec::new() };
        for word in cell::identifiers(text).words {
            cell.read_word(word, false);
        }
    }
}

struct CellReader<'c, 't, 'u> {
    table: &'c Table<'t>,
    row: usize,
    column: usize,
    text: &'c str,
    uses: &'c mut Uses<'u>,
    edits: Vec<Edit>,
}

impl CellReader<'_, '_, '_> {
    fn read(&mut self) {
        let (text, whole) = (self.text, cell::trimmed(self.text));
        let value = &text[whole.clone()];
        let mention = self.uses.recogniser.identifier(value).or_else(|| self.bare_name(value));
        if mention.as_ref().and_then(Mention::term).is_some() || cell::is_one_piece(value) {
            return mention.iter().for_each(|mention| self.take(whole.clone(), mention, false));
        }
        let cell::Identifiers { mut words, are_values } = cell::identifiers(text);
        words.retain(|word| self.read_word(word.clone(), are_values));
        if self.list_of_names().is_none() {
            return;
        }
        for value in cell::values(text) {
            let next_word = words.get(words.partition_point(|word| word.start < value.start));
            if next_word.is_none_or(|word| word.start >= value.end)
                && let Some(mention) = self.bare_name(&text[value.clone()])
            {
                self.take(value, &mention, false);
            }
        }
    }

    /// Counts the identifier that a word is, or else those among its parts. Returns whether it found
    /// any. They are replaced only if the word is a value, and not part of a sentence.
    fn read_word(&mut self, word: Range<usize>, is_value: bool) -> bool {
        let (text, recogniser) = (self.text, self.uses.recogniser);
        let find =
            |range: Range<usize>| Some((recogniser.identifier(&text[range.clone()])?, range));
        let whole = find(word.clone());
        let (mut found, mut is_value) = (Vec::new(), is_value);
        if whole.as_ref().is_none_or(|(mention, _)| mention.term().is_none()) {
            found.extend(
                cell::parts(text, word.clone()).filter(|part| *part != word).filter_map(find),
            );
            let joins = !found.is_empty() && cell::joins_identifiers(&text[word]);
            // An unknown IRI of a known namespace is reported as a whole.
            found.retain(|(mention, _)| joins || whole.is_none() && mention.term().is_some());
            is_value &= joins || found.is_empty();
        }
        if found.is_empty() {
            found.extend(whole);
        }
        for (mention, range) in &found {
            match is_value {
                true => self.take(range.clone(), mention, false),
                false => self
                    .uses
                    .record_in_sentence(mention, || self.table.place(self.row, self.column)),
            }
        }
        !found.is_empty()
    }

    fn list_of_names(&self) -> Option<usize> {
        let list = self.table.lists_of_names.get(self.column).copied().flatten();
        list.filter(|_| self.row >= self.table.header_row)
    }

    fn bare_name(&self, name: &str) -> Option<Mention> {
        let list = self.list_of_names()?;
        if let Some(term) = self.uses.recogniser.name_in(list, name) {
            return Some(Mention::bare(list, Named::Term(term)));
        }
        // A table may have no headers, so its first row may hold a name. Other text there is no
        // unknown name.
        let is_unknown = self.row > self.table.header_row
            && !name.is_empty()
            && !is_placeholder(name)
            && !name.contains(':');
        is_unknown.then(|| Mention::bare(list, Named::Unknown(shortened(name))))
    }

    /// Counts a term, and replaces it if it can be.
    fn take(&mut self, range: Range<usize>, mention: &Mention, would_collide: bool) {
        let place = || self.table.place(self.row, self.column);
        let Some(successor) = self.uses.record(mention, place) else { return };
        let text = self.uses.recogniser.respell(&self.text[range.clone()], mention, successor);
        match (would_collide, (self.table.can_hold)(&text)) {
            (true, _) => self.uses.leave(mention, Obstacle::DuplicateColumn),
            (_, false) => self.uses.leave(mention, Obstacle::CannotBeWritten),
            _ => self.edits.push(Edit { range, text }),
        }
    }
}
