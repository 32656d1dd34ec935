use super::error::{CommandError, Result};
use super::{Exit, progress, tell};
use crate::date::Date;
use crate::registry::Registry;
use crate::registry::dump::DumpedVocabulary;
use crate::text::{counted, some_of};
use std::io::Write;
use std::path::PathBuf;

/// Write vocabularies as folders that rebuild them, or add what their folders lack
#[derive(clap::Args)]
pub struct Args {
    /// The folder that gets a subfolder for each vocabulary, or one vocabulary's own folder
    folder: PathBuf,
    /// The vocabularies [default: all]
    #[arg(value_name = "NAME")]
    names: Vec<String>,
}

impl Args {
    pub fn run(self, registry: &Registry, out: &mut dyn Write) -> Result<Exit> {
        let report = registry.dump(&self.folder, &self.names, &progress::bar())?;
        if report.vocabularies.is_empty() {
            return Err(CommandError::EmptyRegistry("there is no vocabulary to dump"));
        }
        for note in &report.notes {
            writeln!(out, "Note: {note}")?;
        }
        for vocabulary in &report.vocabularies {
            writeln!(out, "{}: {}", vocabulary.name, summary(vocabulary))?;
        }
        let Some(fault) = report.fault else { return Ok(Exit::Done) };
        out.flush()?;
        tell(format_args!(
            "error: the folder is written, but a trial shows that it does not rebuild the registry: {fault}; keep the registry's file"
        ));
        Ok(Exit::Refused)
    }
}

fn summary(DumpedVocabulary { folder, releases, proposals, .. }: &DumpedVocabulary) -> String {
    let mut written = Vec::new();
    if !releases.is_empty() {
        let dates = some_of(releases.iter().map(Date::to_string), 3);
        written.push(format!("{} ({dates})", counted(releases.len(), "release")));
    }
    if *proposals > 0 {
        written.push(counted(*proposals, "proposal"));
    }
    if written.is_empty() {
        return format!("{} has every release already", folder.display());
    }
    format!("wrote {} to {}", written.join(" and "), folder.display())
}
