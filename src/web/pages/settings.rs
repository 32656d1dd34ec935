//! The settings that a publisher can change in a browser.

use super::publishing::{LANGUAGE, TITLE};
use super::sign_in;
use crate::registry::next_settings::fingerprint;
use crate::settings::{ColumnChoice, MissingTerms, Settings, TextFormat};
use crate::web::components::columns::{ColumnFields, Columns};
use crate::web::http::hints::for_browser;
use crate::web::http::links::Links;
use crate::web::http::parameter::{Nested, Parameter, parameters};
use crate::web::http::sessions::Session;
use crate::web::http::shared_parameters::VOCABULARY;
use crate::web::http::{Argument, Reply, Request, Result, WebError};
use askama::Template;

parameters! {
    SettingsAddress {
        vocabulary: String = VOCABULARY,
    }
}

parameters! {
    SettingsForm {
        vocabulary: String = VOCABULARY,
        seen: Argument<String> = Parameter::text("seen", "Which settings the form showed").required(),
        title: Argument<String> = TITLE,
        description: Argument<String> = Parameter::text("description", "The vocabulary's description"),
        license: Argument<String> = Parameter::text("license", "Its licence"),
        language: Argument<String> = LANGUAGE,
        markdown: Argument<bool> = Parameter::flag("markdown", "Definitions and notes are Markdown"),
        deprecate_missing: Argument<bool> = Parameter::flag("deprecate-missing", "Terms that a file leaves out are always deprecated"),
        columns: ColumnFields = Nested,
    }
}

#[derive(Template)]
#[template(path = "settings.html")]
struct SettingsPage<'a> {
    links: &'a Links,
    session: &'a Session,
    name: &'a str,
    settings: &'a Settings,
    seen: String,
    columns: Columns,

    waiting: Option<WaitingSettings>,
    error: Option<String>,
}

/// Settings that have been saved, and that wait for the next release.
struct WaitingSettings {
    /// The name of the token with which the settings were saved.
    token: String,
    /// Whether the saved settings change the list's title, description or licence. If so, a release
    /// can be published even though no term has changed.
    changes_list: bool,
}

/// A form that was sent and could not be saved.
struct RefusedForm<'a> {
    form: &'a SettingsForm,
    error: WebError,
}

impl SettingsForm {
    fn apply(&self, settings: &mut Settings) {
        let text = |field: &Argument<String>| {
            Some(field.as_entered().trim().replace("\r\n", "\n")).filter(|text| !text.is_empty())
        };
        let sheet = &mut settings.sheet;
        sheet.title = text(&self.title);
        sheet.description = text(&self.description);
        sheet.license = text(&self.license);
        settings.language = text(&self.language).unwrap_or(settings.language.clone());
        settings.content.text_format = if self.markdown.is_on().unwrap_or_default() {
            TextFormat::Markdown
        } else {
            TextFormat::Plain
        };
        settings.missing_terms = if self.deprecate_missing.is_on().unwrap_or_default() {
            MissingTerms::Deprecate
        } else {
            MissingTerms::Refuse
        };
        self.columns.as_entered().iter().for_each(|column| column.apply(settings));
    }
}

fn page(
    request: &Request,
    session: &Session,
    name: &str,
    refused: Option<RefusedForm<'_>>,
) -> Result<Reply> {
    session.actor.require_publisher()?;
    session.actor.require_vocabulary(name)?;
    let snapshot = request.read()?;
    let vocabulary = snapshot.vocabulary(name)?;
    let mut settings = snapshot.next_settings(&vocabulary)?;
    let seen = fingerprint(&settings);
    let changes_list =
        settings.sheet.list_statements() != vocabulary.settings().sheet.list_statements();
    let mut error = None;
    if let Some(refused) = refused {
        refused.form.apply(&mut settings);
        error = Some(refused.error);
    }
    let page = SettingsPage {
        links: &request.links,
        session,
        name,
        seen,
        columns: Columns::of_settings(
            settings
                .columns
                .iter()
                .map(|(header, setting)| ColumnChoice::of(header, setting))
                .collect(),
        ),
        settings: &settings,
        waiting: snapshot
            .waiting_settings(name)?
            .map(|(_, token)| WaitingSettings { token, changes_list }),
        error: error.as_ref().map(|error| error.explain(for_browser)),
    };
    Reply::form_page(&page, error)
}

pub fn form(request: &Request, address: SettingsAddress) -> Result<Reply> {
    sign_in::required(request, |session| page(request, session, &address.vocabulary, None))
}

pub fn save(request: &Request, form: SettingsForm) -> Result<Reply> {
    let session = request.session()?;
    let name = form.vocabulary.as_str();
    let save = || -> Result<()> {
        let stored = request.read()?.vocabulary(name)?.settings().language.clone();
        form.language.get_with(|tag| {
            if tag == stored { Ok(stored.clone()) } else { crate::sheet::language_tag(tag) }
        })?;
        form.columns.checked()?;
        Ok(request.server.registry.save_settings(
            name,
            &session.actor,
            form.seen.as_entered(),
            |settings| form.apply(settings),
        )?)
    };
    match save() {
        Ok(()) => Ok(request.see_other(&request.links.form(name, "settings"))),
        Err(error) => page(request, session, name, Some(RefusedForm { form: &form, error })),
    }
}
