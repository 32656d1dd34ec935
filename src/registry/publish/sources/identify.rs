//! Working out which vocabulary a file belongs to, and which settings apply to it.

use super::VocabularySource;
use crate::error::{Error, InvalidRequest, Result};
use crate::input::no_namespace_in;
use crate::model::header::Header;
use crate::model::infer::{SettingsGuesser, ends_in_a_version};
use crate::rdf::{Graph, Iri, Namespace, Prefixes};
use crate::read::{Readers, file_stem};
use crate::registry::lookup::resource;
use crate::registry::publish::report::Inference;
use crate::registry::publish::request::Destination;
use crate::registry::publish::submission::content::{SubmissionKind, SubmittedContent};
use crate::registry::{RegistrySnapshot, Vocabulary};
use crate::settings::lock::Lock;
use crate::settings::{Edition, IriPattern, ListDocument, Settings, SettingsFile};
use crate::sheet::Sheet;
use std::path::Path;

/// The first file that a command reads for a vocabulary. It is used to identify the vocabulary, and
/// to guess any settings that are not given.
#[derive(Clone, Copy)]
pub struct FirstFile<'a> {
    pub file: &'a Path,
    pub kind: &'a SubmissionKind,
    pub graph: &'a Graph,
    pub prefixes: &'a Prefixes,
    /// The vocabulary that has published the file, if the file was recognised and so not read.
    pub published_in: Option<&'a Settings>,
}

impl<'a> FirstFile<'a> {
    pub fn of_content(content: &'a SubmittedContent<'_>) -> Self {
        Self {
            file: content.file,
            kind: content.kind(),
            graph: content.graph(),
            prefixes: content.prefixes(),
            published_in: None,
        }
    }
}

/// Returns the namespace, if it is known before any file is read. Relative IRIs in the files are
/// resolved against it.
pub fn namespace(
    snapshot: &RegistrySnapshot,
    source: &VocabularySource,
    destination: &Destination,
) -> Option<Namespace> {
    let stated = source.settings.as_ref().map(|file| file.settings.base());
    let named = || snapshot.find_vocabulary(destination.vocabulary.as_ref()?.as_str());
    stated.or(destination.namespace.clone()).or_else(|| Some(named()?.settings().base()))
}

/// Chooses the settings for a source, and lists what had to be inferred. A settings file is used if
/// there is one. Otherwise the settings of the last release are used, and for a new vocabulary they
/// are guessed from the first file.
pub fn settings(
    snapshot: &mut RegistrySnapshot,
    source: &VocabularySource,
    first_file: FirstFile<'_>,
    destination: &Destination,
) -> Result<(Settings, Vec<Inference>)> {
    let named =
        destination.vocabulary.as_ref().and_then(|name| snapshot.find_vocabulary(name.as_str()));
    let is_nameless_sheet = first_file.graph.is_empty() && destination.namespace.is_none();
    let as_published = |settings: Settings| {
        let inferred = vec![Inference::new("vocabulary", &settings.name, "as already published")];
        (settings, inferred)
    };
    let (mut settings, mut inferred) = match (&source.settings, named, first_file.kind) {
        (Some(file), ..) => (stated(snapshot, file, &source.lock, destination)?, Vec::new()),
        (None, Some(vocabulary), _) => {
            let settings = vocabulary.settings().clone();
            // If the request gives a namespace that differs from the published one, the request's
            // is used, so that the rules see the difference and refuse the release.
            let namespace = destination.namespace.clone().unwrap_or(settings.namespace);
            (Settings { namespace, ..settings }, Vec::new())
        }
        (None, None, _) if let Some(published) = first_file.published_in => {
            as_published(published.clone())
        }
        (None, None, SubmissionKind::Changes(_)) => {
            as_published(changed_vocabulary(snapshot, first_file, destination)?)
        }
        (None, None, SubmissionKind::Sheet(sheet)) if is_nameless_sheet => {
            as_published(listed_vocabulary(snapshot, first_file.file, sheet, destination)?)
        }
        (None, None, _) => guessed(snapshot, first_file, destination)?,
    };
    if source.settings.is_none()
        && let Some((waiting, _)) = snapshot.waiting_settings(settings.name.as_str())?
    {
        settings = Settings { namespace: settings.namespace, ..waiting };
    }
    let is_new = snapshot.find_vocabulary(settings.name.as_str()).is_none();
    if let SubmissionKind::Sheet(sheet) = first_file.kind
        && is_new
        && destination.chosen.guesses_for_new
    {
        let namespace = settings.namespace.clone();
        let guess = sheet.start(&mut settings, &destination.chosen, Some(&namespace));
        inferred
            .extend(guess.list.map(|list| Inference::new("list", &list.as_str(), "from the file")));
    }
    destination.chosen.apply(&mut settings);
    check_namespace(snapshot, &settings, first_file.graph)?;
    let published = snapshot.find_vocabulary(settings.name.as_str());
    let published_edition = published.map(|vocabulary| vocabulary.settings().edition);
    let locked_edition = source.lock.releases.last().map(|release| release.settings.edition);
    let last_edition = published_edition.max(locked_edition);
    let stated_edition = source.settings.as_ref().and_then(|file| file.stated_edition);
    settings.edition = Edition::for_new_releases(stated_edition, last_edition);
    settings.readers = Readers::NEWEST;
    Ok((settings, inferred))
}

