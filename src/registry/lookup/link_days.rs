//! Finds when a release's statements were made.

use crate::date::Date;
use crate::error::Result;
use crate::model::Part;
use crate::rdf::{IdSet, Triple};
use crate::registry::{RegistrySnapshot, Release, Vocabulary};
use rustc_hash::FxHashMap;

/// Returns for each of some `statements` of a release the day since which every release has had it.
pub fn first_days(
    snapshot: &mut RegistrySnapshot,
    list: &Vocabulary,
    release: &Release,
    mut statements: Vec<Triple>,
) -> Result<FxHashMap<Triple, Date>> {
    let mut days =
        FxHashMap::from_iter(statements.iter().map(|&statement| (statement, release.date)));
    for earlier in list.until(Some(release.date)).iter().rev().skip(1) {
        let plain = list.layers(earlier, &[Part::Plain]);
        for property in IdSet::from_iter(statements.iter().map(|statement| statement.predicate)) {
            let then = snapshot.matching(&plain, [None, Some(property), None])?;
            statements
                .retain(|&statement| statement.predicate != property || then.contains(statement));
        }
        days.extend(statements.iter().map(|&statement| (statement, earlier.date)));
    }
    Ok(days)
}
