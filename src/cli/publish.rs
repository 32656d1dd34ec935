use super::{Exit, report};
use crate::model::{Date, VocabularyName};
use crate::rdf::parse_iri;
use crate::registry::publish::{Options, Report, Verdict};
use crate::registry::{Registry, Result};
use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};
use std::io::Write;
use std::path::{Path, PathBuf};
use std::time::Duration;

/// Publish a release, a vocabulary's folder, or a folder of them
#[derive(clap::Args)]
pub struct Args {
    /// An RDF file, a spreadsheet, a change to the last release, or a folder
    path: PathBuf,
    /// The vocabulary's name [default: inferred]
    #[arg(long, value_name = "NAME")]
    vocabulary: Option<VocabularyName>,
    /// What the terms' IRIs start with [default: inferred]
    #[arg(long, value_name = "IRI", value_parser = parse_iri)]
    namespace: Option<String>,
    /// The release's date, YYYY-MM-DD [default: from the file's name, or today]
    #[arg(long)]
    date: Option<Date>,
    /// The file lists only changed and new terms
    #[arg(long)]
    merge: bool,
    /// Deprecate terms that the file leaves out, instead of refusing it
    #[arg(long)]
    deprecate_missing: bool,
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
    /// Print the report as one JSON object
    #[arg(long)]
    pub json: bool,
}

impl Args {
    pub fn run(self, registry: &Registry, out: &mut dyn Write) -> Result<Exit> {
        let options = Options {
            vocabulary: self.vocabulary,
            namespace: self.namespace,
            settings: self.settings,
            date: self.date,
            merge: self.merge,
            deprecate_missing: self.deprecate_missing,
            creator: self.creator,
            reason: self.reason,
            dry_run: self.dry_run,
            fail_on_warning: self.fail_on == "warning",
            ..Options::default()
        };
        let report = with_progress(registry, &self.path, &options)?;
        if self.json {
            report::write_json(&report, out)?
        } else {
            report::write_text(&report, out)?
        }
        Ok(if report.verdict == Verdict::Refused { Exit::Refused } else { Exit::Done })
    }
}

/// The bar draws itself only where standard error is a terminal.
pub fn with_progress(registry: &Registry, path: &Path, options: &Options) -> Result<Report> {
    let style = ProgressStyle::with_template("{spinner} [{bar:30}] {pos}/{len} {wide_msg}");
    let bar = ProgressBar::new(1)
        .with_style(style.unwrap_or_else(|_| ProgressStyle::default_bar()).progress_chars("=> "))
        .with_finish(ProgressFinish::AndClear);
    if !bar.is_hidden() {
        bar.enable_steady_tick(Duration::from_millis(100));
    }
    registry.publish(path, options, &|done, steps, doing| {
        bar.set_length(steps as u64);
        bar.set_position(done as u64);
        bar.set_message(doing.to_owned());
    })
}