/// If the first release of a new vocabulary is an OWL ontology, makes the list's IRI give the
/// ontology itself. The document of a hash namespace then has no term versions, so those get IRIs
/// outside it. Returns a note that says what has changed.
pub fn serve_if_ontology(
    snapshot: &RegistrySnapshot,
    settings: &mut Settings,
    first_release: &Graph,
) -> Option<String> {
    if snapshot.find_vocabulary(settings.name.as_str()).is_some()
        || !Header::of(snapshot.dictionary(), first_release, &settings.iri).is_ontology()
    {
        return None;
    }
    settings.list_document = ListDocument::Plain;
    let mut note = format!(
        "the file is an OWL ontology, so a program that asks for <{}> gets the newest release as you gave it",
        settings.iri
    );
    if settings.has_hash_terms() {
        settings.term_version_iri = IriPattern::outside_document_of(&settings.namespace);
        note += &format!(", and the versions of terms get IRIs like {}", settings.term_version_iri);
    }
    Some(note)
}

/// Returns the settings from a settings file. Some that the file leaves out are taken from the
/// published vocabulary. Fails if the request contradicts the file.
pub fn stated(
    snapshot: &RegistrySnapshot,
    file: &SettingsFile,
    lock: &Lock,
    destination: &Destination,
) -> Result<Settings> {
    let mut settings = file.settings.clone();
    // A settings file that the request names explicitly may lie outside the vocabulary's folder. So
    // the name of the folder that it is in need not be the vocabulary's name. And if that folder
    // has no `checks/` subfolder of house rules, the published house rules still apply.
    let is_by_flag = destination.settings_file.is_some();
    if !file.states_name {
        let is_this_folder = |owner: &Vocabulary| {
            settings.name.with_accents_apart().is_some_and(|name| name.as_str() == owner.name())
        };
        let owner = if settings.kind.defines_terms() {
            owner_of(snapshot, &settings.namespace)
        } else {
            let mut published = snapshot.vocabularies().iter().map(|other| &**other);
            published.find(|other| other.settings().iri == settings.iri)
        };
        let owner = owner.filter(|owner| is_by_flag || is_this_folder(owner));
        let name = destination.vocabulary.as_ref().or(owner.map(|owner| &owner.settings().name));
        settings.name = name.cloned().unwrap_or(settings.name);
    }
    agree(
        "vocabulary",
        destination.vocabulary.as_ref().map(|name| name.as_str()),
        settings.name.as_str(),
    )?;
    agree("namespace", destination.namespace.as_deref().map(Iri::as_str), &settings.namespace)?;
    let published = snapshot.find_vocabulary(settings.name.as_str());
    if let Some(published) = &published {
        file.default_to_list_of(published.settings(), &mut settings);
        if is_by_flag && !file.has_checks {
            settings.house_rules.clone_from(&published.settings().house_rules);
        }
    }
    // If the vocabulary was imported, and the settings file does not say how the IRIs of versions
    // are formed, they follow the same pattern as in the imported history.
    let imported = published.as_ref().and_then(|published| published.last_imported());
    if let Some(adopted) =
        imported.map(|release| &release.details.settings).or(lock.adopted_settings())
    {
        if !file.stated_patterns.term_versions {
            settings.term_version_iri.clone_from(&adopted.term_version_iri);
        }
        if !file.stated_patterns.list_versions {
            settings.list_version_iri.clone_from(&adopted.list_version_iri);
        }
    }
    Ok(settings)
}

