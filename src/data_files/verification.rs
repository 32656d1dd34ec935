//! Verifies a migrated file. The file is read again, and is given to the user only if it differs
//! from its input in exactly the ways that the report says.
//!
//! Each format reads the two files side by side, and gives their texts to a [`FileComparison`]. The
//! comparison knows nothing of how the edits were planned. It knows only which terms the report
//! calls replaced, how they are spelt, how often they occur, and where each occurs first.

use super::recognise::letters_and_digits;
use super::spellings::Respelling;
use super::{Place, Uses};
use crate::model::term_table::TermNumber;
use crate::read::ReadError;
use crate::text::{counted, on_one_line};
use rustc_hash::FxHashMap;
use std::io;

/// What is wrong with a migrated file, worded as a clause that completes an error message.
#[derive(Debug)]
pub struct Discrepancy(pub String);

pub type Verdict = Result<(), Discrepancy>;

/// Matches each difference between a file and its migrated copy to a replaced term, and counts the
/// replacements.
pub struct FileComparison<'c, 'a> {
    uses: &'c Uses<'a>,
    /// The length in bytes of the longest text that was replaced, or that was written as a
    /// replacement.
    longest: usize,
    replaced: FxHashMap<TermNumber, FoundReplacements>,
    /// How many of the replacements in the report have not yet been found in the migrated file.
    missing: usize,
}

struct FoundReplacements {
    count: usize,
    first: Place,
}

impl From<ReadError> for Discrepancy {
    fn from(error: ReadError) -> Self {
        Self(format!("it cannot be read again ({error})"))
    }
}

impl From<io::Error> for Discrepancy {
    fn from(error: io::Error) -> Self {
        Self(format!("it cannot be read again ({error})"))
    }
}

impl Discrepancy {
    pub fn at(place: &Place) -> Self {
        Self(format!("it has a change that the report does not give, at {place}"))
    }

    pub fn at_or_after(place: &Place) -> Self {
        Self(format!("it has a change that the report does not give, at or after {place}"))
    }

    pub fn in_part(path: &str) -> Self {
        Self::at(&Place { part: Some(path.to_owned()), ..Place::default() })
    }
}

impl<'c, 'a> FileComparison<'c, 'a> {
    /// Starts a comparison of a file with its migrated copy. It first checks that each text which
    /// `uses` records as replaced really stands for its term: the text must be the term's IRI,
    /// CURIE or OBO id (such as `GO:0008150`), or end in the term's name. Fails if one does not.
    pub fn new(uses: &'c Uses<'a>) -> Result<Self, Discrepancy> {
        let recogniser = uses.recogniser;
        let mut longest = 0;
        for (old, Respelling { term, new }) in uses.spellings.iter() {
            let name = letters_and_digits(recogniser.table.name(*term));
            let is_identifier =
                recogniser.identifier(old).and_then(|found| found.term()) == Some(*term);
            if !is_identifier && !letters_and_digits(old).ends_with(&name) {
                let term = recogniser.short_form(&recogniser.table.term(*term).iri);
                return Err(Discrepancy(format!("\"{}\" was taken for {term}", on_one_line(old))));
            }
            longest = longest.max(old.len()).max(new.len());
        }
        Ok(Self { uses, longest, replaced: FxHashMap::default(), missing: uses.replaced() })
    }

    /// Whether all the reported replacements have been found. The rest of the two files must then
    /// be identical.
    pub fn has_found_all(&self) -> bool {
        self.missing == 0
    }

    /// Compares a text of the input with the text that the migrated file has in its place. Fails
    /// unless the two differ only in replaced terms.
    pub fn texts(&mut self, mut old: &str, mut new: &str, place: impl Fn() -> Place) -> Verdict {
        while old != new {
            let (respelling, old_end, new_end) =
                self.first_replacement(old, new).ok_or_else(|| Discrepancy::at(&place()))?;
            let replaced = self.replaced.entry(respelling.term);
            replaced.or_insert_with(|| FoundReplacements { count: 0, first: place() }).count += 1;
            self.missing = self.missing.saturating_sub(1);
            old = &old[old_end..];
            new = &new[new_end..];
        }
        Ok(())
    }

    /// Finds the replacement that explains the first difference between two texts. Returns it with
    /// the offset in each text at which it ends.
    fn first_replacement(&self, old: &str, new: &str) -> Option<(&'c Respelling, usize, usize)> {
        let spellings = &self.uses.spellings;
        if let Some(whole) = spellings.of(old).iter().find(|known| *known.new == *new) {
            return Some((whole, old.len(), new.len()));
        }
        let same = old.bytes().zip(new.bytes()).take_while(|(a, b)| a == b).count();
        let is_word_character = |c: char| c.is_alphanumeric();
        let starts = (same.saturating_sub(self.longest)..=same).filter(|&start| {
            old.is_char_boundary(start) && !old[..start].ends_with(is_word_character)
        });
        for start in starts {
            let ends = (start..=old.len().min(start + self.longest)).filter(|&end| {
                old.is_char_boundary(end) && !old[end..].starts_with(is_word_character)
            });
            for end in ends.rev() {
                let fits = |known: &&Respelling| new[start..].starts_with(&*known.new);
                if let Some(known) = spellings.of(&old[start..end]).iter().find(fits) {
                    let new_end = start + known.new.len();
                    if end.max(new_end) > same {
                        return Some((known, end, new_end));
                    }
                }
            }
        }
        None
    }

    /// Fails unless the number of replacements of each term, and the place of the first one, agree
    /// with the report.
    pub fn finish(self) -> Verdict {
        let recogniser = self.uses.recogniser;
        for (term, reported) in &self.uses.terms {
            let name = || recogniser.short_form(&recogniser.table.term(*term).iri);
            let found = self.replaced.get(term);
            let count = found.map_or(0, |found| found.count);
            if count != reported.replaced() {
                return Err(Discrepancy(format!(
                    "{} is replaced in {}, and not in {}",
                    name(),
                    counted(count, "place"),
                    reported.replaced()
                )));
            }
            // The report says where each term is first used. If every use was replaced, the first
            // replacement must be in that same place. This is checked only for cells of a table,
            // because other kinds of place are not exact enough to compare.
            let first = &reported.occurrences.first;
            if let Some(found) = found
                && reported.left == 0
                && first.row.is_some()
                && !first.is_same_cell(&found.first)
            {
                let cause =
                    format!("{} is first replaced at {}, and not at {first}", name(), found.first);
                return Err(Discrepancy(cause));
            }
        }
        Ok(())
    }
}
