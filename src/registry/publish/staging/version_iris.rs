//! The rules about the version IRIs that a release states, and about those that it imports.

use super::next::{MintedRelease, NextRelease};
use super::{Pending, Staging};
use crate::check::{self, Finding};
use crate::error::Result;
use crate::model::header::Header;
use crate::model::{PutBack, View};
use crate::rdf::{Dictionary, Graph, Iri, blank, well_known};
use crate::registry::RegistrySnapshot;
use crate::registry::lookup::ontologies::{self, Ontology, document_of};
use crate::registry::publish::header_notes::undescribed_imports;

/// A version IRI of the new release, with the statements that it stands for there.
struct StatedVersion {
    version_iri: Iri,
    statements: Graph,
    is_of_module: bool,
}

impl NextRelease<'_> {
    /// Returns the findings about version IRIs and imports. A rebuilt or derived release gets none,
    /// because its maintainer cannot change it.
    pub(super) fn against_earlier_ontologies(
        &self,
        snapshot: &mut RegistrySnapshot,
        minted: &MintedRelease,
    ) -> Result<Vec<Finding>> {
        let mut findings = Vec::new();
        if !self.context.policy.is_new() || self.context.policy.strictness().allows_any_version {
            return Ok(findings);
        }
        for stated in self.stated_versions(snapshot.dictionary(), minted) {
            let Some(first) = ontologies::pinned_by(self.staging.releases(), &stated.version_iri)
            else {
                findings
                    .extend(self.taken_by_a_version(snapshot.dictionary(), &stated.version_iri));
                continue;
            };
            let mut earlier = self.staging.statements_of(snapshot, first)?;
            if !stated.is_of_module {
                let put_back = &first.release.details.put_back;
                earlier = self.as_released(snapshot.dictionary(), put_back, &earlier);
            }
            // An older Verbarium recorded no modules. A module counts as unchanged since such a
            // release if that had all of its statements.
            let is_the_same = if stated.is_of_module && first.module.is_none() {
                stated.statements.minus(&earlier).is_empty()
            } else {
                // The label of a blank node can change when another module drops its copy of it.
                blank::isomorphic(snapshot.dictionary(), &stated.statements, &earlier)?
            };
            if !is_the_same {
                let date = first.release.date;
                findings.push(check::release::version_iri_reused(&stated.version_iri, date));
            }
        }
        findings.extend(self.stray_imports(snapshot.dictionary(), &minted.versions.history.plain));
        check::apply_levels(self.scope.settings, &mut findings);
        Ok(findings)
    }

    fn as_released(&self, dictionary: &Dictionary, put_back: &PutBack, plain: &Graph) -> Graph {
        if put_back.is_empty() {
            return plain.clone();
        }
        put_back.removed_from(dictionary, &self.scope, plain)
    }

    /// Returns a finding if a version IRI is that of a list version which has been minted before.
    fn taken_by_a_version(&self, dictionary: &Dictionary, version_iri: &Iri) -> Option<Finding> {
        let mut releases = self.staging.releases();
        let owner = releases.find(|release| {
            release
                .minted_list_version(dictionary)
                .is_some_and(|id| dictionary.iri(id) == *version_iri)
        })?;
        Some(check::release::subject_taken(
            version_iri,
            &format!("the list version of {}", owner.date),
        ))
    }

    /// Returns a finding for each import of the vocabulary's own that leads outside the release. That
    /// is a version IRI of an earlier release, or a new IRI under the list's that no file describes.
    fn stray_imports(&self, dictionary: &Dictionary, plain: &Graph) -> Vec<Finding> {
        let mut imports = Vec::from_iter(undescribed_imports(plain));
        dictionary.sort(&mut imports);
        let under_list = format!("{}/", self.scope.settings.iri.trim_end_matches(['/', '#']));
        let was_imported = |import| {
            let mut last = self.baseline.history.plain.iter();
            last.any(|triple| triple.predicate == well_known::IMPORTS && triple.object == import)
        };
        let mut findings = Vec::new();
        for import in imports {
            let iri = dictionary.text(import);
            let pinned = ontologies::pinned_by(self.staging.releases(), iri);
            let is_new = self.staging.last().is_some() && !was_imported(import);
            if pinned.is_some() || is_new && iri.starts_with(&under_list) {
                let date = pinned.map(|ontology| ontology.release.date);
                findings.push(check::release::stray_import(iri, date));
            }
        }
        findings
    }

    /// Returns the version IRIs of the modules that the release changes, and the release's own
    /// unless that is a module's. A version IRI that only repeats its ontology's IRI pins nothing,
    /// and is left out.
    fn stated_versions(
        &self,
        dictionary: &Dictionary,
        minted: &MintedRelease,
    ) -> Vec<StatedVersion> {
        let version_of = |iri: &Iri, graph: &Graph| {
            let version_iri = Header::of(dictionary, graph, iri).version_iri();
            version_iri.filter(|version_iri| document_of(version_iri) != document_of(iri))
        };
        let plain = &minted.versions.history.plain;
        let mut of_release = version_of(&self.scope.settings.iri, plain);
        let changes = &minted.deltas.modules;
        let mut stated = Vec::new();
        for (module, statements) in self.baseline.modules.with(changes).iter() {
            let Some(version_iri) = version_of(module, statements) else { continue };
            of_release.take_if(|own| *own == version_iri);
            if changes.iter().any(|(changed, _)| changed == module) {
                stated.push(StatedVersion {
                    version_iri,
                    statements: statements.clone(),
                    is_of_module: true,
                });
            }
        }
        if let Some(version_iri) = of_release {
            stated.push(StatedVersion {
                version_iri,
                statements: self.as_released(dictionary, &minted.put_back, plain),
                is_of_module: false,
            });
        }
        stated
    }
}

impl Staging {
    /// Loads a module or the plain view of one of the releases, which may be stored or still pending.
    fn statements_of(
        &self,
        snapshot: &mut RegistrySnapshot,
        ontology: Ontology<'_>,
    ) -> Result<Graph> {
        let date = ontology.release.date;
        let mut graph = Graph::default();
        if let Some(published) = &self.published {
            let stored = published.at(Some(date))?;
            graph = match ontology.module {
                Some(module) => snapshot.load_module(published, stored, module)?,
                None => snapshot.load_view(published, stored, View::Plain)?,
            };
        }
        let until_then = self.pending.iter().take_while(|pending| pending.release.date <= date);
        for Pending { deltas, .. } in until_then {
            let delta = match ontology.module {
                Some(module) => {
                    deltas.modules.iter().find(|(iri, _)| iri == module).map(|(_, delta)| delta)
                }
                None => Some(&deltas.plain),
            };
            if let Some(delta) = delta {
                graph = graph.minus(&delta.removed).union(&delta.added);
            }
        }
        Ok(graph)
    }
}
