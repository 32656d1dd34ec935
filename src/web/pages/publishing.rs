//! Publishing a file from a browser. The publisher uploads the file, says what its columns hold,
//! looks at a preview of the release, and confirms it.

use super::sign_in;
use crate::rdf::Namespace;
use crate::read::ReadOptions;
use crate::registry::datasets::drafts;
use crate::registry::proposals::{self, Proposal, ProposalState};
use crate::registry::publish::{CommandOutcome, PublishInput, PublishRequest, Report, Storing};
use crate::registry::{RegistrySnapshot, Vocabulary};
use crate::settings::{ChosenSettings, VocabularyName};
use crate::sheet::SheetGuess;
use crate::web::api::upload::{self, ReleaseOptions};
use crate::web::components::changes::Changes;
use crate::web::components::columns::{ColumnFields, Columns, FileFields};
use crate::web::components::findings::Findings;
use crate::web::components::version_fields::{VERSION_HAS_CHANGED, VersionFields};
use crate::web::http::held_files::HeldContent;
use crate::web::http::hints::for_browser;
use crate::web::http::links::Links;
use crate::web::http::parameter::{Nested, Parameter, Parameters, parameters};
use crate::web::http::sessions::Session;
use crate::web::http::{Argument, Reply, Request, Result, WebError};
use actix_web::http::StatusCode;
use askama::Template;
use std::sync::Arc;

/// The types that the form offers for a new vocabulary's terms. Each has its CURIE and the text
/// that the form shows.
const CLASSES: [(&str, &str); 4] = [
    ("skos:Concept", "Concepts, as in a thesaurus or a list of values"),
    ("rdf:Property", "Fields, as in a data standard"),
    ("rdfs:Class", "Classes, as in an ontology"),
    ("", "A column says, or they have no type"),
];

/// The most proposals in one state that the page lists as waiting for the user.
const WAITING_SHOWN: usize = 20;

pub const LANGUAGE: Parameter<String> =
    Parameter::text("language", "The language of the vocabulary's text");
pub const TITLE: Parameter<String> = Parameter::text("title", "The vocabulary's title");

parameters! {
    /// The fields of the form for publishing.
    PublishFields {
        vocabulary: Argument<String> = Parameter::text("vocabulary", "The vocabulary's name. By default it is inferred from the file."),
        is_new: Argument<bool> = Parameter::flag("new", "The file starts a new vocabulary"),
        revise: Argument<bool> = Parameter::flag("revise", "Show the form again, and no preview"),
        title: Argument<String> = TITLE,
        language: Argument<String> = LANGUAGE,
        class: Argument<String> = Parameter::text("class", "The type of a new vocabulary's terms"),
        release: ReleaseOptions = Nested,
        file: FileFields = Nested,
        columns: ColumnFields = Nested,
        version: VersionFields = Nested,
    }
}

parameters! {
    ConfirmForm {
        preview: Argument<String> = Parameter::text("preview", "The id of the preview, from its page").required(),
    }
}

#[derive(Template)]
#[template(path = "publish.html")]
struct PublishPage<'a> {
    links: &'a Links,
    request: &'a Request,
    /// What the maintainer entered, so that a refusal does not lose it.
    fields: &'a PublishFields,
    session: &'a Session,
    is_new: bool,
    /// The vocabularies that the signed-in user may change, each with two counts of its proposals.
    /// The first counts all the pending proposals. The second counts the user's own proposals that
    /// are open for editing, including any that a publisher has sent back for changes.
    vocabularies: Vec<(Arc<Vocabulary>, usize, usize)>,
    /// The proposals whose next step is the user's.
    waiting: Vec<Proposal>,
    stage: UploadStage,
    error: Option<String>,
    /// The language tag to preselect in the form's menu of languages, or an empty text for none.
    language: String,
}

/// Which of its two forms the publishing page shows.
#[derive(Clone, Copy, PartialEq, Eq)]
enum PublishForm {
    NextRelease,
    NewVocabulary,
}

impl PublishFields {
    /// Returns which of the two publishing forms sent these fields: the one for a new vocabulary,
    /// or the one for a vocabulary's next release.
    fn form(&self) -> Result<PublishForm> {
        Ok(if self.is_new.is_on()? { PublishForm::NewVocabulary } else { PublishForm::NextRelease })
    }
}

/// What is known about an uploaded file so far, on its way from the upload to the preview.
#[derive(Default)]
struct UploadStage {
    /// The id under which the server holds the file, and the file's name.
    held: Option<(String, String)>,
    columns: Option<Columns>,
    report: Option<Report>,
    error: Option<WebError>,
}

