//! What a sheet is read against.

use crate::hint::{Hint, HintWording};
use crate::model::Scope;
use crate::rdf::{Graph, Prefixes};

/// The vocabulary that a sheet is read against: its scope, its last release and its prefixes.
pub struct SheetContext<'a> {
    pub scope: &'a Scope<'a>,
    pub last: &'a Graph,
    pub prefixes: &'a Prefixes,
    /// Whether the sheet lists only the terms and the columns that change.
    pub merge: bool,
    /// How advice about the settings is worded.
    pub wording: HintWording,
}

impl<'a> SheetContext<'a> {
    /// Makes the context of a sheet that lists every term. Its advice is worded for any reader.
    pub fn new(scope: &'a Scope<'a>, last: &'a Graph, prefixes: &'a Prefixes) -> Self {
        Self { scope, last, prefixes, merge: false, wording: Hint::in_general }
    }
}
