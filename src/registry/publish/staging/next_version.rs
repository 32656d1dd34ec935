//! Gives a release that inherits the last one's header [a version of its
//! own](crate::model::next_version), and notes what it keeps.

use super::next::NextRelease;
use crate::error::{InvalidRequest, Result};
use crate::model::Part;
use crate::model::next_version::{
    EditedRelease, InheritedValue, VersionChange, VersionChoice, with_version_of,
};
use crate::rdf::{Graph, well_known};
use crate::registry::publish::submission::content::Remarks;
use crate::registry::{RegistrySnapshot, Vocabulary};
use crate::text::some_of;
use rustc_hash::FxHashMap;

/// What a request asks for the version in an inherited header.
#[derive(Clone, Copy)]
pub struct VersionRequest<'a> {
    pub choice: &'a VersionChoice,
    /// The vocabulary as it is stored, if the request amends its newest release.
    pub amended: Option<&'a Vocabulary>,
}

impl NextRelease<'_> {
    /// Returns the `plain` view with the version that the request asks for, and what that changes.
    /// An amendment keeps the version of the release that it replaces, and so has no change.
    pub(super) fn with_own_version(
        &self,
        snapshot: &mut RegistrySnapshot,
        mut plain: Graph,
        remarks: &mut Remarks,
    ) -> Result<(Graph, VersionChange)> {
        let inherits = !self.submission.is_whole() || self.submission.provenance.inherits_header();
        let applies = inherits && self.context.policy.is_new();
        let Some(request) = self.context.version.filter(|_| applies) else {
            return Ok((plain, VersionChange::default()));
        };
        let last = &self.baseline.history.plain;
        let mut choice = request.choice;
        let keep = VersionChoice::KEEP;
        if let Some(vocabulary) = request.amended {
            let amended = snapshot.load_part(vocabulary, Some(vocabulary.newest()), Part::Plain)?;
            plain = with_version_of(snapshot.dictionary(), plain, &amended, last);
            choice = &keep;
        }
        let release = EditedRelease {
            list: &self.scope.settings.iri,
            date: self.submission.date,
            plain: &plain,
            last,
            taken: &self.taken_version_iris(snapshot)?,
        };
        let (plain, change) =
            release.with_version(snapshot.dictionary_mut(), choice).map_err(|fault| {
                InvalidRequest::Field { field: "the version IRI", cause: fault.to_string() }
            })?;
        remarks.notes.extend(note_on_kept_values(&change));
        if request.amended.is_some() {
            return Ok((plain, VersionChange::default()));
        }
        Ok((plain, change))
    }

    /// Returns the version IRIs of the registry's releases and of this vocabulary's modules, each
    /// with the words for the release that first stated it.
    fn taken_version_iris(
        &self,
        snapshot: &mut RegistrySnapshot,
    ) -> Result<FxHashMap<String, String>> {
        let mut taken = FxHashMap::default();
        for vocabulary in snapshot.vocabularies().to_vec() {
            let is_own = vocabulary.name() == self.scope.settings.name.as_str();
            for release in &vocabulary.releases {
                let mut iris =
                    Vec::from_iter(release.details.version_iri.clone().map(String::from));
                if is_own {
                    let layers = vocabulary.layers(release, &[Part::Plain]);
                    let pattern = [None, Some(well_known::VERSION_IRI), None];
                    let stated = snapshot.matching(&layers, pattern)?;
                    let dictionary = snapshot.dictionary();
                    iris.extend(stated.iter().map(|t| dictionary.text(t.object).to_owned()));
                }
                let words = || format!("the release of {} in {}", release.date, vocabulary.name());
                for iri in iris {
                    taken.entry(iri).or_insert_with(words);
                }
            }
        }
        Ok(taken)
    }
}

fn note_on_kept_values(change: &VersionChange) -> Option<String> {
    let is_kept = |value: &&InheritedValue| value.new.is_none();
    let iris = change.iri.iter().chain(&change.modules).filter(is_kept);
    let iris: Vec<String> = iris.map(|iri| format!("<{}>", iri.old)).collect();
    let mut kept = Vec::new();
    if !iris.is_empty() {
        kept.push(format!("owl:versionIRI {}", some_of(iris.into_iter(), 3)));
    }
    if let Some(info) = change.info.as_ref().filter(is_kept) {
        kept.push(format!("owl:versionInfo {:?}", info.old));
    }
    if kept.is_empty() {
        return None;
    }
    Some(format!(
        "it keeps the last release's {}, so two different releases claim to be the same version",
        kept.join(" and ")
    ))
}
