//! The fields in which a publisher gives a release its `owl:versionIRI` and `owl:versionInfo`.

use crate::date::Date;
use crate::model::next_version::{InheritedValue, VersionChange, VersionChoice, Wanted};
use crate::registry::publish::Report;
use crate::web::http::Argument;
use crate::web::http::parameter::{Parameter, parameters};
use askama::Template;

/// What a publisher is told who confirms a release with another version than the page showed.
pub const VERSION_HAS_CHANGED: &str =
    "the version has changed since the preview; look at the release as it now is, and confirm it";

const IRI: &str = "version-iri";
const INFO: &str = "version-info";

parameters! {
    VersionFields {
        iri: Argument<String> = Parameter::text(IRI, "The release's owl:versionIRI. If it is empty, the last one is kept, and by default it is guessed."),
        info: Argument<String> = Parameter::text(INFO, "The release's owl:versionInfo. If it is empty, the last one is kept, and by default it is guessed."),
        shown_iri: Argument<String> = Parameter::text("shown-version-iri", "The owl:versionIRI that the page showed"),
        shown_info: Argument<String> = Parameter::text("shown-version-info", "The owl:versionInfo that the page showed"),
        guessed: Argument<String> = Parameter::text("guessed", "The name of a field in which the page showed a guess. It may be repeated."),
    }
}

/// The part of a form that has the fields. It is empty if the release inherits no version.
#[derive(Template)]
#[template(path = "version_fields.html")]
pub struct VersionInputs<'a> {
    inputs: Vec<VersionInput<'a>>,
    modules: &'a [InheritedValue],
}

impl askama::filters::HtmlSafe for VersionInputs<'_> {}

struct VersionInput<'a> {
    name: &'static str,
    label: &'static str,
    value: &'a str,
    /// The last release's value. It is unknown if the release could not be tried.
    old: Option<&'a str>,
    is_guessed: bool,
}

/// One of the two fields, as a request has sent it.
struct SentField<'a> {
    name: &'static str,
    label: &'static str,
    /// The field's text, or `None` if the form did not have the field.
    text: Option<&'a str>,
    shown: &'a str,
    was_guessed: bool,
}

impl<'a> SentField<'a> {
    fn is_edited(&self) -> bool {
        self.text.is_some_and(|text| text != self.shown)
    }

    /// A guess that the publisher has left alone is guessed again, so that it follows a change to
    /// the other field or to the date.
    fn wanted(&self) -> Wanted {
        match self.text {
            None => Wanted::Guess,
            Some(_) if self.was_guessed && !self.is_edited() => Wanted::Guess,
            Some("") => Wanted::Keep,
            Some(text) => Wanted::Typed(text.to_owned()),
        }
    }

    /// Makes the input that shows what a dry run has made of the field.
    fn tried(&self, inherited: &'a InheritedValue) -> VersionInput<'a> {
        VersionInput {
            name: self.name,
            label: self.label,
            value: inherited.new.as_deref().unwrap_or_default(),
            old: Some(&inherited.old),
            is_guessed: self.wanted() == Wanted::Guess,
        }
    }

    /// Makes the input that shows the field as it was sent.
    fn as_sent(&self) -> Option<VersionInput<'a>> {
        Some(VersionInput {
            name: self.name,
            label: self.label,
            value: self.text?,
            old: None,
            is_guessed: self.wanted() == Wanted::Guess,
        })
    }

    fn agrees_with(&self, inherited: Option<&InheritedValue>) -> bool {
        let new = inherited.and_then(|inherited| inherited.new.as_deref());
        new.unwrap_or_default() == self.text.unwrap_or_default()
    }
}

impl VersionFields {
    /// Whether a form's field is one of those that [`VersionInputs`] writes.
    pub fn includes(name: &str) -> bool {
        matches!(name.trim_start_matches("shown-"), IRI | INFO | "guessed")
    }

    fn sent_iri(&self) -> SentField<'_> {
        SentField {
            name: IRI,
            label: "Version IRI",
            text: self.iri.all_as_entered().first().map(|text| text.trim()),
            shown: self.shown_iri.as_entered().trim(),
            was_guessed: self.guessed.all_as_entered().iter().any(|name| name == IRI),
        }
    }

    fn sent_info(&self) -> SentField<'_> {
        SentField {
            name: INFO,
            label: "Version",
            text: self.info.all_as_entered().first().map(|text| text.trim()),
            shown: self.shown_info.as_entered().trim(),
            was_guessed: self.guessed.all_as_entered().iter().any(|name| name == INFO),
        }
    }

    /// Returns what the fields ask for. A guess gets the `date`, or else the release's.
    pub fn choice(&self, date: Option<Date>) -> VersionChoice {
        VersionChoice { iri: self.sent_iri().wanted(), info: self.sent_info().wanted(), date }
    }

    /// Whether the form had either field.
    pub fn were_sent(&self) -> bool {
        self.sent_iri().text.is_some() || self.sent_info().text.is_some()
    }

    /// Whether the release in a report inherits a version, although the form had no field for it.
    pub fn are_lacking_for(&self, report: &Report) -> bool {
        let inherits = |change: &VersionChange| change.iri.is_some() || change.info.is_some();
        !self.were_sent() && change_in(report).is_some_and(inherits)
    }

    /// Whether the publisher has changed a field since the page was shown.
    pub fn are_edited(&self) -> bool {
        self.sent_iri().is_edited() || self.sent_info().is_edited()
    }

    /// Whether the release in a report has the values that the fields hold.
    pub fn agree_with(&self, report: &Report) -> bool {
        change_in(report).is_none_or(|change| {
            self.sent_iri().agrees_with(change.iri.as_ref())
                && self.sent_info().agrees_with(change.info.as_ref())
        })
    }

    /// Returns the inputs for a form. They hold the values of the release in the report. If there
    /// is no such release, they hold what was sent, so that a refusal does not lose it.
    pub fn inputs<'a>(&'a self, report: Option<&'a Report>) -> VersionInputs<'a> {
        let Some(change) = report.and_then(change_in) else {
            let inputs = [self.sent_info().as_sent(), self.sent_iri().as_sent()];
            return VersionInputs { inputs: inputs.into_iter().flatten().collect(), modules: &[] };
        };
        let info = change.info.as_ref().map(|info| self.sent_info().tried(info));
        let iri = change.iri.as_ref().map(|iri| self.sent_iri().tried(iri));
        VersionInputs { inputs: info.into_iter().chain(iri).collect(), modules: &change.modules }
    }
}

fn change_in(report: &Report) -> Option<&VersionChange> {
    Some(&report.of_first_file()?.effect.as_ref()?.version)
}
