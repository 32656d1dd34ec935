//! Gathers what a citation of one release of a vocabulary says.

use super::language_text::LanguageText;
use super::texts;
use crate::date::Date;
use crate::error::Result;
use crate::model::labels::{TextKind, Texts};
use crate::model::{Part, View};
use crate::rdf::well_known::*;
use crate::rdf::{Graph, Id, Iri};
use crate::registry::{RegistrySnapshot, Release, Vocabulary};
use crate::store::Layer;
use crate::text::collapse_whitespace;

const CREATOR_PROPERTIES: [&str; 7] = [
    "http://purl.org/dc/terms/creator",
    "http://purl.org/dc/elements/1.1/creator",
    "https://schema.org/creator",
    "http://schema.org/creator",
    "https://schema.org/author",
    "http://schema.org/author",
    "http://purl.org/pav/authoredBy",
];

const PUBLISHER_PROPERTIES: [&str; 4] = [
    "http://purl.org/dc/terms/publisher",
    "http://purl.org/dc/elements/1.1/publisher",
    "https://schema.org/publisher",
    "http://schema.org/publisher",
];

/// The properties besides those of labels that give the name of a person or an organisation.
const NAME_PROPERTIES: [&str; 2] =
    ["http://xmlns.com/foaf/0.1/name", "http://www.w3.org/2006/vcard/ns#fn"];

pub struct Citation {
    /// The names of the creators, in alphabetical order. There may be none.
    pub creators: Vec<String>,
    pub title: LanguageText,
    /// The release's label, such as `1.2`.
    pub version: Option<String>,
    pub date: Date,
    /// The names of the publishers that are not also creators.
    pub publishers: Vec<String>,
    /// An IRI that will always lead to this release. A day of an imported history may have none.
    pub iri: Option<Iri>,
}

impl Citation {
    pub fn of(
        snapshot: &mut RegistrySnapshot,
        vocabulary: &Vocabulary,
        release: &Release,
        languages: &[&str],
    ) -> Result<Self> {
        let layers = vocabulary.view(release, View::Current);
        let mut header = HeaderNames { snapshot, vocabulary, layers, languages };
        let mut creators = header.names(&CREATOR_PROPERTIES)?;
        let mut publishers = header.names(&PUBLISHER_PROPERTIES)?;
        if creators.is_empty() && publishers.is_empty() {
            creators.extend(named_creator(snapshot, release)?);
        }
        publishers.retain(|publisher| !creators.contains(publisher));
        let mut languages = languages.to_vec();
        languages.push(&vocabulary.settings().language);
        let own_iri = own_version_iri(snapshot, vocabulary, release)?;
        Ok(Self {
            creators,
            title: texts::list_label(snapshot, vocabulary, Some(release.date), &languages)?,
            version: release.telling_label().map(str::to_owned),
            date: release.date,
            publishers,
            iri: own_iri.or(release.details.list_version.clone()),
        })
    }
}

/// Returns the creator of a release, unless that may hold the name of a token. A release of
/// proposals is credited to their proposers, who are named after their tokens by default.
fn named_creator(snapshot: &RegistrySnapshot, release: &Release) -> Result<Option<String>> {
    let is_of_proposals = !snapshot.records().proposals_published_in(&release.id)?.is_empty();
    if is_of_proposals || release.creator == release.token {
        return Ok(None);
    }
    Ok(release.creator.clone())
}

/// Returns a release's `owl:versionIRI`, unless an earlier release has stated the same one.
fn own_version_iri(
    snapshot: &mut RegistrySnapshot,
    vocabulary: &Vocabulary,
    release: &Release,
) -> Result<Option<Iri>> {
    let Some(iri) = &release.details.version_iri else { return Ok(None) };
    let pattern = [None, Some(VERSION_IRI), Some(snapshot.dictionary_mut().intern_iri(iri))];
    for earlier in vocabulary.releases.iter().take_while(|other| other.date < release.date) {
        if !snapshot.matching(&vocabulary.layers(earlier, &[Part::Plain]), pattern)?.is_empty() {
            return Ok(None);
        }
    }
    Ok(Some(iri.clone()))
}

/// Looks up the names of the people and the organisations that a list's description mentions.
struct HeaderNames<'a> {
    snapshot: &'a mut RegistrySnapshot,
    vocabulary: &'a Vocabulary,
    layers: Vec<Layer>,
    languages: &'a [&'a str],
}

impl HeaderNames<'_> {
    /// Returns the names that the first of some properties gives, if any of them gives one.
    fn names(&mut self, properties: &[&str]) -> Result<Vec<String>> {
        let list = self.snapshot.dictionary_mut().intern_iri(&self.vocabulary.settings().iri);
        for property in properties {
            let property = self.snapshot.dictionary_mut().intern_iri(property);
            let stated =
                self.snapshot.matching(&self.layers, [Some(list), Some(property), None])?;
            let mut names = Vec::new();
            for agent in self.in_one_language(&stated) {
                names.extend(self.name_of(agent)?);
            }
            names.sort();
            names.dedup();
            if !names.is_empty() {
                return Ok(names);
            }
        }
        Ok(Vec::new())
    }

    /// Returns the values of some statements. Of those that have a language, it keeps only the ones
    /// in the language that suits the reader best, because the others are their translations.
    fn in_one_language(&self, statements: &Graph) -> Vec<Id> {
        let dictionary = self.snapshot.dictionary();
        let mut values: Vec<Id> = statements.iter().map(|triple| triple.object).collect();
        let rank =
            |&tag: &&str| (crate::language::distance(self.languages, Some(tag)), tag.to_owned());
        let best = values.iter().filter_map(|&id| dictionary.language(id)).min_by_key(rank);
        values.retain(|&id| dictionary.language(id).is_none_or(|tag| Some(tag) == best));
        values
    }

    /// Returns an agent's name. An IRI is not a name, so an agent that has no other is left out.
    fn name_of(&mut self, agent: Id) -> Result<Option<String>> {
        let mut name = Some(agent);
        if !self.snapshot.dictionary().is_literal(agent) {
            let graph = self.snapshot.matching(&self.layers, [Some(agent), None, None])?;
            let dictionary = self.snapshot.dictionary();
            let properties = NAME_PROPERTIES.iter().filter_map(|iri| dictionary.find_iri(iri));
            let names = properties.flat_map(|property| graph.about(agent).objects(property));
            let names = names.filter(|&id| dictionary.is_literal(id));
            let labels =
                Texts::new(dictionary, self.vocabulary.settings(), &graph, TextKind::Label);
            name =
                names.min_by_key(|&id| dictionary.key(id)).or(labels.best(agent, self.languages));
        }
        let name = name.map(|name| collapse_whitespace(self.snapshot.dictionary().text(name)));
        Ok(name.filter(|name| !name.is_empty()))
    }
}
