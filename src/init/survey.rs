//! Reads a file or a folder that may become a release. It keeps only what is needed to choose the
//! release's date, its namespace and the settings.

use super::CandidateRelease;
use super::given::Given;
use super::header_dates::{HeaderDates, date_in};
use super::id_spaces::IdSpaces;
use super::list_evidence::{ListCandidates, ListEvidence, Module};
use super::own_flags::OwnFlags;
use super::surveyed_sheet::SurveyedSheet;
use super::{languages, lfs};
use crate::change::ParsedFile;
use crate::date::Date;
use crate::input::{Content, Input, ParsedInput};
use crate::model::Scope;
use crate::model::header::Header;
use crate::model::infer::{SettingsGuesser, namespace_of, split_version};
use crate::model::labels::{TextKind, Texts};
use crate::rdf::{
    Description, Dictionary, Graph, IdSet, Iri, Namespace, Prefixes, have_same_origin, well_known,
};
use crate::read::{Document, ReadError, ReadOptions, file_stem, read_bytes};
use crate::rich_text::is_markdown;
use crate::settings::{Settings, VocabularyName};
use crate::sheet::Sheet;
use rustc_hash::FxHashSet;

/// A base for relative IRIs that is nobody's namespace.
const NO_BASE: &str = "https://no-base.invalid/";

#[derive(Default)]
pub struct Surveyed {
    /// The file's content, which spares the trial of the new folder a second reading.
    pub parsed: Option<ParsedInput>,
    /// This is `None` unless the file is a spreadsheet.
    pub sheet: Option<SurveyedSheet>,
    /// The vocabulary's name and namespace, as guessed from the file. It is `None` for a sheet that
    /// gives only the terms' names, and not their IRIs.
    pub identity: Option<(VocabularyName, Namespace)>,
    /// The ontology or scheme in which the file describes the vocabulary.
    pub list: Option<Iri>,
    pub list_evidence: ListEvidence,
    /// The other namespaces that could as well be the vocabulary's.
    pub rival_namespaces: Vec<String>,
    /// Whether the file's header is an `owl:Ontology`.
    pub is_ontology: bool,
    pub dates: HeaderDates,
    pub id_spaces: IdSpaces,
    pub label: Option<String>,
    /// The language that most labels are in.
    pub language: Option<String>,
    /// The other languages that could as well be the main one.
    pub rival_languages: Vec<String>,
    /// Whether the definitions and notes seem to be written in Markdown.
    pub has_markdown: bool,
    /// The IRIs that the file describes and does not deprecate, sorted.
    pub subjects: Vec<String>,
    /// The terms' labels in the commonest language, in lower case.
    pub labels: FxHashSet<String>,
    /// Whether the file has text in more than one language.
    pub has_translations: bool,
    /// Whether the file can be read only with its namespace as the base of its IRIs.
    pub has_relative_iris: bool,
    pub own_flags: OwnFlags,
    /// The IRIs by which another file can import this one.
    pub header_iris: Vec<Iri>,
    pub imports: Vec<Iri>,
    /// The namespaces of all the IRIs in the file.
    pub mentioned_namespaces: FxHashSet<String>,
}

/// The statements of a candidate's files.
struct Statements {
    dictionary: Dictionary,
    graph: Graph,
    prefixes: Prefixes,
    modules: Vec<Module>,
}

impl Statements {
    fn of(document: &Document) -> Self {
        let mut dictionary = Dictionary::default();
        let imported = document.import(&mut dictionary);
        let mut modules = Vec::new();
        for (iri, graph) in document.modules(&imported) {
            let ontology = dictionary.intern_iri(&iri);
            modules.push(Module::of(&dictionary, ontology, &graph));
        }
        let graph = imported.triples();
        Self { dictionary, graph, prefixes: document.prefixes.clone(), modules }
    }
}

impl Surveyed {
    /// Reads a candidate's files. Fails with the reason if the candidate cannot be a release.
    pub fn read(candidate: &CandidateRelease, given: &Given) -> Result<Self, String> {
        let base = given.namespace.as_deref();
        match Input::read(&candidate.path, ReadOptions::with_base(base)) {
            Ok(input) => Self::of_input(ParsedInput::new(input, base), candidate, given),
            Err(error) if base.is_some() => Err(cause_of(&error)),
            Err(_) => Self::with_relative_iris(candidate, given),
        }
    }

