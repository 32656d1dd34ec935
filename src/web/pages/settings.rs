//! The settings that a publisher can change in a browser.

use super::publishing::{LANGUAGE, TITLE};
use super::sign_in;
use crate::registry::browse::texts;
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
    /// `published` has the title, the description and the licence that the form shows where the settings
    /// have none. They are left as they are, and do not become settings, unless they have been edited.
    fn apply(&self, settings: &mut Settings, published: &[Option<String>; 3]) {
        let text = |field: &Argument<String>| {
            Some(field.as_entered().trim().replace("\r\n", "\n")).filter(|text| !text.is_empty())
        };
        let sheet = &mut settings.sheet;
        let stated = [&mut sheet.title, &mut sheet.description, &mut sheet.license];
        let fields = [&self.title, &self.description, &self.license];
        for ((setting, field), published) in stated.into_iter().zip(fields).zip(published) {
            // A browser changes the line breaks in a text, even one that nobody has touched.
            let unspaced = |text: &str| String::from_iter(text.split_whitespace());
            let is_untouched =
                published.as_deref().map(unspaced) == Some(unspaced(field.as_entered()));
            if setting.is_some() || !is_untouched {
                *setting = text(field);
            }
        }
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
    let mut snapshot = request.read()?;
    let vocabulary = snapshot.vocabulary(name)?;
    let published = texts::of_list(&mut snapshot, &vocabulary)?;
    let mut settings = snapshot.next_settings(&vocabulary)?;
    let seen = fingerprint(&settings);
    let changes_list =
        settings.sheet.list_statements() != vocabulary.settings().sheet.list_statements();
    let mut error = None;
    if let Some(refused) = refused {
        refused.form.apply(&mut settings, &published);
        error = Some(refused.error);
    }
    let sheet = &mut settings.sheet;
    let stated = [&mut sheet.title, &mut sheet.description, &mut sheet.license];
    for (setting, published) in stated.into_iter().zip(published) {
        *setting = setting.take().or(published);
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
        let vocabulary = request.read()?.vocabulary(name)?;
        let published = texts::of_list(&mut request.read()?, &vocabulary)?;
        let stored = vocabulary.settings().language.clone();
        form.language.get_with(|tag| {
            if tag == stored { Ok(stored.clone()) } else { crate::sheet::language_tag(tag) }
        })?;
        form.columns.checked()?;
        Ok(request.server.registry.save_settings(
            name,
            &session.actor,
            form.seen.as_entered(),
            |settings| form.apply(settings, &published),
        )?)
    };
    match save() {
        Ok(()) => Ok(request.see_other(&request.links.form(name, "settings"))),
        Err(error) => page(request, session, name, Some(RefusedForm { form: &form, error })),
    }
}
