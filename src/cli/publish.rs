use super::error::{CommandError, Result};
use super::output::confirmed;
use super::{Exit, progress, report};
use crate::date::Date;
use crate::input::ParsedInputs;
use crate::rdf::Namespace;
use crate::registry::Registry;
use crate::registry::publish::{
    CommandOutcome, Credit, Destination, Policy, PublishInput, PublishRequest, Report, Reporting,
    Storing, Strictness,
};
use crate::settings::{FileMode, VocabularyName};
use std::io::Write;
use std::path::PathBuf;

/// Publish a release, a vocabulary's folder, or a folder of them
#[derive(clap::Args)]
pub struct Args {
    /// An RDF file, a spreadsheet, a change to the last release, or a folder
    path: PathBuf,
    /// The vocabulary's name [default: inferred]
    #[arg(long, value_name = "NAME")]
    vocabulary: Option<VocabularyName>,
    /// What the terms' IRIs start with [default: inferred]
    #[arg(long, value_name = "IRI")]
    namespace: Option<Namespace>,
    /// The release's date, YYYY-MM-DD [default: from the file's name, or today]
    #[arg(long)]
    date: Option<Date>,
    /// The file lists only changed and new terms
    #[arg(long)]
    merge: bool,
    /// Add the file's statements to the last release; only labels and definitions replace older ones
    #[arg(long, conflicts_with = "merge")]
    add: bool,
    /// Deprecate terms that the file leaves out, instead of refusing it
    #[arg(long)]
    deprecate_missing: bool,
    /// A sheet or an SSSOM file of old terms and their successors
    #[arg(long, value_name = "FILE")]
    successors: Option<PathBuf>,
    /// Replace the newest release, if its date is within a day of today and no lock holds it
    #[arg(long)]
    amend: bool,
    /// Do not ask before amending
    #[arg(long, requires = "amend")]
    yes: bool,
    /// Who made the changes
    #[arg(long, value_name = "TEXT")]
    creator: Option<String>,
    /// Why they were made
    #[arg(long, value_name = "TEXT")]
    reason: Option<String>,
    /// Report what would happen, and store nothing
    #[arg(long)]
    dry_run: bool,
    /// The mildest kind of new finding that refuses a release
    #[arg(long, value_name = "SEVERITY", value_parser = ["error", "warning"], default_value = "error")]
    fail_on: String,
    /// A vocabulary.toml for this release and later ones
    #[arg(long, value_name = "FILE")]
    settings: Option<PathBuf>,
    /// Write verbarium.lock, which guards the past when the registry is rebuilt from the folder
    #[arg(long)]
    lock: bool,
    #[command(flatten)]
    pub format: ReportFormat,
}

/// The flags that choose how the report of a publication is printed.
#[derive(clap::Args)]
pub struct ReportFormat {
    /// Print the report in Markdown, with the differences, for a pull request
    #[arg(long, conflicts_with = "json")]
    pub markdown: bool,
    /// Print the report as one JSON object
    #[arg(long)]
    pub json: bool,
}

impl ReportFormat {
    pub fn reporting(&self) -> Reporting {
        Reporting { with_differences: self.markdown, ..Reporting::default() }
    }

    /// Prints a report, and returns the exit status that goes with it.
    pub fn write(&self, report: &Report, out: &mut dyn Write) -> Result<Exit> {
        if self.json {
            report::write_json(report, out)?
        } else if self.markdown {
            report::write_markdown(report, out)?
        } else {
            report::write_text(report, out)?
        }
        Ok(if report.verdict == CommandOutcome::Refused { Exit::Refused } else { Exit::Done })
    }
}

impl Args {
    pub fn run(self, registry: &Registry, out: &mut dyn Write) -> Result<Exit> {
        let strictness = Strictness {
            deprecate_missing: self.deprecate_missing,
            fail_on_warning: self.fail_on == "warning",
            ..Strictness::default()
        };
        let mut request = PublishRequest {
            input: PublishInput::Files { path: self.path, write_locks: self.lock },
            destination: Destination {
                vocabulary: self.vocabulary,
                namespace: self.namespace,
                settings_file: self.settings,
                ..Destination::default()
            },
            date: self.date,
            mode: FileMode::of_options(self.merge, self.add),
            successors: self.successors,
            amend: self.amend,
            parsed: ParsedInputs::default(),
            version: None,
            policy: Policy::New(strictness),
            credit: Credit { creator: self.creator, reason: self.reason, actor: None },
            storing: if self.dry_run { Storing::DryRun } else { Storing::Store },
            reporting: self.format.reporting(),
        };
        if self.amend && !self.yes && !self.dry_run {
            let trial = with_progress(registry, &request.as_dry_run())?;
            if let Some(amendment) = &trial.amended {
                report::write_amendment(amendment, &mut std::io::stderr())?;
                if !confirmed("Amend it?")? {
                    return Err(CommandError::NotConfirmed(
                        "nothing was amended; answer yes, or give --yes",
                    ));
                }
            }
            request.storing = Storing::AsPreviewed(trial.fingerprint);
        }
        self.format.write(&with_progress(registry, &request)?, out)
    }
}

pub fn with_progress(registry: &Registry, request: &PublishRequest) -> Result<Report> {
    Ok(registry.publish_with_progress(request, &progress::bar())?)
}
