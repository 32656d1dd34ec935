use super::Exit;
use super::error::Result;
use super::publish::{ReportFormat, with_progress};
use crate::date::Date;
use crate::registry::Registry;
use crate::registry::publish::{Policy, PublishInput, PublishRequest, Storing, Strictness};
use crate::settings::{FileMode, ReleaseNotes};
use std::io::Write;
use std::path::PathBuf;

/// Make a release from the working file, write it into its folder, and publish it
#[derive(clap::Args)]
pub struct Args {
    /// A vocabulary's folder whose settings name a source, or a folder of such folders
    folder: PathBuf,
    /// The release's date, YYYY-MM-DD [default: today]
    #[arg(long)]
    date: Option<Date>,
    /// A name for the release, such as 2.1 [default: the version that the file states]
    #[arg(long, value_name = "TEXT")]
    label: Option<String>,
    /// Who made the changes
    #[arg(long, value_name = "TEXT")]
    creator: Option<String>,
    /// Why they were made
    #[arg(long, value_name = "TEXT")]
    reason: Option<String>,
    /// A sheet or an SSSOM file of old terms and their successors
    #[arg(long, value_name = "FILE")]
    successors: Option<PathBuf>,
    /// Report what would happen, and write nothing
    #[arg(long)]
    dry_run: bool,
    /// The mildest kind of new finding that refuses a release
    #[arg(long, value_name = "SEVERITY", value_parser = ["error", "warning"], default_value = "error")]
    fail_on: String,
    #[command(flatten)]
    pub format: ReportFormat,
}

impl Args {
    pub fn run(self, registry: &Registry, out: &mut dyn Write) -> Result<Exit> {
        // A script may pass the message of a tag, which can be empty.
        let given = |text: Option<String>| {
            text.map(|text| text.trim().to_owned()).filter(|text| !text.is_empty())
        };
        let notes = ReleaseNotes {
            creator: given(self.creator),
            reason: given(self.reason),
            label: given(self.label),
            mode: FileMode::Whole,
        };
        let strictness = Strictness {
            fail_on_warning: self.fail_on == "warning",
            allows_any_date: self.dry_run && self.date.is_none(),
            ..Strictness::default()
        };
        let request = PublishRequest {
            date: self.date,
            successors: self.successors,
            policy: Policy::New(strictness),
            storing: if self.dry_run { Storing::DryRun } else { Storing::Store },
            reporting: self.format.reporting(),
            ..PublishRequest::new(PublishInput::WorkingFiles { folder: self.folder, notes })
        };
        self.format.write(&with_progress(registry, &request)?, out)
    }
}