    /// Reads a file whose relative IRIs have no base. `publish` resolves those against the namespace,
    /// so the file's other IRIs must show which that is.
    fn with_relative_iris(candidate: &CandidateRelease, given: &Given) -> Result<Self, String> {
        let read_with = |base: &Iri| {
            let input = Input::read(&candidate.path, ReadOptions::with_base(Some(base)));
            let input = input.map_err(|error| cause_of(&error))?;
            Self::of_input(ParsedInput::new(input, Some(base)), candidate, given)
        };
        let first = read_with(&Iri::new_unchecked(NO_BASE))?;
        let namespace = first.namespace().filter(|namespace| !namespace.starts_with(NO_BASE));
        let namespace = namespace.ok_or(
            "its terms have relative IRIs, and it states no base; give the start of their IRIs with --namespace",
        )?;
        Ok(Self { has_relative_iris: true, ..read_with(namespace)? })
    }

    fn of_input(
        parsed: ParsedInput,
        candidate: &CandidateRelease,
        given: &Given,
    ) -> Result<Self, String> {
        let stem = if candidate.path.is_dir() {
            candidate.path.file_name().unwrap_or_default().to_string_lossy()
        } else {
            file_stem(&candidate.path)
        };
        let survey = match &parsed.input().content {
            Content::Sheet(sheet) => Self::of_sheet(sheet, &stem, given),
            Content::Other(ParsedFile::Rdf(document, _)) => Self::of_rdf(document, &stem, given)?,
            Content::Other(_) => return Err("it is a patch, and no whole release".to_owned()),
        };
        let in_name = version_in_name(&stem).filter(|_| candidate.commit_dates.is_none());
        Ok(Self { label: survey.label.or(in_name), parsed: Some(parsed), ..survey })
    }

    /// Surveys RDF. `stem` is the name of its file without the extension.
    fn of_rdf(document: &Document, stem: &str, given: &Given) -> Result<Self, String> {
        let statements = Statements::of(document);
        let guesser = SettingsGuesser::new(&statements.dictionary, &statements.graph);
        let guessed = guesser.settings(stem, &statements.prefixes, None, given.namespace.as_ref());
        let guessed = guessed.ok_or("it describes nothing that could be a term")?;
        let list = guesser.list(&guessed.namespace);
        let rival_namespaces = guesser.rivals_of(&guessed.namespace);
        let settings = given.over(guessed, &statements.prefixes);
        Ok(Self { rival_namespaces, ..Self::of_statements(statements, settings, list) })
    }

    /// Surveys a spreadsheet. `stem` is the name of its file without the extension.
    fn of_sheet(sheet: &Sheet, stem: &str, given: &Given) -> Self {
        let mut surveyed = SurveyedSheet::of(sheet, given);
        let guess = &surveyed.guess;
        let mut dictionary = Dictionary::default();
        let prefixes =
            guess.prefixes.iter().map(|(name, iri)| (name.as_str(), iri.as_str())).collect();
        let guessed = SettingsGuesser::new(&dictionary, &Graph::default()).settings(
            stem,
            &prefixes,
            None,
            guess.namespace.as_ref(),
        );
        let Some(guessed) = guessed else {
            return Self { sheet: Some(surveyed), ..Self::default() };
        };
        let list = guess.list.clone();
        let mut settings =
            given.over(Settings { iri: list.clone().unwrap_or(guessed.iri), ..guessed }, &prefixes);
        let graph = surveyed.read(sheet, &mut dictionary, &mut settings);
        let rival_namespaces =
            SettingsGuesser::new(&dictionary, &graph).rivals_of(&settings.namespace);
        // The language of a sheet is that of its untagged text, however many translations it has.
        let language = Some(settings.language.clone());
        let statements = Statements { dictionary, graph, prefixes, modules: Vec::new() };
        let survey = Self::of_statements(statements, settings, list);
        Self {
            sheet: Some(surveyed),
            rival_namespaces,
            language,
            rival_languages: Vec::new(),
            list_evidence: ListEvidence::Plain,
            ..survey
        }
    }

