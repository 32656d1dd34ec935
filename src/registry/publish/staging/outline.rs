//! The outline of a list: the few statements that its borrowers and its groups need to know about
//! it.

use super::Staging;
use crate::change::Delta;
use crate::date::Date;
use crate::error::Result;
use crate::model::{HistoryDelta, Part};
use crate::rdf::well_known::*;
use crate::rdf::{Dictionary, Graph, Id, Triple};
use crate::registry::RegistrySnapshot;

impl Staging {
    /// Returns what a group needs to know about this list as its part: the `dcterms:isVersionOf`
    /// and `dcterms:issued` of each list version. If a `day` is given, later versions are left out.
    pub fn outline_as_part(&self, dictionary: &mut Dictionary, day: Option<Date>) -> Graph {
        let list = dictionary.intern_iri(&self.settings.iri);
        let mut statements = Vec::new();
        for release in self.releases().filter(|release| day.is_none_or(|day| release.date <= day)) {
            let Some(version) = &release.details.list_version else { continue };
            let version = dictionary.intern_iri(version);
            let issued = dictionary.intern(&release.date.literal());
            statements.extend([
                Triple::new(version, IS_VERSION_OF, list),
                Triple::new(version, ISSUED, issued),
            ]);
        }
        statements.into()
    }

    /// Returns what a borrower needs to know about this list as its lender: the term versions with
    /// their dates, the deprecations and the successors. They are as of a `day`, or as of now if
    /// none is given.
    pub fn outline_as_lender(
        &self,
        snapshot: &mut RegistrySnapshot,
        day: Option<Date>,
    ) -> Result<Graph> {
        let mut outline = Graph::default();
        for (part, property) in [
            (Part::Versions, IS_VERSION_OF),
            (Part::Versions, ISSUED),
            (Part::Links, DEPRECATED),
            (Part::Links, IS_REPLACED_BY),
            // An imported history states deprecations and successors in its plain view.
            (Part::Plain, DEPRECATED),
            (Part::Plain, IS_REPLACED_BY),
        ] {
            outline = outline.union(&self.statements_on(snapshot, part, property, day)?);
        }
        Ok(outline)
    }

    /// Returns the links from terms to their successors that the pending releases add, and that no
    /// later pending release removes again.
    pub fn new_successor_links(&self) -> Graph {
        let deltas = self.pending.iter().map(|pending| &pending.deltas.links);
        apply_for_property(Graph::default(), deltas, IS_REPLACED_BY)
    }

    /// Returns the statements with a `property` as they were on a `day`. `part` says which of the
    /// history's graphs to read. Releases that are prepared but not yet stored count too.
    fn statements_on(
        &self,
        snapshot: &mut RegistrySnapshot,
        part: Part,
        property: Id,
        day: Option<Date>,
    ) -> Result<Graph> {
        let mut stored = Vec::new();
        if let Some(published) = &self.published
            && let Some(release) = published.until(day).last()
        {
            stored = published.layers(release, &[part]);
        }
        let statements = snapshot.matching(&stored, [None, Some(property), None])?;
        let pending =
            self.pending.iter().filter(|pending| day.is_none_or(|day| pending.release.date <= day));
        let deltas = pending.flat_map(|pending| HistoryDelta::parts(&pending.deltas));
        let deltas = deltas.filter(|&(changed, _)| changed == part).map(|(_, delta)| delta);
        Ok(apply_for_property(statements, deltas, property))
    }
}

/// Applies deltas in order to some `statements`, which all have one `property`. What the deltas add
/// with other properties is ignored.
fn apply_for_property<'a>(
    statements: Graph,
    deltas: impl Iterator<Item = &'a Delta>,
    property: Id,
) -> Graph {
    deltas.fold(statements, |statements, Delta { removed, added }| {
        let added = added.iter().filter(|triple| triple.predicate == property).collect();
        statements.minus(removed).union(&added)
    })
}
