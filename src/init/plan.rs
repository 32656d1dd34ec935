//! Decides which vocabularies a folder gets, with their settings and their releases.

use super::dates::{self, Dated};
use super::namespaces::{self, Era};
use super::survey::Surveyed;
use super::{CandidateRelease, Init, Result};
use crate::date::Date;
use crate::model::infer::ends_in_a_version;
use crate::rdf::{Iri, Namespace};
use crate::settings::{Edition, IriPattern, VocabularyName};
use crate::text::on_one_line;
use std::path::PathBuf;

/// Folder names that are too general to be used as a vocabulary's name.
const GENERIC_NAMES: [&str; 12] = [
    "data",
    "folder",
    "history",
    "new",
    "ontology",
    "out",
    "output",
    "releases",
    "tmp",
    "verbarium",
    "vocab",
    "vocabulary",
];

pub struct PlannedVocabulary {
    pub name: VocabularyName,
    pub settings: Vec<Setting>,
    pub releases: Vec<PlannedRelease>,
}

/// One line of `vocabulary.toml`, with the reason for it as a sentence.
pub struct Setting {
    pub key: &'static str,
    pub value: toml::Value,
    pub reason: String,
}

#[derive(Clone)]
pub struct PlannedRelease {
    pub date: Date,
    /// Says which file, git tag or commit the release comes from, and where its date was found.
    pub origin: String,
    pub label: Option<String>,
    pub(super) reason: Option<String>,
    /// The file or the folder to copy.
    pub(super) source: PathBuf,
    /// The successor table that the release uses, as a path from the vocabulary's folder.
    pub(super) successors: Option<String>,
    /// The table of suggested successors, if it has any for this release.
    pub(super) suggestions: Option<String>,
}

pub(super) fn of(
    init: &Init<'_>,
    releases: &[(CandidateRelease, Surveyed)],
    notes: &mut Vec<String>,
) -> Result<Vec<PlannedVocabulary>> {
    let eras = namespaces::eras(dates::assign(releases, notes)?, init.namespace, notes)?;
    let suggested = eras
        .iter()
        .flat_map(|era| &era.releases)
        .rev()
        .find_map(|release| release.survey.identity.as_ref());
    let (name, why) = name(init, suggested.map(|(name, _)| name));
    let mut planned: Vec<PlannedVocabulary> = Vec::new();
    for (at, era) in eras.iter().enumerate() {
        let later = &eras[at + 1..];
        let mut vocabulary = match later.first() {
            None => PlannedVocabulary::named(name.clone(), why),
            Some(next) => {
                let reason = format!("This is {name} until it moved to {}.", next.namespace);
                PlannedVocabulary::named(former_name(&name, era, &planned), &reason)
            }
        };
        let reason =
            if init.namespace.is_some() { "It was given." } else { "The files' terms are in it." };
        vocabulary.set(
            "namespace",
            era.namespace.as_str(),
            format!("{reason} It can never change."),
        );
        let (iri, reason) = list(era, later);
        vocabulary.set("iri", iri.as_str(), format!("{reason} It can never change."));
        if let Some((old, first)) = planned.last().zip(era.releases.first()) {
            let reason = format!("The namespace moved here on {}.", first.date);
            vocabulary.set("succeeds", old.name.as_str(), reason);
        }
        if era.releases.last().is_some_and(|release| release.survey.is_ontology) {
            vocabulary.serve_as_ontology(era.namespace);
        }
        let language =
            era.releases.iter().rev().find_map(|release| release.survey.language.as_deref());
        if let Some(language) = language.filter(|&language| language != "en") {
            vocabulary.set("language", language, "Most labels are in this language.");
        }
        if era.releases.last().is_some_and(|release| release.survey.has_markdown) {
            vocabulary.set(
                "text-format",
                "markdown",
                "Definitions or notes are written in Markdown, so pages format them.",
            );
        }
        vocabulary.releases = era.releases.iter().map(PlannedRelease::of).collect();
        planned.push(vocabulary);
    }
    Ok(planned)
}

/// Chooses the vocabulary's name, and returns it with a sentence that gives the reason. `suggested`
/// is the name that the release files suggest.
pub(super) fn name(
    init: &Init<'_>,
    suggested: Option<&VocabularyName>,
) -> (VocabularyName, &'static str) {
    let folder = init.folder.canonicalize().unwrap_or_else(|_| init.folder.to_owned());
    let of_folder =
        folder.file_name().and_then(|name| VocabularyName::derived_from(&name.to_string_lossy()));
    let is_telling =
        |name: &VocabularyName| suggested.is_none() || !GENERIC_NAMES.contains(&name.as_str());
    match (init.name, of_folder.filter(is_telling), suggested) {
        (Some(given), ..) => (given.clone(), "It was given."),
        (_, Some(name), _) => (name, "It is the folder's name."),
        (_, _, Some(name)) => (name.clone(), "The files suggest it."),
        _ => (VocabularyName::unnamed(), "Nothing suggests a better one."),
    }
}

