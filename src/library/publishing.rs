//! Publishing from another program.

use super::{Error, Registry};
use crate::hint::Hint;
use crate::rdf::Iri;
use crate::registry::publish::{
    self, CommandOutcome, Credit, Destination, Policy, PublishInput, PublishRequest,
    ReleaseOutcome, Storing, Strictness,
};
use crate::settings::FileMode;
use std::path::{Path, PathBuf};
use std::str::FromStr;

/// Options for publishing. Each corresponds to a flag of `verbarium publish`.
#[derive(Debug, Clone, Default)]
#[must_use]
pub struct PublishOptions {
    vocabulary: Option<String>,
    namespace: Option<String>,
    settings: Option<PathBuf>,
    date: Option<String>,
    creator: Option<String>,
    reason: Option<String>,
    merge: bool,
    add: bool,
    deprecate_missing: bool,
    fail_on_warning: bool,
    dry_run: bool,
}

impl PublishOptions {
    /// Sets the name of the vocabulary to publish to. By default it is inferred.
    pub fn vocabulary(self, vocabulary: impl Into<String>) -> Self {
        Self { vocabulary: Some(vocabulary.into()), ..self }
    }

    /// Sets the namespace, with which the terms' IRIs start. By default it is inferred.
    pub fn namespace(self, namespace: impl Into<String>) -> Self {
        Self { namespace: Some(namespace.into()), ..self }
    }

    /// Sets the path of a `vocabulary.toml` whose settings apply to this release and later ones. A
    /// new vocabulary that is given no other name is named after the folder that holds this file.
    pub fn settings(self, settings: impl Into<PathBuf>) -> Self {
        Self { settings: Some(settings.into()), ..self }
    }

    /// Sets the release's date, as `YYYY-MM-DD`. The default is the date in the file's name, or
    /// else today.
    pub fn date(self, date: impl Into<String>) -> Self {
        Self { date: Some(date.into()), ..self }
    }

    /// Says who made the changes.
    pub fn creator(self, creator: impl Into<String>) -> Self {
        Self { creator: Some(creator.into()), ..self }
    }

    /// Sets the reason for the release's changes.
    pub fn reason(self, reason: impl Into<String>) -> Self {
        Self { reason: Some(reason.into()), ..self }
    }

    /// Says whether the file lists only changed and new terms.
    pub fn merge(self, merge: bool) -> Self {
        Self { merge, ..self }
    }

    /// Says whether the file's statements are added to the last release. Nothing is then removed, except
    /// that a preferred label or a definition replaces the one of the same property and language.
    pub fn add_statements(self, add: bool) -> Self {
        Self { add, ..self }
    }

    /// Says whether to deprecate the terms that the file leaves out, instead of refusing it.
    pub fn deprecate_missing(self, deprecate_missing: bool) -> Self {
        Self { deprecate_missing, ..self }
    }

    /// Sets whether to refuse a release that introduces a warning.
    pub fn fail_on_warning(self, fail_on_warning: bool) -> Self {
        Self { fail_on_warning, ..self }
    }

    /// Says whether to only report what would happen, and store nothing.
    pub fn dry_run(self, dry_run: bool) -> Self {
        Self { dry_run, ..self }
    }

    fn request(&self, input: PublishInput) -> Result<PublishRequest, Error> {
        let destination = Destination {
            vocabulary: parsed("vocabulary", self.vocabulary.as_deref())?,
            namespace: parsed("namespace", self.namespace.as_deref())?,
            settings_file: self.settings.clone(),
            ..Destination::default()
        };
        let strictness = Strictness {
            deprecate_missing: self.deprecate_missing,
            fail_on_warning: self.fail_on_warning,
            ..Strictness::default()
        };
        Ok(PublishRequest {
            destination,
            date: parsed("date", self.date.as_deref())?,
            mode: FileMode::of_options(self.merge, self.add),
            policy: Policy::New(strictness),
            credit: Credit {
                creator: self.creator.clone(),
                reason: self.reason.clone(),
                actor: None,
            },
            storing: if self.dry_run { Storing::DryRun } else { Storing::Store },
            ..PublishRequest::new(input)
        })
    }
}

fn parsed<T: FromStr<Err = String>>(option: &str, text: Option<&str>) -> Result<Option<T>, Error> {
    let invalid = |cause| Error::invalid(format!("the option `{option}`: {cause}"));
    text.map(str::parse).transpose().map_err(invalid)
}

/// What publishing did, or would have done.
#[derive(Debug, Clone)]
#[non_exhaustive]
#[must_use = "a refused release gives a report, and no error"]
pub struct PublishReport {
    /// How the whole call ended. If one release is refused, none is stored.
    pub outcome: PublishOutcome,
    /// Each release that was tried, in order.
    pub releases: Vec<ReleaseReport>,
    /// What was inferred because nothing stated it, such as a new vocabulary's namespace.
    pub inferred: Vec<String>,
    /// Remarks for the maintainer. None of them causes a release to be refused.
    pub notes: Vec<String>,
}

/// How publishing ended.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum PublishOutcome {
    /// At least one new release is stored.
    Published,
    /// Nothing was stored, because the registry already had every release.
    Unchanged,
    /// Nothing was stored, because this was a dry run. A real run would have published at least one
    /// release.
    DryRun,
    /// The rules refuse a release, and its findings say why.
    Refused,
}