/// Guesses the settings from the first file. If the guess points to a published vocabulary, that
/// vocabulary's settings are used instead.
fn guessed(
    snapshot: &RegistrySnapshot,
    first_file: FirstFile<'_>,
    destination: &Destination,
) -> Result<(Settings, Vec<Inference>)> {
    let guess_with = |guesser: SettingsGuesser<'_>| {
        guesser.settings(
            &file_stem(first_file.file),
            first_file.prefixes,
            destination.vocabulary.as_ref(),
            destination.namespace.as_ref(),
        )
    };
    let guessed = guess_with(SettingsGuesser::new(snapshot.dictionary(), first_file.graph))
        .ok_or_else(|| no_namespace_in(first_file.file))?;
    // The file may have been published when the guess was another. It then stays with the
    // vocabulary that it has.
    let owner = published_as(snapshot, &guessed, destination).or_else(|| {
        let former = guess_with(SettingsGuesser::former(snapshot.dictionary(), first_file.graph))?;
        published_as(snapshot, &former, destination)
    });
    let (settings, origin) = match owner {
        Some(owner) => (owner.settings().clone(), "as already published"),
        None => (guessed, "from the file"),
    };
    let mut inferred = Vec::new();
    if destination.vocabulary.is_none() {
        inferred.push(Inference::new("vocabulary", &settings.name, origin));
    }
    if destination.namespace.is_none() {
        inferred.push(Inference::new("namespace", &settings.namespace.as_str(), origin));
    }
    if settings.iri != *settings.namespace {
        inferred.push(Inference::new("list", &settings.iri.as_str(), origin));
    }
    Ok((settings, inferred))
}

/// Finds the published vocabulary that has the list or the namespace of the `guessed` settings.
fn published_as<'a>(
    snapshot: &'a RegistrySnapshot,
    guessed: &Settings,
    destination: &Destination,
) -> Option<&'a Vocabulary> {
    if destination.vocabulary.is_some() {
        return None;
    }
    let mut owner = None;
    if destination.namespace.is_none() {
        let mut published = snapshot.vocabularies().iter().map(|vocabulary| &**vocabulary);
        owner = published.find(|vocabulary| vocabulary.settings().iri == guessed.iri);
    }
    owner.or_else(|| owner_of(snapshot, &guessed.namespace))
}

/// Finds the vocabulary that a change file applies to, and returns its settings. Unless the request
/// names one, that is the vocabulary to which most of the change's subjects belong, or the only
/// vocabulary if there is just one.
fn changed_vocabulary(
    snapshot: &RegistrySnapshot,
    change: FirstFile<'_>,
    destination: &Destination,
) -> Result<Settings> {
    if let Some(name) = &destination.vocabulary {
        return Ok(snapshot.vocabulary(name.as_str())?.settings().clone());
    }
    let dictionary = snapshot.dictionary();
    let mentions = |settings: &&Settings| {
        let subjects = change.graph.descriptions().map(|(subject, _)| subject);
        let own = subjects.filter(|&id| {
            dictionary.is_in(id, &settings.namespace) || dictionary.text(id) == settings.iri
        });
        (own.count(), settings.namespace.len())
    };
    let all = snapshot.defining_lists().map(|vocabulary| vocabulary.settings());
    let candidates: Vec<&Settings> = all
        .filter(|s| destination.namespace.as_ref().is_none_or(|given| *given == s.namespace))
        .collect();
    let best = candidates.iter().copied().max_by_key(mentions);
    best.filter(|best| candidates.len() == 1 || mentions(best).0 > 0).cloned().ok_or_else(|| {
        Error::from(InvalidRequest::ChangeWithoutVocabulary { file: change.file.to_owned() })
    })
}