impl PublishPage<'_> {
    fn is_start(&self) -> bool {
        !self.is_new
            && self.stage.held.is_none()
            && self.error.is_none()
            && self.fields.release.from.as_entered().is_empty()
    }

    /// Returns the proposals that wait for the user, by state. Each group comes with its heading.
    fn waiting_by_state(&self) -> Vec<(&'static str, Vec<&Proposal>)> {
        let mut groups = Vec::new();
        for (state, heading) in [
            (ProposalState::InReview, "To review"),
            (ProposalState::Accepted, "Accepted, to publish"),
            (ProposalState::Open, "Yours, to finish"),
        ] {
            let group =
                Vec::from_iter(self.waiting.iter().filter(|waiting| waiting.state == state));
            if !group.is_empty() {
                groups.push((heading, group));
            }
        }
        groups
    }

    fn is_ready(&self) -> bool {
        self.stage.report.as_ref().is_some_and(|report| report.verdict == CommandOutcome::DryRun)
    }

    fn guess(&self) -> Option<&SheetGuess> {
        Some(&self.stage.columns.as_ref()?.survey.guess)
    }

    /// Returns the type to preselect in the form's menu of types for a new vocabulary's terms. The empty
    /// text means none.
    fn class(&self) -> &str {
        let guessed = self.guess().and_then(|guess| guess.class);
        self.request.values("class").next().or(guessed).unwrap_or_default()
    }

    /// Returns the title that has been entered, or else the one that the sheet states.
    fn title(&self) -> &str {
        let guessed = self.guess().and_then(|guess| guess.title.as_deref());
        self.request.values("title").next().or(guessed).unwrap_or_default()
    }

    /// Returns the namespace that has been entered, or else the one that the sheet's terms are in.
    fn namespace(&self) -> &str {
        let guessed = self.guess().and_then(|guess| Some(guess.namespace.as_ref()?.as_str()));
        self.request.values("namespace").next().or(guessed).unwrap_or_default()
    }

    fn is_published(&self, name: &str) -> bool {
        self.vocabularies.iter().any(|(vocabulary, ..)| vocabulary.name() == name)
    }
}

fn page(
    request: &Request,
    session: &Session,
    form: PublishForm,
    mut stage: UploadStage,
) -> Result<Reply> {
    let is_new = form == PublishForm::NewVocabulary;
    let snapshot = request.read()?;
    let fields = &PublishFields::of(request)?;
    let pending = |vocabulary: &Arc<Vocabulary>| {
        let proposals = proposals::all(&snapshot, vocabulary)?;
        let pending = proposals.iter().filter(|proposal| proposal.state.is_pending());
        let open = proposals.iter().filter(|proposal| proposal.state == ProposalState::Open);
        let own_open = open.filter(|proposal| proposal.owner == session.actor.account);
        Ok((Arc::clone(vocabulary), pending.count(), own_open.count()))
    };
    let own =
        snapshot.vocabularies().iter().filter(|vocabulary| session.actor.covers(vocabulary.name()));
    let language = match (fields.language.text()?, &stage.columns) {
        (Some(chosen), _) => chosen,
        (None, Some(columns)) if is_new => columns.survey.guess.language.as_deref().unwrap_or("en"),
        _ => "",
    };
    let error = stage.error.take();
    let status =
        error.as_ref().map(|error| error.status).or(stage.report.as_ref().map(upload::status));
    let page = PublishPage {
        links: &request.links,
        request,
        fields,
        session,
        is_new,
        vocabularies: own.map(pending).collect::<Result<_>>()?,
        waiting: proposals::waiting_for(&snapshot, &session.actor)?,
        language: language.to_owned(),
        error: error.map(|error| error.explain(for_browser)),
        stage,
    };
    Ok(Reply::private_page(&page)?.with_status(status.unwrap_or_default()))
}

pub fn form(request: &Request, _: PublishFields) -> Result<Reply> {
    sign_in::required(request, |session| {
        page(request, session, PublishForm::NextRelease, UploadStage::default())
    })
}

pub fn form_for_new(request: &Request, (): ()) -> Result<Reply> {
    sign_in::required(request, |session| {
        session.actor.require_publisher()?;
        page(request, session, PublishForm::NewVocabulary, UploadStage::default())
    })
}

