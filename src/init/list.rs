//! Chooses the IRI of the term list, under which the vocabulary's own versions are minted.

use super::decision::Decision;
use super::list_evidence::ListEvidence;
use super::namespaces::Era;
use crate::model::infer::ends_in_a_version;
use crate::rdf::Iri;
use crate::settings::VocabularyName;

pub struct ChosenList {
    pub iri: Iri,
    /// Why it was chosen, as a sentence.
    pub reason: &'static str,
    /// The other IRIs that could as well be the list's.
    others: Vec<Iri>,
}

impl ChosenList {
    fn sure(iri: &Iri, reason: &'static str) -> Self {
        Self { iri: iri.clone(), reason, others: Vec::new() }
    }

    /// Takes the namespace for the list, and offers the `others`.
    fn unsure(namespace: &Iri, reason: &'static str, others: &[Iri]) -> Self {
        Self { iri: namespace.clone(), reason, others: others.to_vec() }
    }

    /// Returns the doubt about the list of the newest vocabulary, if there is one.
    pub fn doubt(&self) -> Option<Decision> {
        let remedy = "To choose another, change `iri` before you publish, or start again with:";
        self.doubt_with(remedy, |iri| format!("--iri {iri}"))
    }

    /// Returns the doubt about the list of a vocabulary that has moved, which no flag can choose.
    pub fn doubt_before_move(&self, name: &VocabularyName) -> Option<Decision> {
        let remedy = format!(
            "To choose another, change `iri` in {name}/vocabulary.toml before you publish:"
        );
        self.doubt_with(&remedy, |iri| format!("iri = \"{iri}\""))
    }

    fn doubt_with(&self, remedy: &str, line: impl Fn(&Iri) -> String) -> Option<Decision> {
        if self.others.is_empty() {
            return None;
        }
        let problem =
            format!("The list's IRI is {}, and can never change. {}", self.iri, self.reason);
        let doubt = Decision::doubt(problem, remedy).with_candidates(self.others.iter().map(line));
        Some(doubt.about("iri"))
    }
}

/// Chooses the list's IRI for the releases of one namespace (`era`). It must differ from those that
/// the later namespaces have `taken`. `given` is one that the maintainer has named.
pub fn choose(era: &Era<'_>, given: Option<&Iri>, taken: &[Iri]) -> ChosenList {
    if let Some(given) = given {
        return ChosenList::sure(given, "It was given.");
    }
    let namespace: &Iri = era.namespace;
    let mut surveys = Vec::from_iter(era.releases.iter().map(|release| release.survey));
    surveys.retain(|survey| survey.namespace() == Some(era.namespace));
    let headers = Vec::from_iter(surveys.iter().filter_map(|survey| survey.list.as_ref()));
    let chosen = match surveys.last().map(|survey| &survey.list_evidence) {
        Some(ListEvidence::Importer(module)) if !ends_in_a_version(module) => {
            ChosenList::sure(module, "This module imports all the others.")
        }
        Some(ListEvidence::Peers(peers)) => {
            let reason = "No module or scheme stands for all the others, so the namespace serves.";
            ChosenList::unsure(namespace, reason, peers)
        }
        Some(ListEvidence::Elsewhere(header)) if headers.is_empty() => {
            let reason = "The header is on another host than the terms, so the namespace serves.";
            ChosenList::unsure(namespace, reason, std::slice::from_ref(header))
        }
        _ => from_headers(namespace, &headers),
    };
    if taken.contains(&chosen.iri) {
        let reason =
            "The header's IRI belongs to the vocabulary after the move, so the namespace serves.";
        return ChosenList::sure(namespace, reason);
    }
    chosen
}

/// Chooses among the `headers` of an era's releases, which are given oldest first.
fn from_headers(namespace: &Iri, headers: &[&Iri]) -> ChosenList {
    let (Some(first), Some(newest)) = (headers.first(), headers.last()) else {
        let reason = "The files describe no ontology or scheme, so the namespace serves.";
        return ChosenList::sure(namespace, reason);
    };
    // An OBO file's `ontology:` line should name the ontology, but sometimes names the file.
    if let Some(stem) = newest.strip_suffix(".obo.owl") {
        let others = vec![Iri::new_unchecked(format!("{stem}.owl"))];
        let reason = "It comes from the `ontology:` line, which seems to give a file's name.";
        return ChosenList { others, ..ChosenList::sure(newest, reason) };
    }
    // A version in the header's IRI is no reason to avoid it if the namespace has that version too.
    if !ends_in_a_version(newest) || namespace.strip_suffix(['/', '#']) == Some(newest.as_str()) {
        return ChosenList::sure(newest, "The files describe the vocabulary under this IRI.");
    }
    if !first.starts_with(namespace.trim_end_matches(['/', '#'])) {
        return ChosenList::sure(
            first,
            "The first release describes the vocabulary under this IRI.",
        );
    }
    let reason = "The header's IRI has a version in it, so the namespace serves.";
    // A header that stays the same from release to release may be the list's, despite its version.
    if headers.len() > 1 && first == newest && *newest != namespace {
        return ChosenList::unsure(namespace, reason, &[(*newest).clone()]);
    }
    ChosenList::sure(namespace, reason)
}