    /// Surveys the statements of a release whose namespace is known. `list` is the header whose IRI
    /// is most like that namespace.
    fn of_statements(statements: Statements, settings: Settings, list: Option<Iri>) -> Self {
        let Statements { mut dictionary, graph, modules, .. } = statements;
        let scope = Scope::new(&settings, &mut dictionary);
        let dictionary = &dictionary;
        let in_use = graph.descriptions().filter(|&(id, about)| {
            dictionary.is_iri(id) && !scope.is_deprecated(dictionary, about)
        });
        let mut subjects: Vec<String> =
            in_use.map(|(id, _)| dictionary.text(id).to_owned()).collect();
        subjects.sort_unstable();

        let mut header = Header::of(dictionary, &graph, &settings.iri);
        let namespace = &settings.namespace;
        let list_evidence =
            ListCandidates { dictionary, graph: &graph, namespace, modules: &modules }
                .evidence(list.as_ref(), header.subject());
        if let ListEvidence::Importer(module) = &list_evidence {
            header = Header::of(dictionary, &graph, module);
        }
        let mut own_modules = Vec::from_iter(modules.iter().map(|module| module.ontology));
        own_modules.retain(|&id| have_same_origin(dictionary.text(id), namespace));
        let about_header = header.subject().map(|id| graph.about(id)).unwrap_or_default();
        let imports = about_header.objects(well_known::IMPORTS).filter(|&id| dictionary.is_iri(id));
        let header_iri = header.subject().map(|id| dictionary.iri(id));
        let mut languages =
            languages::of_labels(dictionary, &settings, &graph, about_header).into_iter();
        let language = languages.next();
        Self {
            list,
            list_evidence,
            is_ontology: header.is_ontology(),
            dates: HeaderDates::read(
                dictionary,
                &graph,
                header.or_anonymous(&graph).subject(),
                &own_modules,
            ),
            id_spaces: IdSpaces::of(dictionary, &graph),
            label: label_of(dictionary, &header, about_header),
            labels: labels_in(language.as_deref(), dictionary, &settings, &graph),
            language,
            rival_languages: languages.collect(),
            has_translations: has_translations(dictionary, &graph),
            has_markdown: has_markdown(dictionary, &settings, &graph),
            own_flags: OwnFlags::find(dictionary, &scope, &graph),
            header_iris: header_iri.into_iter().chain(header.version_iri()).collect(),
            imports: imports.map(|id| dictionary.iri(id)).collect(),
            mentioned_namespaces: mentioned_namespaces(dictionary, &graph),
            subjects,
            identity: Some((settings.name.clone(), settings.namespace.clone())),
            ..Self::default()
        }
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

/// Says why a file cannot be read. A checkout that was made without Git LFS has pointers in place of
/// its files, and an error about their syntax would not help.
fn cause_of(error: &ReadError) -> String {
    let file = error.file();
    if read_bytes(file).is_ok_and(|content| lfs::is_pointer(&content)) {
        let cause = "it is a Git LFS pointer; run `git lfs pull` to get its content";
        return ReadError::new(file, cause).to_string();
    }
    error.to_string()
}

/// Returns the version number at the end of a file's name. A number such as `4-01-01`, whose parts are
/// padded with zeros, is more likely that of a table.
fn version_in_name(stem: &str) -> Option<String> {
    let (_, version) = split_version(stem);
    let version =
        version.filter(|version| Date::find_in(version).is_none())?.replace(['-', '_'], ".");
    let padded = version.split('.').filter(|part| part.len() > 1 && part.starts_with('0'));
    (version.starts_with(['v', 'V']) || padded.count() < 2).then_some(version)
}

/// Returns the release's label. A header may give both a day and a number as its `owl:versionInfo`,
/// and the number is then the better label.
fn label_of(
    dictionary: &Dictionary,
    header: &Header<'_>,
    about: Description<'_>,
) -> Option<String> {
    let in_pav = || about.object(dictionary.find_iri("http://purl.org/pav/version")?);
    let label = header.label().or_else(|| Some(dictionary.text(in_pav()?).trim().to_owned()))?;
    if date_in(&label).is_none() {
        return Some(label);
    }
    let texts = about.objects(well_known::VERSION_INFO).map(|id| dictionary.text(id).trim());
    let is_number = |text: &&str| split_version(text).0.is_empty() && date_in(text).is_none();
    let number = texts.filter(|text| !text.is_empty()).filter(is_number).min();
    Some(number.map_or(label, str::to_owned))
}

fn labels_in(
    language: Option<&str>,
    dictionary: &Dictionary,
    settings: &Settings,
    graph: &Graph,
) -> FxHashSet<String> {
    let labels = Texts::new(dictionary, settings, graph, TextKind::Label);
    let terms = graph.descriptions().filter(|&(id, _)| dictionary.is_in(id, &settings.namespace));
    let best = terms.filter_map(|(term, _)| labels.best(term, &[language.unwrap_or("en")]));
    best.map(|label| dictionary.text(label).trim().to_lowercase()).collect()
}

fn has_translations(dictionary: &Dictionary, graph: &Graph) -> bool {
    let mut languages = graph.iter().filter_map(|triple| dictionary.language(triple.object));
    let first = languages.next();
    languages.any(|other| Some(other) != first)
}

fn mentioned_namespaces(dictionary: &Dictionary, graph: &Graph) -> FxHashSet<String> {
    let ids = IdSet::from_iter(graph.iter().flat_map(|triple| triple.ids()));
    let iris = ids.into_iter().filter(|&id| dictionary.is_iri(id));
    let namespaces = FxHashSet::from_iter(iris.filter_map(|id| namespace_of(dictionary.text(id))));
    namespaces.into_iter().map(str::to_owned).collect()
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
