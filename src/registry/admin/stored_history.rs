//! Loads a vocabulary's history for the rules, with work that follows its changes and not the number
//! of its releases.

use crate::check::RepeatedStatements;
use crate::error::Result;
use crate::model::{Part, Scope, View};
use crate::rdf::{Graph, Id};
use crate::registry::{RegistrySnapshot, Vocabulary};
use crate::store::{LoadedRow, VersionNumber};

/// Every row that the stored graph of a vocabulary's versions has ever had.
pub struct VersionRows {
    /// The rows that hold one statement each.
    pub single: Vec<LoadedRow>,
    /// The rows that list versions share, with `placeholder` for the list version.
    pub shared: Vec<LoadedRow>,
    pub placeholder: Id,
    /// The number and the list version of each release that the shared rows speak of.
    pub anchors: Vec<(VersionNumber, Id)>,
}

impl VersionRows {
    pub fn load(snapshot: &mut RegistrySnapshot, vocabulary: &Vocabulary) -> Result<Self> {
        let placeholder = snapshot.dictionary_mut().fresh_blank();
        let mut rows = Vec::new();
        let mut anchors = Vec::new();
        if let Some(graph) = vocabulary.graph(vocabulary.newest(), Part::Versions) {
            rows = snapshot.load_rows(graph, placeholder)?;
            anchors = snapshot.load_anchors(graph)?;
        }
        let (shared, single) =
            rows.into_iter().partition(|row| row.triple.ids().contains(&placeholder));
        Ok(Self { single, shared, placeholder, anchors })
    }

    /// Returns the newest history view, without those statements about earlier list versions in which
    /// no rule can find a fault. `neighbours` has the versions of the list's lender or parts.
    pub fn history(
        &self,
        snapshot: &mut RegistrySnapshot,
        vocabulary: &Vocabulary,
        neighbours: &Graph,
    ) -> Result<Graph> {
        let newest = vocabulary.newest();
        // A house rule's query may ask about any statement.
        if vocabulary.settings().query_rules().next().is_some() {
            return snapshot.load_view(vocabulary, newest, View::History);
        }
        let versions = vocabulary.graph(newest, Part::Versions);
        let mut layers = vocabulary.view(newest, View::History);
        layers.retain(|layer| Some(layer.graph) != versions);
        let holding = self.single.iter().filter(|row| row.holds_in(newest.version));
        let rest =
            snapshot.matching(&layers, [None; 3])?.union(&holding.map(|row| row.triple).collect());
        let scope = Scope::new(vocabulary.settings(), snapshot.dictionary_mut());
        Ok(rest.union(&self.repeated().to_be_checked(
            snapshot.dictionary(),
            &scope,
            &rest,
            neighbours,
        )))
    }

    fn repeated(&self) -> RepeatedStatements {
        let position_of = |version| self.anchors.partition_point(|&(release, _)| release < version);
        let statements = self.shared.iter().map(|row| {
            (row.triple, position_of(row.since)..row.until.map_or(self.anchors.len(), position_of))
        });
        RepeatedStatements {
            list_versions: self.anchors.iter().map(|&(_, list_version)| list_version).collect(),
            placeholder: self.placeholder,
            statements: statements.filter(|(_, holders)| !holders.is_empty()).collect(),
        }
    }
}
