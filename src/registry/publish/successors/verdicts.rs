//! Judges each row of a successor table against one release, or against one move.

use crate::model::retiring::{TermsInUse, is_in_use};
use crate::model::{Inventory, ScopedRelease};
use crate::rdf::well_known::IS_REPLACED_BY;
use crate::rdf::{Dictionary, Iri, Prefixes};
use crate::settings::Successors;
use crate::sheet::{SuccessorRow, SuccessorTable};
use crate::text::nearest;
use rustc_hash::FxHashMap;
use std::cell::OnceCell;
use unicode_normalization::UnicodeNormalization;

/// What one release makes of one row of a successor table. A table can be tried on several
/// releases, and the verdict that is declared last here then counts.
#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord)]
pub enum RowVerdict {
    /// A cell names no term at all. The text says why.
    Unreadable(String),
    /// The old term is not one of the vocabulary's terms.
    Unknown,
    /// The old term is nearly one that is retired. The text says which.
    Misspelt(String),
    /// The release still has the old term in use.
    InUse,
    /// The row would fit if its old and its new term were exchanged.
    Swapped,
    /// The successor is in the vocabulary's namespace, but is no term. The text says which it is.
    NoSuchSuccessor(String),
    /// The row says that a term keeps its IRI, so there is nothing to do.
    Unchanged,
    /// The row is applied, but its successor is in another namespace and so has not been checked.
    AppliedUnchecked,
    Applied,
}

/// The two releases between which terms are retired. In a move, they belong to two vocabularies.
pub struct Transition<'a> {
    pub old: ScopedRelease<'a>,
    pub old_prefixes: &'a Prefixes,
    /// The new release as it was submitted, without the terms that it leaves out.
    pub new: ScopedRelease<'a>,
    pub new_prefixes: &'a Prefixes,
    pub in_use: TermsInUse,
}

/// What one release takes from a successor table.
#[derive(Default)]
pub struct Selection {
    pub successors: Successors,
    /// One verdict for each row of the table.
    pub verdicts: Vec<RowVerdict>,
}

impl Transition<'_> {
    pub fn select(&self, dictionary: &Dictionary, table: &SuccessorTable) -> Selection {
        let judge = Judge {
            dictionary,
            transition: self,
            old_terms: self.old.scope.inventory(dictionary, self.old.plain),
            new_terms: self.new.scope.inventory(dictionary, self.new.plain),
            read_old: &table.reader(dictionary, self.old, self.old_prefixes),
            read_new: &table.reader(dictionary, self.new, self.new_prefixes),
            by_spelling: OnceCell::new(),
        };
        let mut selection = Selection::default();
        for row in &table.rows {
            let verdict = judge.take(row, &mut selection.successors);
            selection.verdicts.push(verdict.unwrap_or_else(RowVerdict::Unreadable));
        }
        selection
    }
}

type CellReader<'a> = &'a dyn Fn(&str) -> Result<Iri, String>;

struct Judge<'a> {
    dictionary: &'a Dictionary,
    transition: &'a Transition<'a>,
    old_terms: Inventory,
    new_terms: Inventory,
    read_old: CellReader<'a>,
    read_new: CellReader<'a>,
    /// The retired terms by their [`folded`] IRIs. It is made only if a row needs it.
    by_spelling: OnceCell<FxHashMap<String, Iri>>,
}

