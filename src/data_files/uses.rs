//! Counts the terms that a file uses, and decides which of them to replace.

use super::place::Place;
use super::recognise::{Mention, Mentioned, Recogniser};
use super::spellings::Spellings;
use crate::model::term_table::TermNumber;
use crate::rdf::Iri;
use crate::sheet::CurieMap;
use rustc_hash::{FxHashMap, FxHashSet};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

/// At most this many different unknown names are kept. Those are names that look like terms of a
/// list, but that the list does not have. Any further ones are only counted, so that memory does
/// not grow with the file.
const MOST_UNKNOWN_NAMES: usize = 1000;

/// The uses of terms that have been found so far in one data file.
///
/// The reader of each format gives every [`Mention`] to [`Self::record`]. If that returns a
/// successor, the reader writes it, or else says why it cannot with [`Self::leave`].
pub struct Uses<'a> {
    pub recogniser: &'a Recogniser<'a>,
    pub terms: FxHashMap<TermNumber, TermUses<'a>>,
    /// The names that look like terms of a list, but that the list does not have. The key is the
    /// list's index and the name.
    pub unknown: FxHashMap<(usize, String), Occurrences>,
    pub uses_of_more_unknown: usize,
    /// The deprecated terms that are mentioned inside sentences. Those mentions are reported, but
    /// never replaced.
    pub in_sentences: FxHashMap<TermNumber, Occurrences>,
    /// The lists whose namespace the file writes with `http` in place of `https`, or the other way
    /// round.
    pub with_other_scheme: FxHashSet<usize>,
    pub bare_names: Vec<BareNames>,
    pub notes: Vec<String>,
    /// The headers of the columns that the user wants left alone. Each maps to whether a column
    /// with that header has been found in the file yet.
    pub ignored_columns: FxHashMap<String, bool>,
    /// The prefixes that the file declares, if it is a table of mappings in the SSSOM format.
    pub curie_map: Option<CurieMap>,
    pub(super) spellings: Spellings,
}

pub struct Occurrences {
    pub count: usize,
    pub first: Place,
    /// The position of this term, or unknown name, when all are sorted by where they first appear
    /// in the file. It is counted from 0.
    pub order: usize,
}

pub struct TermUses<'a> {
    pub occurrences: Occurrences,
    /// The successor of the term, if the term is deprecated and has exactly one.
    pub successor: Option<&'a Iri>,
    /// How many uses are not replaced although the term has a successor. `obstacle` gives the
    /// reason for the first of them.
    pub left: usize,
    pub obstacle: Option<Obstacle>,
}

/// Why a deprecated term is not replaced.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub enum Obstacle {
    NoSuccessor,
    SeveralSuccessors,
    /// Another column has the successor already, or would get it too.
    DuplicateColumn,
    /// The file's encoding or its separator rules out a character of the successor.
    CannotBeWritten,
    /// The file itself says that the term is deprecated, or links it to its successor. So it means the
    /// old term.
    DescribedAsDeprecated,
    /// The file has the term's own description, which is not true of its successor.
    OwnDescription,
}

/// Columns whose headers or values were taken for the names of one vocabulary's terms.
#[derive(Debug, Clone, Serialize, Deserialize, JsonSchema)]
pub struct BareNames {
    pub vocabulary: String,
    pub found_in: TablePart,
    pub columns: Vec<Place>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub enum TablePart {
    Headers,
    Values,
}

impl<'a> Uses<'a> {
    pub fn new(recogniser: &'a Recogniser<'a>) -> Self {
        Self {
            recogniser,
            terms: FxHashMap::default(),
            unknown: FxHashMap::default(),
            uses_of_more_unknown: 0,
            in_sentences: FxHashMap::default(),
            with_other_scheme: FxHashSet::default(),
            bare_names: Vec::new(),
            notes: Vec::new(),
            ignored_columns: FxHashMap::default(),
            curie_map: None,
            spellings: Spellings::default(),
        }
    }

    /// Returns an empty `Uses` for the second pass over a file, which writes the output. That pass
    /// records each use again, so it would double the counts if it were given `self`.
    pub fn for_writing(&self) -> Self {
        Self { curie_map: self.curie_map.clone(), ..Self::new(self.recogniser) }
    }

    /// Returns whether the user wants the column with this header left alone. If so, it also
    /// records that the file has such a column.
    pub fn ignores(&mut self, header: &str) -> bool {
        let Some(is_met) = self.ignored_columns.get_mut(header) else { return false };
        *is_met = true;
        true
    }

    /// Counts one use of a term or of an unknown name. Returns the term's successor, if the term is
    /// deprecated and has exactly one.
    pub fn record(&mut self, mention: &Mention, place: impl FnOnce() -> Place) -> Option<&'a Iri> {
        if mention.has_other_scheme {
            self.with_other_scheme.insert(mention.list);
        }
        let term = match &mention.named {
            Mentioned::Term(term) => *term,
            Mentioned::Unknown(name) => {
                let key = (mention.list, name.clone());
                let order = self.unknown.len();
                if order < MOST_UNKNOWN_NAMES || self.unknown.contains_key(&key) {
                    self.unknown.entry(key).or_insert_with(|| none_yet(place(), order)).count += 1;
                } else {
                    self.uses_of_more_unknown += 1;
                }
                return None;
            }
        };
        let order = self.terms.len();
        let recogniser = self.recogniser;
        let uses = self.terms.entry(term).or_insert_with(|| TermUses {
            occurrences: none_yet(place(), order),
            successor: recogniser.table.only_successor(term),
            left: 0,
            obstacle: None,
        });
        uses.occurrences.count += 1;
        uses.successor
    }

    /// Records the old and the new text of a replaced term, so that the migrated file can be
    /// verified afterwards.
    pub fn note_spelling(&mut self, mention: &Mention, old: &str, new: &str) {
        if let Some(term) = mention.term() {
            self.spellings.add(term, old, new);
        }
    }

    /// Records that a use is not replaced, although [`Self::record`] returned a successor for it.
    pub fn leave(&mut self, mention: &Mention, obstacle: Obstacle) {
        if let Some(uses) = mention.term().and_then(|term| self.terms.get_mut(&term)) {
            uses.left += 1;
            uses.obstacle.get_or_insert(obstacle);
        }
    }

    pub fn record_in_sentence(&mut self, mention: &Mention, place: impl FnOnce() -> Place) {
        let is_retired = |&term: &_| !self.recogniser.table.is_in_use(term);
        if let Some(term) = mention.term().filter(is_retired) {
            let order = self.in_sentences.len();
            self.in_sentences.entry(term).or_insert_with(|| none_yet(place(), order)).count += 1;
        }
    }

    /// Returns how many occurrences of deprecated terms are replaced in the whole file.
    pub fn replaced(&self) -> usize {
        self.terms.values().map(TermUses::replaced).sum()
    }
}

impl TermUses<'_> {
    pub fn replaced(&self) -> usize {
        self.successor.map_or(0, |_| self.occurrences.count - self.left)
    }
}

fn none_yet(first: Place, order: usize) -> Occurrences {
    Occurrences { count: 0, first, order }
}