/// Returns a name for the vocabulary that holds the releases of a former namespace (`era`). It is
/// `name` with the year of the first such release, as in `herb-2019`, or with the whole date if
/// that is taken.
fn former_name(
    name: &VocabularyName,
    era: &Era<'_>,
    taken: &[PlannedVocabulary],
) -> VocabularyName {
    let suffixes = era
        .releases
        .iter()
        .flat_map(|first| [first.date.year().to_string(), first.date.to_string()]);
    let mut names = suffixes.filter_map(|suffix| format!("{name}-{suffix}").parse().ok());
    names
        .find(|name| taken.iter().all(|other| other.name != *name))
        .unwrap_or_else(VocabularyName::unnamed)
}

/// Chooses the list's IRI for the releases of one namespace (`era`), and returns it with a sentence
/// that gives the reason. The IRI must differ from those chosen for the `later` namespaces.
fn list(era: &Era<'_>, later: &[Era<'_>]) -> (Iri, &'static str) {
    let own =
        era.releases.iter().filter(|release| release.survey.namespace() == Some(era.namespace));
    let headers: Vec<&Iri> = own.filter_map(|release| release.survey.list.as_ref()).collect();
    let is_taken = |iri: &Iri| {
        later.iter().enumerate().any(|(at, other)| list(other, &later[at + 1..]).0 == *iri)
    };
    let namespace = Iri::clone(era.namespace);
    match (headers.first(), headers.last()) {
        (_, Some(newest)) if is_taken(newest) => (
            namespace,
            "The header's IRI belongs to the vocabulary after the move, so the namespace serves.",
        ),
        (_, Some(&newest)) if !ends_in_a_version(newest) => {
            (newest.clone(), "The files describe the vocabulary under this IRI.")
        }
        (Some(&first), _) if !first.starts_with(namespace.trim_end_matches(['/', '#'])) => {
            (first.clone(), "The first release describes the vocabulary under this IRI.")
        }
        (Some(_), _) => {
            (namespace, "The header's IRI has a version in it, so the namespace serves.")
        }
        _ => (namespace, "The files describe no ontology or scheme, so the namespace serves."),
    }
}

impl PlannedRelease {
    pub(super) fn of(release: &Dated<'_>) -> Self {
        let Dated { candidate, survey, date, dated_by } = release;
        Self {
            date: *date,
            origin: format!("{}, dated by {dated_by}", candidate.name),
            label: candidate.tag.clone().or_else(|| survey.label.clone()),
            reason: candidate.reason.clone(),
            source: candidate.path.clone(),
            successors: None,
            suggestions: None,
        }
    }

    /// Writes the release's table in `vocabulary.toml`, with a comment that says where it is from.
    pub(super) fn table_text(&self) -> String {
        let mut table =
            format!("# From {}.\n[releases.\"{}\"]\n", on_one_line(&self.origin), self.date);
        for (key, text) in
            [("label", &self.label), ("reason", &self.reason), ("successors", &self.successors)]
        {
            if let Some(text) = text.as_deref() {
                table += &format!("{key} = {}\n", toml::Value::from(text));
            }
        }
        if let Some(file) = self.suggestions.as_deref().filter(|_| self.successors.is_none()) {
            table += "# To apply the suggested successors, check them, and remove the # from the next line.\n";
            table += &format!("# successors = {}\n", toml::Value::from(file));
        }
        table
    }
}

impl PlannedVocabulary {
    pub(super) fn named(name: VocabularyName, reason: &str) -> Self {
        let mut vocabulary =
            Self { name: name.clone(), settings: Vec::new(), releases: Vec::new() };
        vocabulary.set(
            "edition",
            Edition::NEWEST.recorded_number().unwrap_or_default(),
            "Files are read by the newest rules.",
        );
        vocabulary.set("name", name.as_str(), format!("{reason} Commands and addresses use it."));
        vocabulary
    }

    pub(super) fn set(
        &mut self,
        key: &'static str,
        value: impl Into<toml::Value>,
        reason: impl Into<String>,
    ) {
        self.settings.push(Setting { key, value: value.into(), reason: reason.into() });
    }

    fn serve_as_ontology(&mut self, namespace: &Namespace) {
        let reason = "This is an OWL ontology, so its IRI gives a program what you released.";
        self.set("list-document", "plain", reason);
        if namespace.is_hash() {
            let pattern = IriPattern::outside_document_of(namespace).to_string();
            let reason =
                "The versions of terms lie outside the ontology's document, so that each resolves.";
            self.set("term-version-iri", pattern, reason);
        }
    }

    /// Writes `vocabulary.toml`, with a comment on each setting and each release.
    pub(super) fn settings_text(&self) -> String {
        let mut paragraphs: Vec<String> = (self.settings.iter())
            .map(|Setting { key, value, reason }| {
                format!("# {}\n{key} = {value}\n", on_one_line(reason))
            })
            .collect();
        paragraphs.extend(self.releases.iter().map(PlannedRelease::table_text));
        paragraphs.join("\n")
    }
}