/// Shows the first rows of a new vocabulary's sheet, and asks for the vocabulary's settings.
pub fn columns(request: &Request, fields: PublishFields) -> Result<Reply> {
    let stage = match fields.file.upload(request) {
        Ok(upload) => {
            let base = crate::settings::Settings::for_any_graph().base();
            let error = upload.parse(ReadOptions::with_base(Some(&base)), &request.control()).err();
            UploadStage {
                error: error.map(WebError::from),
                ..holding(request, &fields, HeldContent::File(upload), None)?
            }
        }
        Err(error) => UploadStage { error: Some(error), ..UploadStage::default() },
    };
    page(request, request.session()?, PublishForm::NewVocabulary, stage)
}

/// The report of a dry run, and the request that would publish exactly the release that the report
/// shows.
struct TriedRelease {
    report: Report,
    confirmation: PublishRequest,
}

/// Keeps a file or a draft on the server, so that the next form need not send it again. If its dry
/// run passed, the request that would publish it is kept too.
fn holding(
    request: &Request,
    fields: &PublishFields,
    content: HeldContent,
    tried: Option<TriedRelease>,
) -> Result<UploadStage> {
    let (report, confirmation) = tried.map(|tried| (tried.report, tried.confirmation)).unzip();
    let named =
        report.as_ref().and_then(Report::of_first_file).map(|release| release.vocabulary.as_str());
    let is_new = fields.is_new.is_on().unwrap_or_default();
    let entered = fields.vocabulary.as_entered().trim();
    let vocabulary = if is_new { None } else { Some(named.unwrap_or(entered)) };
    let (name, columns) = match &content {
        HeldContent::File(upload) => {
            (upload.name.clone(), Columns::of_upload(request, upload, vocabulary, &fields.columns)?)
        }
        HeldContent::Draft => (drafts::NAME_IN_REPORTS.to_owned(), None),
    };
    let is_ready = report.as_ref().is_some_and(|report| report.verdict == CommandOutcome::DryRun);
    let confirmation = if is_ready { confirmation } else { None };
    let id = request.server.held_files.hold(request.actor()?, content, confirmation)?;
    Ok(UploadStage { held: Some((id, name)), columns, report, error: None })
}

/// Returns the draft or the file that the form wants to publish, in two forms: as content for the
/// server to keep until the next form, and as a [`PublishInput`].
fn content_of(request: &Request, fields: &PublishFields) -> Result<(HeldContent, PublishInput)> {
    if let Some(draft) = fields.release.draft(request)? {
        return Ok((HeldContent::Draft, drafts::as_input(&draft)));
    }
    let file = fields.file.upload(request)?;
    Ok((HeldContent::File(file.clone()), upload::uploaded(request, file)))
}

pub fn preview(request: &Request, fields: PublishFields) -> Result<Reply> {
    let stage = previewed(request, &fields)?;
    page(request, request.session()?, fields.form()?, stage)
}

fn previewed(request: &Request, fields: &PublishFields) -> Result<UploadStage> {
    Ok(match content_of(request, fields) {
        Ok((content, _)) if fields.columns.has_other_sheet() || fields.revise.is_on()? => {
            holding(request, fields, content, None)?
        }
        Ok((content, input)) => match dry_run(request, fields, input) {
            Ok(tried) => holding(request, fields, content, Some(tried))?,
            Err(error) => {
                UploadStage { error: Some(error), ..holding(request, fields, content, None)? }
            }
        },
        Err(error) => UploadStage { error: Some(error), ..UploadStage::default() },
    })
}

/// Tries the release without storing it.
fn dry_run(request: &Request, fields: &PublishFields, input: PublishInput) -> Result<TriedRelease> {
    let text = |field: &Argument<String>| {
        Some(field.as_entered().trim().to_owned()).filter(|text| !text.is_empty())
    };
    let has_column_of_types =
        fields.columns.as_entered().iter().any(|column| column.meaning == "rdf:type");
    let takes_class = request.has("header") && request.has("class") && !has_column_of_types;
    let chosen = ChosenSettings {
        title: text(&fields.title),
        class: takes_class.then(|| fields.class.as_entered().trim().to_owned()),
        language: fields.language.get_with(crate::sheet::language_tag)?,
        columns: fields.columns.checked()?,
        guesses_for_new: true,
        ..fields.columns.as_settings()
    };
    let vocabulary = if fields.is_new.is_on()? {
        Some(name_of_new(&request.read()?, fields)?)
    } else {
        fields.vocabulary.get_with(|name| name.trim().parse())?
    };
    let downloaded = match &input {
        PublishInput::Upload { upload, .. } => downloaded_from(&request.read()?, &upload.name),
        _ => None,
    };
    let mut publishing = fields.release.to_publish(request, input)?;
    let basis = fields.release.draft(request)?.and_then(|draft| draft.dataset.basis);
    let of_draft = basis.and_then(|basis| basis.vocabulary.parse().ok());
    publishing.destination.vocabulary = vocabulary.or(of_draft);
    if let Some(source) = downloaded {
        let name = &source.settings().name;
        if publishing.destination.vocabulary.get_or_insert_with(|| name.clone()) == name {
            let date = if publishing.amend { source.newest().date } else { source.next_date() };
            publishing.date.get_or_insert(date);
        }
    }
    publishing.destination.chosen = chosen;
    publishing.reporting.wording = for_browser;
    publishing.version = Some(fields.version.choice(None));

    let mut trial = publishing.as_dry_run();
    trial.reporting.with_differences = true;
    let report = request.server.registry.publish(&trial)?;
    let confirmation = PublishRequest {
        date: report.of_first_file().map(|release| release.date),
        storing: Storing::AsPreviewed(report.fingerprint.clone()),
        ..publishing
    };
    Ok(TriedRelease { report, confirmation })
}

