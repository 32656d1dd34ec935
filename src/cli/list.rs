use super::error::Result;
use super::{Exit, tell};
use crate::registry::{Registry, Vocabulary};
use crate::settings::ListKind;
use crate::text::{comma_separated, counted, on_one_line};
use std::io::{self, Write};

/// List the vocabularies, or one vocabulary's releases
#[derive(clap::Args)]
pub struct Args {
    /// The vocabulary whose releases to list
    name: Option<String>,
}

impl Args {
    pub fn run(self, registry: &Registry, out: &mut dyn Write) -> Result<Exit> {
        let snapshot = registry.read()?;
        match &self.name {
            Some(name) => write_releases(&*snapshot.vocabulary(name)?, out)?,
            None if snapshot.vocabularies().is_empty() => {
                tell("The registry has no vocabulary yet; `verbarium publish` adds one.");
            }
            None => snapshot.vocabularies().iter().try_for_each(|v| write_vocabulary(v, out))?,
        }
        Ok(Exit::Done)
    }
}

fn write_vocabulary(vocabulary: &Vocabulary, out: &mut dyn Write) -> io::Result<()> {
    let newest = vocabulary.newest();
    let counts = newest.details.counts;
    let settings = vocabulary.settings();
    let terms = format!(
        "{} ({} deprecated)",
        counted(counts.in_use + counts.deprecated, "term"),
        counts.deprecated
    );
    let (iri, contents) = match &settings.kind {
        ListKind::Defining => (
            &*settings.namespace,
            format!("{terms}, {}", counted(vocabulary.term_versions(), "term version")),
        ),
        ListKind::Borrowing { lender: Some(lender) } => {
            (&settings.iri, format!("{terms}, borrowed from {lender}"))
        }
        ListKind::Borrowing { lender: None } => {
            (&settings.iri, format!("{terms}, borrowed from {}", settings.namespace))
        }
        ListKind::Group { parts } if parts.is_empty() => {
            (&settings.iri, "a group with no lists".to_owned())
        }
        ListKind::Group { parts } => {
            (&settings.iri, format!("{terms}, in a group of {}", comma_separated(parts)))
        }
    };
    writeln!(
        out,
        "{}  {iri}  {}, newest {}; {contents}",
        vocabulary.name(),
        counted(vocabulary.releases.len(), "release"),
        newest.date
    )
}

fn write_releases(vocabulary: &Vocabulary, out: &mut dyn Write) -> io::Result<()> {
    writeln!(out, "release     in use  deprecated  minted  notes")?;
    for release in &vocabulary.releases {
        let counts = release.details.counts;
        let notes = [&release.label, &release.creator, &release.reason];
        let notes: Vec<String> =
            notes.into_iter().flatten().map(|note| on_one_line(note)).collect();
        let date = release.date;
        let notes = notes.join("; ");
        let line = format!(
            "{date}  {:>6}  {:>10}  {:>6}  {notes}",
            counts.in_use, counts.deprecated, counts.minted
        );
        writeln!(out, "{}", line.trim_end())?;
    }
    Ok(())
}
