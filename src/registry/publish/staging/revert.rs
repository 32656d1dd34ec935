//! Recognising a change file that undoes an earlier release. Such a file may remove the terms that
//! the release added, whereas a file that simply leaves terms out is refused.

use super::Staging;
use crate::error::Result;
use crate::model::Part;
use crate::rdf::{Graph, Id};
use crate::registry::RegistrySnapshot;

impl Staging {
    /// Returns those `removed` terms that a change file removes by undoing the release that added
    /// them. `baseline` and `result` are the plain views before and after the change. A release
    /// counts as undone if `result` equals the plain view before that release, or has none of the
    /// statements that the release added.
    pub(super) fn reverted(
        &self,
        snapshot: &mut RegistrySnapshot,
        baseline: &Graph,
        result: &Graph,
        removed: &[Id],
    ) -> Result<Vec<Id>> {
        let mut stored = self
            .published
            .iter()
            .flat_map(|v| v.releases.iter().rev().skip(1).map(move |release| (v, release)));
        let mut pending = self.pending.iter().rev().filter(|pending| pending.release.version > 1);
        let mut reverted = Vec::new();
        let mut later = baseline.clone();
        loop {
            let earlier = if let Some(pending) = pending.next() {
                let delta = &pending.deltas.plain;
                later.minus(&delta.added).union(&delta.removed)
            } else if let Some((vocabulary, release)) = stored.next() {
                snapshot.load_part(vocabulary, Some(release), Part::Plain)?
            } else {
                return Ok(reverted);
            };
            if earlier == *result {
                return Ok(removed.to_vec());
            }
            if !later.minus(&earlier).iter().any(|triple| result.contains(triple)) {
                reverted.extend(removed.iter().filter(|&&term| earlier.about(term).is_empty()));
            }
            later = earlier;
        }
    }
}
