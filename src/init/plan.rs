//! Decides which vocabularies a folder gets, with their settings and their releases.

use super::dates::{self, Dated};
use super::decision::{Decision, Remarks};
use super::given::{ChosenName, Given};
use super::list::{self, ChosenList};
use super::list_evidence::ListEvidence;
use super::namespaces::{self, Era};
use super::planned::{PlannedRelease, PlannedVocabulary};
use super::stated::{KEYS_OF_ONE_VOCABULARY, StatedSettings};
use super::survey::Surveyed;
use super::{CandidateRelease, Init, InitError, Result, drafts, flag_settings, sheets, unrelated};
use crate::rdf::{Iri, Namespace};
use crate::settings::{IriPattern, VocabularyName};

/// Folder names that are too general to be used as a vocabulary's name.
pub(super) const GENERIC_NAMES: [&str; 12] = [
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

pub(super) fn of(
    init: &Init<'_>,
    given: &Given,
    releases: &[(CandidateRelease, Surveyed)],
    remarks: &mut Remarks,
) -> Result<Vec<PlannedVocabulary>> {
    let dated = dates::assign(releases, remarks)?;
    let mut eras = namespaces::eras(dated, given.namespace.as_ref(), &mut remarks.notes)?;
    drafts::leave_out(&mut eras, remarks);
    if let Some(stated) = given.stated.as_ref().filter(|stated| stated.is_in_folder)
        && eras.len() > 1
    {
        return Err(InitError::Settings(format!(
            "the namespace moves, so the folder needs a subfolder for each one; move {} out of the folder, and name it with --settings",
            stated.file.display()
        )));
    }
    let suggested = eras
        .iter()
        .flat_map(|era| &era.releases)
        .rev()
        .find_map(|release| release.survey.identity.as_ref());
    let chosen = name(init, given, suggested.map(|(name, _)| name));
    let mut planned: Vec<PlannedVocabulary> = Vec::new();
    let lists = lists(&eras, given);
    for (at, (era, list)) in eras.iter().zip(&lists).enumerate() {
        let mut vocabulary = match eras.get(at + 1) {
            None => PlannedVocabulary::named(&chosen.name, chosen.reason, given.stated.clone()),
            Some(next) => {
                let reason =
                    format!("This is {} until it moved to {}.", chosen.name, next.namespace);
                let name = former_name(&chosen.name, era, &planned);
                PlannedVocabulary::named(&name, &reason, given.stated.as_ref().map(for_former_era))
            }
        };
        vocabulary.set_namespace(era, given);
        vocabulary.set("iri", list.iri.as_str(), format!("{} It can never change.", list.reason));
        let has_moved = at + 1 < eras.len();
        let doubt = if has_moved { list.doubt_before_move(&vocabulary.name) } else { list.doubt() };
        vocabulary.decisions.extend(doubt);
        if let Some((old, first)) = planned.last().zip(era.releases.first()) {
            let reason = format!("The namespace moved here on {}.", first.date);
            vocabulary.set("succeeds", old.name.as_str(), reason);
            if init.successors.is_none() {
                vocabulary.decisions.extend(doubt_about_move(&eras[at - 1], first));
            }
        }
        if has_moved {
            vocabulary.keep_versions_apart(&list.iri, &lists[at + 1..]);
        }
        if era.releases.iter().any(|release| release.survey.has_relative_iris) {
            let note =
                "the files have relative IRIs and state no base, so those are resolved against";
            remarks.notes.push(format!("{note} {}", era.namespace));
        }
        vocabulary.set_from_content(era);
        remarks.notes.extend(sheets::notes_on_newest(era));
        vocabulary.releases = era.releases.iter().map(PlannedRelease::of).collect();
        planned.push(vocabulary);
    }
    if given.name.is_none() {
        remarks.decisions.extend(doubt_about_name(&chosen.name));
    }
    Ok(planned)
}

/// Chooses the list of each era. The newest chooses first, and no two get the same IRI.
fn lists(eras: &[Era<'_>], given: &Given) -> Vec<ChosenList> {
    let mut lists = Vec::new();
    let mut taken = Vec::new();
    for era in eras.iter().rev() {
        let given_iri = given.iri.as_ref().filter(|_| lists.is_empty());
        let chosen = list::choose(era, given_iri, &taken);
        taken.push(chosen.iri.clone());
        lists.push(chosen);
    }
    lists.reverse();
    lists
}

/// Returns the stated settings that also hold for the releases before the namespace moved.
fn for_former_era(stated: &StatedSettings) -> StatedSettings {
    let mut table = stated.table.clone();
    for key in KEYS_OF_ONE_VOCABULARY.into_iter().chain(["term-version-iri", "list-version-iri"]) {
        table.remove(key);
    }
    StatedSettings { text: table.to_string(), table, companions: Vec::new(), ..stated.clone() }
}

/// Returns a doubt if the `first` release after a move has nothing in common with the `old` era.
fn doubt_about_move(old: &Era<'_>, first: &Dated<'_>) -> Option<Decision> {
    let last = old.releases.last()?;
    if unrelated::are_of_one_vocabulary(last.survey, first.survey) {
        return None;
    }
    let problem = format!(
        "{} is taken as the release after {}, though it has another namespace and mostly other terms.",
        first.candidate.name, last.candidate.name
    );
    let remedy =
        "If they are different vocabularies, start each by itself, or start again with --each.";
    Some(Decision::doubt(problem, remedy).about("succeeds"))
}

fn doubt_about_name(name: &VocabularyName) -> Option<Decision> {
    if *name != VocabularyName::unnamed() && !GENERIC_NAMES.contains(&name.as_str()) {
        return None;
    }
    let problem =
        format!("The name {name} says little about the vocabulary, and can never change.");
    let remedy =
        "To choose another, change `name` before you publish, or start again with --vocabulary.";
    Some(Decision::doubt(problem, remedy).about("name"))
}

/// Chooses the vocabulary's name. `suggested` is the name that the release files suggest.
pub(super) fn name(
    init: &Init<'_>,
    given: &Given,
    suggested: Option<&VocabularyName>,
) -> ChosenName {
    if let Some(given) = &given.name {
        return given.clone();
    }
    let folder = init.folder.canonicalize().unwrap_or_else(|_| init.folder.to_owned());
    let of_folder =
        folder.file_name().and_then(|name| VocabularyName::derived_from(&name.to_string_lossy()));
    let is_telling =
        |name: &VocabularyName| suggested.is_none() || !GENERIC_NAMES.contains(&name.as_str());
    if let Some(name) = of_folder.filter(is_telling) {
        return ChosenName { name, reason: "It is the folder's name." };
    }
    match suggested {
        Some(name) => ChosenName { name: name.clone(), reason: "The files suggest it." },
        None => {
            ChosenName { name: VocabularyName::unnamed(), reason: "Nothing suggests a better one." }
        }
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

fn loses_terms(surveys: &[&Surveyed]) -> bool {
    let is_lost_after = |pair: &[&Surveyed]| {
        let later = &pair[1].subjects;
        !later.is_empty() && pair[0].subjects.iter().any(|iri| later.binary_search(iri).is_err())
    };
    surveys.windows(2).any(is_lost_after)
}

/// Whether the subjects in a namespace may be mere things that a header mentions, such as its licence.
fn only_mentions(survey: &Surveyed, namespace: &Namespace) -> bool {
    matches!(survey.list_evidence, ListEvidence::Elsewhere(_))
        && survey.names_in(namespace).count() < 3
}

impl PlannedVocabulary {
    fn set_namespace(&mut self, era: &Era<'_>, given: &Given) {
        let namespace = era.namespace;
        if let Some(newest) = era.releases.last() {
            self.decisions.extend(newest.survey.id_spaces.doubt_about_irregular(namespace));
        }
        if given.namespace.is_some() {
            self.set("namespace", namespace.as_str(), "It was given. It can never change.");
            return;
        }
        self.set(
            "namespace",
            namespace.as_str(),
            "The files' terms are in it. It can never change.",
        );
        let mut surveys = era.releases.iter().map(|release| release.survey);
        let newest = surveys.rfind(|survey| survey.namespace() == Some(namespace));
        let rivals = newest.map(|survey| &survey.rival_namespaces[..]).unwrap_or_default();
        if drafts::is_made_up(namespace) {
            let problem =
                format!("The namespace {namespace} looks like a draft's, and can never change.");
            let remedy = "To publish under an address that you control, change the IRIs in the files, and start again.";
            self.decisions.push(Decision::doubt(problem, remedy).about("namespace"));
        } else if newest.is_some_and(|survey| only_mentions(survey, namespace)) {
            let problem = format!(
                "The namespace is {namespace}, and can never change. But it has hardly any terms, and the header is on another host."
            );
            let remedy = "If the terms are in other files, start again with those. Otherwise give --namespace.";
            self.decisions.push(Decision::doubt(problem, remedy).about("namespace"));
        } else if !rivals.is_empty() {
            let problem = format!(
                "The namespace is {namespace}, and can never change. But the files have terms in others too."
            );
            let flags = rivals.iter().map(|rival| format!("--namespace {rival}"));
            let doubt = Decision::doubt(problem, "To choose another, start again with:");
            self.decisions.push(doubt.with_candidates(flags).about("namespace"));
        }
    }

    /// Gives a former `list` a pattern of its own, if its versions would have the IRIs of a `later` one's.
    /// That is so after a move from `…/birds#` to `…/birds/`.
    fn keep_versions_apart(&mut self, list: &Iri, later: &[ChosenList]) {
        let pattern = IriPattern::default_for_list(list);
        if later.iter().any(|other| IriPattern::default_for_list(&other.iri) == pattern) {
            let own = pattern.to_string().replace("{date}", &format!("{}/{{date}}", self.name));
            let reason = "The usual pattern belongs to the vocabulary after the move.";
            self.set("list-version-iri", own, reason);
        }
    }

    /// Adds the settings that follow from what the releases of an `era` say.
    fn set_from_content(&mut self, era: &Era<'_>) {
        let surveys = Vec::from_iter(era.releases.iter().map(|release| release.survey));
        let Some(newest) = surveys.last() else { return };
        if newest.is_ontology {
            self.serve_as_ontology(era.namespace);
        }
        let language = surveys.iter().rev().find_map(|survey| survey.language.as_deref());
        if let Some(language) = language.filter(|&language| language != "en") {
            self.set("language", language, "Most labels are in this language.");
        }
        if surveys.iter().any(|survey| survey.has_translations) {
            let main = self.value("language").and_then(toml::Value::as_str).unwrap_or("en");
            let original = surveys.iter().find_map(|survey| survey.language.as_deref());
            // The setting `en` covers `en-GB` too, but not the other way round.
            let tags = [main].into_iter().chain(original).filter_map(|tag| tag.split('-').next());
            let mut languages = Vec::from_iter(tags.map(str::to_lowercase));
            languages.dedup();
            self.rival_languages.clone_from(&surveys[0].rival_languages);
            self.translated_from = languages;
        }
        if newest.has_markdown {
            let reason = "Definitions or notes are written in Markdown, so pages format them.";
            self.set("text-format", "markdown", reason);
        }
        flag_settings::apply(era, self);
        sheets::apply(era, self);
        // A folder with lines to fill in is not tried out, and only a trial would show this otherwise.
        if self.has_lines_to_fill_in() && loses_terms(&surveys) {
            let reason = "Later releases leave out terms that earlier ones had. Such a term is kept, as deprecated.";
            self.set("missing-terms", "deprecate", reason);
        }
    }

    fn serve_as_ontology(&mut self, namespace: &Namespace) {
        let reason = "This is an OWL ontology, so its IRI gives a program what you released.";
        self.set("list-document", "plain", reason);
        let is_plain = self.value("list-document").and_then(toml::Value::as_str) == Some("plain");
        if is_plain && namespace.is_hash() {
            let pattern = IriPattern::outside_document_of(namespace).to_string();
            let reason =
                "The versions of terms lie outside the ontology's document, so that each resolves.";
            self.set("term-version-iri", pattern, reason);
        }
    }
}
