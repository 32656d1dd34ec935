//! Triple patterns, and the orders in which their matches come.

use super::{Result, TermId, VersionNumber};
use std::iter::Peekable;

/// A subject, a predicate and an object to match. `None` matches anything.
pub type Pattern = [Option<TermId>; 3];

/// A triple with the versions in which it holds: from `since` up to but not including `until`.
#[derive(Debug, Clone, Copy)]
pub struct Span {
    pub triple: [TermId; 3],
    pub since: VersionNumber,
    pub until: Option<VersionNumber>,
}

impl Span {
    pub(super) fn holds_in(&self, version: VersionNumber) -> bool {
        self.since <= version && self.until.is_none_or(|until| version < until)
    }
}

/// Returns the triple that a scan will give next, without consuming it. If the next item is an
/// error, that error is consumed and returned.
pub(super) fn peek(
    scan: &mut Peekable<impl Iterator<Item = Result<Span>>>,
) -> Result<Option<[TermId; 3]>> {
    scan.next_if(Result::is_err).transpose()?;
    Ok(scan.peek().and_then(|span| span.as_ref().ok()).map(|span| span.triple))
}

/// The orders in which matches are sorted, as positions in a triple: subject-predicate-object,
/// predicate-object-subject and object-predicate-subject. The file has an index for the first two.
/// The third is used when only the object is bound. It needs no index, because looking that object
/// up in the second index, for one predicate after another, gives the same order.
pub(super) const ORDERS: [[usize; 3]; 3] = [[0, 1, 2], [1, 2, 0], [2, 1, 0]];

/// Returns the index in [`ORDERS`] of the order whose leading columns the pattern binds. No order
/// fits a pattern with only a subject and an object, so that uses the subject's order.
pub(super) fn order_for(pattern: Pattern) -> usize {
    match pattern {
        [None, Some(_), _] => 1,
        [None, None, Some(_)] => 2,
        _ => 0,
    }
}

/// Returns a copy of a triple or a pattern with `term` at `position`.
pub(super) fn replaced<T>(mut triple: [T; 3], position: usize, term: T) -> [T; 3] {
    triple[position] = term;
    triple
}