/// The result of publishing one release. The fields that list terms, such as `added`, hold sorted
/// IRIs, and are empty unless the release is new.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct ReleaseReport {
    /// The vocabulary's name.
    pub vocabulary: String,
    /// The release's date.
    pub date: String,
    /// The name of the release's file.
    pub file: String,
    /// Whether the release is accepted and differs from what the registry had. It is stored only if
    /// the whole report's outcome is [`PublishOutcome::Published`].
    pub is_new: bool,
    /// The new terms.
    pub added: Vec<String>,
    /// The terms whose content has changed.
    pub changed: Vec<String>,
    /// The terms that are no longer in use.
    pub deprecated: Vec<String>,
    /// The terms that are back in use.
    pub reinstated: Vec<String>,
    /// The terms that the list no longer borrows.
    pub dropped: Vec<String>,
    /// The term versions that the release mints.
    pub minted: Vec<String>,
    /// The errors, and the warnings that this release introduces.
    pub findings: Vec<Finding>,
}

/// One thing that a rule found wrong.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Finding {
    /// The rule's name, such as `term-removed`.
    pub rule: String,
    /// Whether the finding is an error that blocks the release, as opposed to a warning.
    pub is_error: bool,
    /// The IRI of the thing that is at fault. In a house rule's finding, this may be a text that is
    /// not an IRI.
    pub subject: String,
    /// What is wrong with the subject, and how to fix it.
    pub message: String,
}

impl Registry {
    /// Publishes a release's file, a vocabulary's folder, or a folder of vocabularies' folders, as
    /// `verbarium publish` does with no flags. Returns whether anything was new.
    ///
    /// # Errors
    /// Fails if a file is unreadable, or a release is refused. Nothing is stored then.
    pub fn publish(&self, path: impl AsRef<Path>) -> Result<bool, Error> {
        let report = self.publish_with(path, &PublishOptions::default())?;
        if report.outcome != PublishOutcome::Refused {
            return Ok(report.outcome == PublishOutcome::Published);
        }
        let mut lines = Vec::new();
        for ReleaseReport { file, findings, .. } in &report.releases {
            for Finding { rule, subject, message, .. } in
                findings.iter().filter(|finding| finding.is_error)
            {
                lines.push(format!("{file}: {rule}: <{subject}> {message}"));
            }
        }
        Err(Error::refused(lines.join("\n")))
    }

    /// Publishes a release's file, a vocabulary's folder, or a folder of vocabularies' folders, and
    /// returns a report. A refused release does not give an `Err`, so check the report's `outcome`.
    ///
    /// # Errors
    /// Fails if an option is not valid, or a file is unreadable. Nothing is stored then.
    pub fn publish_with(
        &self,
        path: impl AsRef<Path>,
        options: &PublishOptions,
    ) -> Result<PublishReport, Error> {
        self.publish_input(PublishInput::files(path.as_ref()), options)
    }

    /// Publishes one release from memory, and returns a report. `name` is treated as the file's
    /// name: its extension helps to tell the format, and a date in it is the release's default
    /// date.
    ///
    /// # Errors
    /// Fails as [`Self::publish_with`] does.
    pub fn publish_bytes(
        &self,
        name: &str,
        bytes: impl AsRef<[u8]>,
        options: &PublishOptions,
    ) -> Result<PublishReport, Error> {
        let input = PublishInput::Bytes { name: name.to_owned(), bytes: bytes.as_ref().into() };
        self.publish_input(input, options)
    }

    fn publish_input(
        &self,
        input: PublishInput,
        options: &PublishOptions,
    ) -> Result<PublishReport, Error> {
        let request = options.request(input)?;
        self.call(|registry| Ok(PublishReport::of(&registry.publish(&request)?)))
    }
}

impl PublishReport {
    fn of(report: &publish::Report) -> Self {
        let inferred = report.inferred.iter().map(|inference| {
            format!("{}: {} ({})", inference.what, inference.value, inference.origin)
        });
        Self {
            outcome: match report.verdict {
                CommandOutcome::Published => PublishOutcome::Published,
                CommandOutcome::Unchanged => PublishOutcome::Unchanged,
                CommandOutcome::DryRun => PublishOutcome::DryRun,
                CommandOutcome::Refused => PublishOutcome::Refused,
            },
            releases: report.releases.iter().map(ReleaseReport::of).collect(),
            inferred: inferred.collect(),
            notes: report.notes.iter().map(|note| note.explain(Hint::in_general)).collect(),
        }
    }
}

impl ReleaseReport {
    fn of(release: &publish::ReleaseReport) -> Self {
        let iris = |list: fn(&publish::ReleaseEffect) -> &Vec<Iri>| {
            release.effect.iter().flat_map(list).map(Iri::to_string).collect()
        };
        let findings = release.findings.iter().map(|finding| Finding {
            rule: finding.rule.name().to_owned(),
            is_error: finding.blocks(),
            subject: finding.subject.clone(),
            message: finding.explain(Hint::in_general),
        });
        Self {
            vocabulary: release.vocabulary.clone(),
            date: release.date.to_string(),
            file: release.file.clone(),
            is_new: matches!(release.outcome, ReleaseOutcome::New | ReleaseOutcome::Imported),
            added: iris(|effect| &effect.added),
            changed: iris(|effect| &effect.changed),
            deprecated: iris(|effect| &effect.deprecated),
            reinstated: iris(|effect| &effect.reinstated),
            dropped: iris(|effect| &effect.dropped),
            minted: iris(|effect| &effect.minted),
            findings: findings.collect(),
        }
    }
}
