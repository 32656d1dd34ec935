use super::error::{CommandError, Result};
use super::{Exit, family_report, progress, report};
use crate::rdf::Namespace;
use crate::registry::Registry;
use crate::registry::publish::{
    CommandOutcome, Destination, PublishInput, PublishRequest, Storing,
};
use crate::settings::VocabularyName;
use std::io::Write;
use std::path::PathBuf;

/// Adopt a history that was published by other means
#[derive(clap::Args)]
pub struct Args {
    /// An RDF file with the terms and their versions, or with --all a folder of such files
    file: PathBuf,
    /// Adopt every term list, vocabulary and standard that is described there
    #[arg(long, conflicts_with_all = ["vocabulary", "namespace", "settings"])]
    all: bool,
    /// The vocabulary's name [default: inferred]
    #[arg(long, value_name = "NAME")]
    vocabulary: Option<VocabularyName>,
    /// What the terms' IRIs start with [default: inferred]
    #[arg(long, value_name = "IRI")]
    namespace: Option<Namespace>,
    /// The vocabulary's vocabulary.toml
    #[arg(long, value_name = "FILE")]
    settings: Option<PathBuf>,
    /// Adopt it despite its errors, which stay listed as inherited
    #[arg(long)]
    accept_findings: bool,
    /// Report what would happen, and store nothing
    #[arg(long)]
    dry_run: bool,
    /// Print the report as one JSON object
    #[arg(long)]
    pub json: bool,
}

impl Args {
    pub fn run(self, registry: &Registry, out: &mut dyn Write) -> Result<Exit> {
        let Self { file, all, vocabulary, namespace, settings, accept_findings, dry_run, json } =
            self;
        if !all && file.is_dir() {
            return Err(CommandError::WrongUsage(format!(
                "{} is a folder; add --all to adopt every list that its files describe",
                file.display()
            )));
        }
        let input = if all {
            PublishInput::Family { path: file, accept_findings }
        } else {
            PublishInput::History { file, accept_findings }
        };
        let request = PublishRequest {
            destination: Destination {
                vocabulary,
                namespace,
                settings_file: settings,
                ..Destination::default()
            },
            storing: if dry_run { Storing::DryRun } else { Storing::Store },
            ..PublishRequest::new(input)
        };
        let report = if all {
            registry.publish_with_progress(&request, &progress::bar())?
        } else {
            registry.publish(&request)?
        };
        if json {
            report::write_json(&report, out)?
        } else if all {
            family_report::write_text(&report, out)?
        } else {
            report::write_text(&report, out)?
        }
        Ok(if report.verdict == CommandOutcome::Refused { Exit::Refused } else { Exit::Done })
    }
}
