use super::error::Result;
use super::{Exit, tell};
use crate::change::ChangeFormat;
use crate::offline::Diff;
use crate::rdf::Namespace;
use std::io::Write;
use std::path::PathBuf;

/// Compare two RDF files or spreadsheets; the exit status is 1 if they differ
#[derive(clap::Args)]
pub struct Args {
    /// The file before the change
    old: PathBuf,
    /// The file after it
    new: PathBuf,
    /// text, markdown, changeset, konig, konig-statements, rdf-patch, rdf-patch-binary or turtle-patch
    #[arg(long, default_value = "text")]
    pub format: ChangeFormat,
    /// The second file lists only changed and new terms
    #[arg(long)]
    merge: bool,
    /// What the terms' IRIs start with [default: inferred]
    #[arg(long, value_name = "IRI", conflicts_with = "settings")]
    namespace: Option<Namespace>,
    /// The vocabulary's vocabulary.toml
    #[arg(long, value_name = "FILE")]
    settings: Option<PathBuf>,
}

impl Args {
    pub fn run(self, out: &mut dyn Write) -> Result<Exit> {
        let namespace = self.namespace.as_ref();
        let settings = self.settings.as_deref();
        let diff = Diff { files: [&self.old, &self.new], namespace, settings, merge: self.merge };
        let mut notes = Vec::new();
        let is_different = diff.write(self.format, &mut notes, out)?;
        notes.iter().for_each(|note| tell(format_args!("Note: {note}")));
        if is_different {
            return Ok(Exit::Refused);
        }
        if self.format == ChangeFormat::Text {
            tell("No differences.");
        }
        Ok(Exit::Done)
    }
}