impl Judge<'_> {
    /// Judges a row, and adds it to `successors` if it applies.
    fn take(&self, row: &SuccessorRow, successors: &mut Successors) -> Result<RowVerdict, String> {
        let old = (self.read_old)(&row.old);
        if !old.as_ref().is_ok_and(|old| self.is_retired(old)) && self.fits_swapped(row) {
            return Ok(if self.was_applied(row) { RowVerdict::InUse } else { RowVerdict::Swapped });
        }
        let old = old?;
        if !self.is_among(&self.old_terms, &old) {
            return Ok(self.of_unknown(&old));
        }
        let new = row.new.as_deref().map(self.read_new).transpose();
        if matches!(&new, Ok(Some(new)) if *new == old && self.is_among(&self.new_terms, new)) {
            return Ok(RowVerdict::Unchanged);
        }
        if !self.is_retired(&old) {
            return Ok(RowVerdict::InUse);
        }
        let verdict = match &new {
            Ok(Some(new)) => self.of_successor(&old, new),
            Ok(None) => RowVerdict::Applied,
            Err(cause) => return Ok(RowVerdict::NoSuchSuccessor(cause.clone())),
        };
        if verdict >= RowVerdict::AppliedUnchecked {
            successors.entry(old).or_default().extend(new?);
        }
        Ok(verdict)
    }

    /// Judges a row whose `old` term is none. If it differs from a retired term only in letter case or
    /// punctuation, passing over the row would lose one of that term's successors.
    fn of_unknown(&self, old: &Iri) -> RowVerdict {
        let by_spelling = self.by_spelling.get_or_init(|| {
            let terms = self.old_terms.terms.iter().map(|&term| self.dictionary.iri(term));
            terms.filter(|term| self.is_retired(term)).map(|term| (folded(&term), term)).collect()
        });
        match by_spelling.get(&folded(old)) {
            Some(near) => {
                RowVerdict::Misspelt(format!("<{old}> is no term; did you mean <{near}>?"))
            }
            None => RowVerdict::Unknown,
        }
    }

    fn is_among(&self, terms: &Inventory, iri: &Iri) -> bool {
        self.dictionary.find_iri(iri).is_some_and(|id| terms.is_term(id))
    }

    fn is_move(&self) -> bool {
        self.transition.old.scope.list != self.transition.new.scope.list
    }

    /// Whether an IRI is an old term that the table may give a successor.
    fn is_retired(&self, iri: &Iri) -> bool {
        let Transition { new, in_use, .. } = self.transition;
        let may_retire =
            |id| *in_use == TermsInUse::Retired || !is_in_use(self.dictionary, *new, id);
        self.is_among(&self.old_terms, iri) && self.dictionary.find_iri(iri).is_some_and(may_retire)
    }

    /// Whether the old release has the row's link already. The row then only looks swapped because
    /// the new release takes back a rename.
    fn was_applied(&self, row: &SuccessorRow) -> bool {
        let Some(new) = &row.new else { return false };
        let (Ok(old), Ok(new)) = ((self.read_old)(&row.old), (self.read_old)(new)) else {
            return false;
        };
        let ids = self.dictionary.find_iri(&old).zip(self.dictionary.find_iri(&new));
        ids.is_some_and(|(old, new)| self.transition.old.plain.about(old).has(IS_REPLACED_BY, new))
    }

    fn fits_swapped(&self, row: &SuccessorRow) -> bool {
        let Some(second) = &row.new else { return false };
        (self.read_old)(second).is_ok_and(|old| self.is_retired(&old))
            && (self.read_new)(&row.old).is_ok_and(|new| self.is_among(&self.new_terms, &new))
    }

    fn of_successor(&self, old: &Iri, new: &Iri) -> RowVerdict {
        // A term that the release leaves out is kept as deprecated, so it still exists.
        let is_kept = !self.is_move() && new != old && self.is_among(&self.old_terms, new);
        if is_kept || self.is_among(&self.new_terms, new) {
            return RowVerdict::Applied;
        }
        let namespace = &self.transition.new.scope.settings.namespace;
        let old_namespace = &self.transition.old.scope.settings.namespace;
        let in_other_scheme = match new.strip_prefix("https:") {
            Some(rest) => format!("http:{rest}"),
            None => new.replacen("http:", "https:", 1),
        };
        let own_name = namespace.name_of(new).or(old_namespace.name_of(new));
        let Some(name) = own_name.or(namespace.name_of(&in_other_scheme)) else {
            return RowVerdict::AppliedUnchecked;
        };
        let names = self.new_terms.terms.iter();
        let names = names.filter_map(|&term| namespace.name_of(self.dictionary.text(term)));
        let remedy = match nearest(name, names).first() {
            Some(near) => format!("did you mean {near}?"),
            None => "add that term, correct the name, or leave the cell empty".to_owned(),
        };
        RowVerdict::NoSuchSuccessor(format!(
            "the successor <{new}> is no term of the release; {remedy}"
        ))
    }
}

/// Returns only the letters and the digits of an IRI, in lower case and without accents.
fn folded(iri: &str) -> String {
    iri.nfkd().filter(|c| c.is_alphanumeric()).flat_map(char::to_lowercase).collect()
}
