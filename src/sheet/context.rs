//! The facts about a vocabulary that are needed to read one of its spreadsheets.

use crate::hint::{Hint, HintWording};
use crate::model::Scope;
use crate::rdf::{Graph, Prefixes};

/// The facts about a vocabulary that are needed to read one of its spreadsheets, such as its
/// settings, its last release and its prefixes.
pub struct SheetContext<'a> {
    pub scope: &'a Scope<'a>,
    pub last: &'a Graph,
    pub prefixes: &'a Prefixes,
    /// Whether the sheet lists only the terms and the columns that change.
    pub merge: bool,
    /// The function that words the hints in errors and notes, for the command line or for the web.
    pub wording: HintWording,
}

impl<'a> SheetContext<'a> {
    /// Makes the context for a sheet that lists every term, and so is not a merge. Hints get their
    /// general wording, which names no flag or form field.
    pub fn new(scope: &'a Scope<'a>, last: &'a Graph, prefixes: &'a Prefixes) -> Self {
        Self { scope, last, prefixes, merge: false, wording: Hint::in_general }
    }
}