/// Finds the vocabulary for a sheet that gives the names of terms but no IRIs. Fails unless exactly
/// one vocabulary has at least a third of those names.
fn listed_vocabulary(
    snapshot: &mut RegistrySnapshot,
    file: &Path,
    sheet: &Sheet,
    destination: &Destination,
) -> Result<Settings> {
    let names: Vec<&str> = sheet.leading_cells().take(200).collect();
    let mut fitting = Vec::new();
    let mut candidates = Vec::new();
    if destination.vocabulary.is_none() {
        candidates.extend(snapshot.defining_lists().cloned());
    }
    for vocabulary in candidates {
        let namespace = &vocabulary.settings().namespace;
        let mut known = 0;
        for name in &names {
            let iri = format!("{namespace}{name}");
            if resource::resource_in(snapshot, &vocabulary, &iri)?.is_some() {
                known += 1;
            }
        }
        if known * 3 >= names.len().max(1) {
            fitting.push(vocabulary.settings().clone());
        }
    }
    let [settings] = fitting.try_into().map_err(|_| {
        Error::from(InvalidRequest::SheetWithoutNamespace { file: file.to_owned() })
    })?;
    Ok(settings)
}

/// Refuses a new namespace that seems to lack its final `/` or `#`, because a namespace can never
/// be corrected later.
fn check_namespace(snapshot: &RegistrySnapshot, settings: &Settings, graph: &Graph) -> Result<()> {
    // A locked folder passes this check again at each rebuild, so what is counted must not change.
    let clues = SettingsGuesser::former(snapshot.dictionary(), graph);
    let namespace = &settings.namespace;
    let count = clues.count_in(namespace);
    let is_open_ended = graph.is_empty() && namespace.ends_with(char::is_alphanumeric);
    let mut longer = ['/', '#'].map(|ending| format!("{namespace}{ending}")).into_iter();
    match longer.find(|longer| is_open_ended || count > 0 && clues.count_in(longer) == count) {
        Some(longer) if owner_of(snapshot, namespace).is_none() => {
            Err(InvalidRequest::NamespaceTooShort { namespace: namespace.clone(), longer }.into())
        }
        _ => Ok(()),
    }
}

fn owner_of<'a>(snapshot: &'a RegistrySnapshot, namespace: &Namespace) -> Option<&'a Vocabulary> {
    let mut published = snapshot.defining_lists().map(|vocabulary| &**vocabulary);
    published.find(|vocabulary| vocabulary.settings().namespace == *namespace)
}

/// Fails if the value that the request has `given` for an option differs from the value that is
/// `stated` in the settings file.
fn agree(option: &'static str, given: Option<&str>, stated: &str) -> Result<()> {
    match given.filter(|&given| given != stated) {
        Some(given) => Err(InvalidRequest::OptionContradictsSettings {
            option,
            given: given.to_owned(),
            stated: stated.to_owned(),
        }
        .into()),
        None => Ok(()),
    }
}

/// Returns a note that suggests a better IRI for a new vocabulary's list, since that IRI cannot be
/// changed later. There is a note if the IRI has defaulted to the namespace, although the first
/// file describes an ontology or a concept scheme with another IRI.
pub fn better_list(
    snapshot: &RegistrySnapshot,
    source: &VocabularySource,
    settings: &Settings,
    graph: &Graph,
) -> Option<String> {
    let is_new = snapshot.find_vocabulary(settings.name.as_str()).is_none()
        && source.lock.releases.is_empty();
    if !is_new || source.settings.as_ref()?.states_iri {
        return None;
    }
    let list = SettingsGuesser::new(snapshot.dictionary(), graph).list(&settings.namespace)?;
    (list != settings.iri && !ends_in_a_version(&list)).then(|| {
        format!(
            "the list's IRI is the namespace, but the file describes the vocabulary as <{list}>; to make that the list, put iri = \"{list}\" in the settings before the first release is stored"
        )
    })
}

/// Returns a note if a sheet starts a vocabulary with no settings at all, and so gives its terms no type.
pub fn lacking_type(
    snapshot: &RegistrySnapshot,
    source: &VocabularySource,
    settings: &Settings,
    kind: &SubmissionKind,
) -> Option<String> {
    let SubmissionKind::Sheet(sheet) = kind else { return None };
    let is_new = snapshot.find_vocabulary(settings.name.as_str()).is_none();
    if !is_new || source.settings.is_some() || !settings.columns.is_empty() {
        return None;
    }
    let class = sheet.guess(settings, Some(&settings.namespace)).class?;
    Some(format!(
        "the sheet leaves terms without a type; add a column \"type\", or start a folder with `init`, which would make each a {class}"
    ))
}
