//! Spares the rules the statements that list versions repeat, where those cannot be at fault.
//!
//! Each list version links to a version of every term, and many of those link back. Written out,
//! that is terms times releases. Here each link is judged once for all the releases that have it.
//! Any link that may be at fault is written out, so that the rules report it as they always do.

use super::{IdTable, IndexedHistory};
use crate::date::Date;
use crate::model::{Scope, replacement};
use crate::rdf::well_known::{HAS_PART, HAS_VERSION, IS_VERSION_OF, ISSUED};
use crate::rdf::{Dictionary, Graph, Id, Triple};
use std::ops::Range;

/// The statements that consecutive list versions have in common.
pub struct RepeatedStatements {
    /// The list versions, oldest first.
    pub list_versions: Vec<Id>,
    /// What stands for the list version in each of the `statements`.
    pub placeholder: Id,
    /// Each statement, with the positions in `list_versions` of those that have it.
    pub statements: Vec<(Triple, Range<usize>)>,
}

/// A version that list versions hold, with the term or the list that it is a version of.
struct Holding {
    owner: Id,
    holders: Range<usize>,
    /// The position of the statement that says so.
    statement: usize,
}

impl RepeatedStatements {
    /// Returns the statements that the rules must see besides the `rest` of the history. Those are
    /// all of the newest list version's, and all that may be at fault. `neighbours` has the versions
    /// of the list's lender or parts.
    pub fn to_be_checked(
        &self,
        dictionary: &Dictionary,
        scope: &Scope<'_>,
        rest: &Graph,
        neighbours: &Graph,
    ) -> Graph {
        let are_sound = self.sound_ones(&IndexedHistory::new(dictionary, scope, rest), neighbours);
        let newest = self.list_versions.len().saturating_sub(1);
        let mut written = Vec::new();
        for ((statement, holders), is_sound) in self.statements.iter().zip(are_sound) {
            let first = if is_sound { holders.start.max(newest) } else { holders.start };
            for position in first..holders.end {
                let list_version = self.list_versions[position];
                written.push(
                    statement.map(|id| if id == self.placeholder { list_version } else { id }),
                );
            }
        }
        written.into()
    }

    /// Says for each statement whether no rule could find a fault in it, for any of its holders.
    fn sound_ones(&self, history: &IndexedHistory<'_>, neighbours: &Graph) -> Vec<bool> {
        let mut are_sound = vec![false; self.statements.len()];
        let Some(days) = self.days(history) else { return are_sound };
        let owners = IdTable::of(history.dictionary, history.inventory.versions.iter().copied());
        let identify = |member: Id| {
            if history.scope.settings.kind.defines_terms() {
                return Some((*owners.get(member)?, history.issued.get(member).copied()));
            }
            let graphs = [neighbours, history.graph];
            let value =
                |property| graphs.iter().find_map(|graph| graph.about(member).object(property));
            let issued = value(ISSUED).and_then(|id| Date::of_literal(history.dictionary, id));
            Some((value(IS_VERSION_OF)?, issued))
        };
        let mut holdings = Vec::new();
        for (position, (statement, holders)) in self.statements.iter().enumerate() {
            if statement.subject != self.placeholder || statement.predicate != HAS_PART {
                are_sound[position] = self.is_ordinary_link(history, *statement);
            } else if let Some((owner, issued)) = identify(statement.object) {
                are_sound[position] = issued.is_none_or(|issued| issued <= days[holders.start]);
                holdings.push(Holding { owner, holders: holders.clone(), statement: position });
            }
        }
        holdings.sort_unstable_by_key(|holding| (holding.owner, holding.holders.start));
        for of_owner in holdings.chunk_by(|a, b| a.owner == b.owner) {
            if of_owner
                .array_windows()
                .any(|[earlier, later]| later.holders.start < earlier.holders.end)
            {
                of_owner.iter().for_each(|holding| are_sound[holding.statement] = false);
            }
        }
        are_sound
    }

    /// Returns the day of each list version, or `None` unless they are all versions of the list, in
    /// order of date.
    fn days(&self, history: &IndexedHistory<'_>) -> Option<Vec<Date>> {
        let day = |&version: &Id| {
            let is_of_list = history.about(version).has(IS_VERSION_OF, history.scope.list);
            history.issued.get(version).copied().filter(|_| is_of_list)
        };
        let days: Vec<Date> = self.list_versions.iter().map(day).collect::<Option<_>>()?;
        days.is_sorted().then_some(days)
    }

    /// Whether a statement links the list version and another version, by a property that means
    /// nothing to the version model, such as `skos:inScheme`.
    fn is_ordinary_link(&self, history: &IndexedHistory<'_>, statement: Triple) -> bool {
        let Triple { subject, predicate, object } = statement;
        let other = if subject == self.placeholder { object } else { subject };
        let link = Triple::new(other, predicate, other);
        history.inventory.is_version(other)
            && history.dictionary.is_iri(other)
            && !matches!(predicate, HAS_VERSION | HAS_PART)
            && replacement(history.dictionary, link).is_none()
    }
}