/// Returns the vocabulary that a file was downloaded from, if it has a name such as
/// `herb-as-of-2025-06-30.xlsx`. The date in that name is not meant for the next release.
fn downloaded_from(snapshot: &RegistrySnapshot, file: &str) -> Option<Arc<Vocabulary>> {
    let (start, _) = file.rsplit_once("-as-of-")?;
    // A program that saves a copy may have put words such as "Copy of" in front.
    snapshot.find_vocabulary(start.rsplit(' ').next()?)
}

/// Returns a new vocabulary's name. Fails if the title is missing, or if the name or the namespace
/// is invalid or already taken.
fn name_of_new(snapshot: &RegistrySnapshot, fields: &PublishFields) -> Result<VocabularyName> {
    let [title, name, namespace] = [
        fields.title.as_entered(),
        fields.vocabulary.as_entered(),
        fields.release.namespace.as_entered(),
    ]
    .map(str::trim);
    let name = match name {
        _ if title.is_empty() => Err("fill in the Title".to_owned()),
        "" => VocabularyName::derived_from(&title.to_lowercase())
            .ok_or_else(|| "fill in the Short name".to_owned()),
        name => name.parse(),
    };
    let name = name.map_err(WebError::bad_request)?;
    let owner =
        snapshot.defining_lists().find(|other| other.settings().namespace.as_str() == namespace);
    let cause = if snapshot.find_vocabulary(name.as_str()).is_some() {
        format!("there is already a vocabulary named {name}; fill in another Short name")
    } else if namespace.parse::<Namespace>().is_err() {
        "the Namespace must be a whole web address with no spaces, such as https://example.org/birds/".to_owned()
    } else if let Some(owner) = owner {
        format!("the vocabulary {} already has that Namespace; fill in another", owner.name())
    } else {
        return Ok(name);
    };
    Err(WebError::bad_request(cause))
}

pub fn confirm(request: &Request, form: ConfirmForm) -> Result<Reply> {
    let session = request.session()?;
    let fields = PublishFields::of(request)?;
    if fields.version.are_edited() {
        let mut stage = previewed(request, &fields)?;
        stage.error.get_or_insert(WebError::new(StatusCode::CONFLICT, VERSION_HAS_CHANGED));
        return page(request, session, fields.form()?, stage);
    }
    let id = form.preview.as_entered();
    let publish = || -> Result<Report> {
        let file = request.server.held_files.get(&session.actor, id)?;
        let mut publishing =
            file.previewed.ok_or_else(|| WebError::bad_request("preview the file first"))?;
        if let HeldContent::File(file) = file.content {
            // Publishing parses the file again, and parsing stops if the HTTP request that the
            // input is tied to is cancelled. The input saved with the preview is tied to the
            // preview's request, so replace it with one that is tied to the current request.
            publishing.input = upload::uploaded(request, file);
        }
        Ok(request.server.registry.publish(&publishing)?)
    };
    let stage = match publish() {
        Ok(ref report) if let Some(release) = report.published() => {
            request.server.held_files.release(id);
            return Ok(request.see_other(&request.links.published(release)));
        }
        Ok(report) => UploadStage { report: Some(report), ..UploadStage::default() },
        // Publishing has failed. If the server still has the uploaded file, show the form again
        // with that file and with the user's earlier choices. The current request repeats those
        // choices in its fields.
        Err(error) => match request.server.held_files.get(&session.actor, id) {
            Ok(file) => {
                UploadStage { error: Some(error), ..holding(request, &fields, file.content, None)? }
            }
            Err(_) => UploadStage { error: Some(error), ..UploadStage::default() },
        },
    };
    page(request, session, fields.form()?, stage)
}
