//! Reads a file or a folder that may become a release. It keeps only what is needed to choose the
//! release's date, its namespace and the settings.

use super::CandidateRelease;
use crate::change::ParsedFile;
use crate::date::Date;
use crate::input::{Content, Input};
use crate::model::Scope;
use crate::model::header::{DATE_PROPERTIES, Header};
use crate::model::infer::{SettingsGuesser, split_version};
use crate::model::labels::{TextKind, Texts};
use crate::rdf::{Dictionary, Graph, Iri, Namespace, Prefixes};
use crate::read::{ReadOptions, file_stem};
use crate::rich_text::is_markdown;
use crate::settings::{Settings, VocabularyName};
use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::ops::Deref;

#[derive(Default)]
pub struct Surveyed {
    pub is_sheet: bool,
    /// The vocabulary's name and namespace, as guessed from the file. It is `None` for a sheet that
    /// gives only the terms' names, and not their IRIs.
    pub identity: Option<(VocabularyName, Namespace)>,
    /// The ontology or scheme in which the file describes the vocabulary.
    pub list: Option<Iri>,
    /// Whether the file's header is an `owl:Ontology`.
    pub is_ontology: bool,
    /// The date that the file's header gives with each of the [`DATE_PROPERTIES`], in the same
    /// order.
    pub stated_dates: [Option<Date>; DATE_PROPERTIES.len()],
    pub label: Option<String>,
    /// The language that most labels are in.
    pub language: Option<String>,
    /// Whether the definitions and notes seem to be written in Markdown.
    pub has_markdown: bool,
    /// The IRIs that the file describes and does not deprecate, sorted.
    pub subjects: Vec<String>,
}

impl Surveyed {
    /// Reads a candidate's files. Fails with the reason if the candidate cannot be a release.
    pub fn read(
        candidate: &CandidateRelease,
        namespace: Option<&Namespace>,
    ) -> Result<Self, String> {
        let input =
            Input::read(&candidate.path, ReadOptions::with_base(namespace.map(Deref::deref)))
                .map_err(|error| error.to_string())?;
        let dictionary = &mut Dictionary::default();
        let is_sheet = matches!(input.content, Content::Sheet(_));
        let (graph, prefixes) = match input.content {
            Content::Sheet(sheet) => (sheet.outline(dictionary), Prefixes::default()),
            Content::Other(ParsedFile::Rdf(document, _)) => {
                (document.graph(dictionary), document.prefixes)
            }
            Content::Other(_) => return Err("it is a patch, and no whole release".to_owned()),
        };
        let stem = if candidate.path.is_dir() {
            candidate.path.file_name().unwrap_or_default().to_string_lossy()
        } else {
            file_stem(&candidate.path)
        };
        let (_, in_name) = split_version(&stem);
        let in_name = in_name
            .filter(|version| candidate.commit_dates.is_none() && Date::find_in(version).is_none());
        let in_name = in_name.map(|version| version.replace(['-', '_'], "."));
        let guesser = SettingsGuesser::new(dictionary, &graph);
        let Some(settings) = guesser.settings(&stem, &prefixes, None, namespace) else {
            return if is_sheet {
                Ok(Self { is_sheet, label: in_name, ..Self::default() })
            } else {
                Err("it describes nothing that could be a term".to_owned())
            };
        };
        let list = guesser.list(&settings.namespace);
        let scope = Scope::new(&settings, dictionary);
        let in_use = graph.descriptions().filter(|&(id, about)| {
            dictionary.is_iri(id) && !scope.is_deprecated(dictionary, about)
        });
        let mut subjects: Vec<String> =
            in_use.map(|(id, _)| dictionary.text(id).to_owned()).collect();
        subjects.sort_unstable();
        let header = Header::of(dictionary, &graph, &settings.iri);
        Ok(Self {
            is_sheet,
            list,
            is_ontology: header.is_ontology(),
            stated_dates: DATE_PROPERTIES.map(|(property, _)| {
                header.date(property).filter(|&day| day <= Date::today().next())
            }),
            label: header.label().or(in_name),
            language: language_of_labels(dictionary, &settings, &graph),
            has_markdown: has_markdown(dictionary, &settings, &graph),
            subjects,
            identity: Some((settings.name, settings.namespace)),
        })
    }

    pub fn namespace(&self) -> Option<&Namespace> {
        self.identity.as_ref().map(|(_, namespace)| namespace)
    }

    /// Returns the names of the subjects that are in a namespace.
    pub fn names_in<'a>(&'a self, namespace: &'a Namespace) -> impl Iterator<Item = &'a str> {
        self.subjects.iter().filter_map(|iri| namespace.name_of(iri))
    }

    pub fn has(&self, iri: &Iri) -> bool {
        self.subjects.binary_search_by(|own| own.as_str().cmp(iri)).is_ok()
    }
}

fn language_of_labels(
    dictionary: &Dictionary,
    settings: &Settings,
    graph: &Graph,
) -> Option<String> {
    let labels = Texts::new(dictionary, settings, graph, TextKind::Label);
    let mut counts = BTreeMap::<&str, usize>::new();
    let subjects =
        graph.descriptions().filter(|&(id, _)| dictionary.is_in(id, &settings.namespace));
    for label in subjects.flat_map(|(subject, _)| labels.of(subject)) {
        if let Some(language) = dictionary.language(label) {
            *counts.entry(language).or_default() += 1;
        }
    }
    let commonest = counts
        .into_iter()
        .min_by_key(|&(language, count)| (Reverse(count), language != settings.language));
    commonest.map(|(language, _)| language.to_owned())
}

/// Whether at least one term in fifty has a text in Markdown. The threshold keeps one stray
/// backtick in a large vocabulary from turning Markdown on.
fn has_markdown(dictionary: &Dictionary, settings: &Settings, graph: &Graph) -> bool {
    let is_marked_up = |id| {
        dictionary.is_literal(id)
            && dictionary.typed_literal(id).is_none()
            && is_markdown(dictionary.text(id))
    };
    let mut terms = 0;
    let mut marked_up = 0;
    for (_, about) in
        graph.descriptions().filter(|&(id, _)| dictionary.is_in(id, &settings.namespace))
    {
        terms += 1;
        marked_up += usize::from(about.iter().any(|triple| is_marked_up(triple.object)));
    }
    marked_up > 0 && marked_up * 50 >= terms
}
