//! The IRIs that give a program an ontology as its maintainer released it, which is what an
//! `owl:imports` needs. They are the version IRIs, the IRIs of modules, and the list's IRI if the
//! settings say so.

use super::resource::Resource;
use crate::date::Date;
use crate::error::Result;
use crate::rdf::{Graph, Iri};
use crate::registry::{RegistrySnapshot, Release, Vocabulary};
use crate::settings::ListDocument;
use std::collections::BTreeSet;

/// One release without the terms that were put back into it, or one module of a release.
#[derive(Clone, Copy)]
pub struct Ontology<'a> {
    pub release: &'a Release,
    pub module: Option<&'a Iri>,
    /// Whether it was found by a version IRI, which gives the same release on every day.
    pub is_pinned: bool,
}

impl Ontology<'_> {
    /// Returns the resource whose page a browser gets in place of the ontology.
    pub fn page(&self) -> Resource {
        if self.is_pinned {
            return Resource::ListVersion { date: self.release.date };
        }
        Resource::List
    }

    pub fn load(&self, snapshot: &mut RegistrySnapshot, vocabulary: &Vocabulary) -> Result<Graph> {
        match self.module {
            Some(module) => snapshot.load_module(vocabulary, self.release, module),
            None => snapshot.load_as_released(vocabulary, self.release),
        }
    }
}

/// Returns an IRI without a final `#` or `/`. A client never sends the first, and a web server may
/// add the second, so two IRIs that differ only in these lead to the same document.
pub fn document_of(iri: &str) -> &str {
    iri.trim_end_matches(['/', '#'])
}

/// Finds the ontology that an IRI gives on a day, or today if no day is given.
pub fn named_by<'a>(
    vocabulary: &'a Vocabulary,
    iri: &str,
    day: Option<Date>,
) -> Option<Ontology<'a>> {
    let settings = vocabulary.settings();
    let releases = vocabulary.until(day);
    if document_of(iri) == document_of(&settings.iri) {
        let release = releases.last()?;
        let ontology = Ontology { release, module: module_of(release, iri), is_pinned: false };
        return (settings.list_document == ListDocument::Plain).then_some(ontology);
    }
    for release in releases.iter().rev() {
        if let Some(module) = module_of(release, iri) {
            return Some(Ontology { release, module: Some(module), is_pinned: false });
        }
    }
    pinned_by(&vocabulary.releases, iri)
}

/// Returns the release's module that has this IRI, if there is one.
pub fn module_of<'a>(release: &'a Release, iri: &str) -> Option<&'a Iri> {
    let mut modules = release.details.modules.iter().map(|module| &module.iri);
    modules.find(|module| document_of(module) == document_of(iri))
}

/// Finds what a version IRI gives. That is in the first of the `releases` that states it, and is
/// the module if a module's header states it.
pub fn pinned_by<'a>(
    releases: impl IntoIterator<Item = &'a Release>,
    version_iri: &str,
) -> Option<Ontology<'a>> {
    let is_it = |stated: &Option<Iri>| {
        stated.as_ref().is_some_and(|stated| document_of(stated) == document_of(version_iri))
    };
    for release in releases {
        let module = release.details.modules.iter().find(|module| is_it(&module.version_iri));
        if module.is_some() || is_it(&release.details.version_iri) {
            let module = module.map(|module| &module.iri);
            return Some(Ontology { release, module, is_pinned: true });
        }
    }
    None
}

/// Returns the version IRIs and the modules' IRIs that each release states, the oldest release's
/// first. An IRI may come several times.
pub fn stated_iris(vocabulary: &Vocabulary) -> impl Iterator<Item = &Iri> {
    vocabulary.releases.iter().flat_map(|release| {
        let modules = release.details.modules.iter();
        let of_modules =
            modules.flat_map(|module| [&module.iri].into_iter().chain(&module.version_iri));
        release.details.version_iri.iter().chain(of_modules)
    })
}

/// Returns each IRI of a vocabulary that gives an ontology today, with that ontology.
pub fn all(vocabulary: &Vocabulary) -> Vec<(&Iri, Ontology<'_>)> {
    let mut seen = BTreeSet::new();
    let iris = [&vocabulary.settings().iri].into_iter().chain(stated_iris(vocabulary));
    let distinct = iris.filter(|iri| seen.insert(document_of(iri)));
    distinct.filter_map(|iri| Some((iri, named_by(vocabulary, iri, None)?))).collect()
}
