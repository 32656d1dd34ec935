//! The public API for other programs. It is small because it must stay compatible for good.

use crate::date::Date;
use crate::error;
use crate::hint::Hint;
use crate::model::View;
use crate::rdf::Syntax;
use crate::registry::export::{self, Export, ExportFormat};
use crate::registry::publish::{CommandOutcome, PublishInput, PublishRequest};
use crate::registry::query::{DatedView, QueryJob, QueryTarget};
use crate::registry::{self, CheckDepth};
use crate::sparql::ResultFormat;
use std::path::Path;

/// A registry of vocabularies, stored in one file. Other processes may read and write that file at
/// the same time.
///
/// A `day` argument is `YYYY-MM-DD`, or a month or a year, which stands for its last day. `None`
/// means the present. Queries and house rules run in the calling process with no limit on time or
/// memory, so run only those that you trust.
pub struct Registry(registry::Registry);

/// Why something could not be done, in words for the person who asked.
#[derive(Debug, thiserror::Error)]
#[error("{0}")]
pub struct Error(String);

/// Converts an internal error to the public one. This is not a `From` implementation, which would
/// make the internal type part of the public API.
fn explained(error: error::Error) -> Error {
    Error(error.explain(Hint::in_general))
}

impl Registry {
    /// Opens a registry. If there is no such file, the first release creates it.
    ///
    /// # Errors
    /// Fails if the file is damaged, is not a registry, or needs a newer Verbarium.
    pub fn open(file: impl AsRef<Path>) -> Result<Self, Error> {
        let registry = registry::Registry::at(file.as_ref());
        registry.verify(CheckDepth::Quick).map_err(explained)?;
        Ok(Self(registry))
    }

    /// Publishes a release's file, a vocabulary's folder or a folder of those, as
    /// `verbarium publish` does with no flags. Returns whether anything was new.
    ///
    /// # Errors
    /// Fails if a file is unreadable, or a release is refused. Nothing is stored then.
    pub fn publish(&self, path: impl AsRef<Path>) -> Result<bool, Error> {
        let report = self
            .0
            .publish(&PublishRequest::new(PublishInput::files(path.as_ref())))
            .map_err(explained)?;
        if report.verdict != CommandOutcome::Refused {
            return Ok(report.verdict == CommandOutcome::Published);
        }
        let errors = report.releases.iter().flat_map(|release| {
            let errors = release.findings.iter().filter(|finding| finding.blocks());
            errors.map(|f| {
                format!(
                    "{}: {}: <{}> {}",
                    release.file,
                    f.rule.name(),
                    f.subject,
                    f.explain(Hint::in_general)
                )
            })
        });
        Err(Error(errors.collect::<Vec<_>>().join("\n")))
    }

    /// Returns a vocabulary in Turtle, as of its newest release on or before `day`.
    ///
    /// # Errors
    /// Fails if there is no such vocabulary, or it had no release by then.
    pub fn export(&self, vocabulary: &str, day: Option<&str>) -> Result<String, Error> {
        let day = date(day)?;
        text(|| {
            let mut snapshot = self.0.read()?;
            let mut turtle = Vec::new();
            let vocabulary = snapshot.vocabulary(vocabulary)?;
            let export = Export {
                view: View::Plain,
                format: ExportFormat::Rdf(Syntax::Turtle),
                skolemize: false,
                with_parts: false,
            };
            export::write(&mut snapshot, &vocabulary, vocabulary.at(day)?, export, &mut turtle)?;
            Ok(turtle)
        })
    }

    /// Answers a SPARQL query on the history as it was on a day: solutions and booleans as
    /// SPARQL JSON, and a graph as Turtle.
    ///
    /// # Errors
    /// Fails if the query or the day is not valid.
    pub fn query(&self, sparql: &str, day: Option<&str>) -> Result<String, Error> {
        let day = date(day)?;
        text(|| {
            let target = QueryTarget::Vocabularies(DatedView { at: day, view: View::History });
            let formats = [Ok(ResultFormat::Json), Ok(ResultFormat::Rdf(Syntax::Turtle))];
            self.0.answer_here(
                QueryJob {
                    catalogue: None,
                    target,
                    base: None,
                    dataset: None,
                    formats,
                    explain: None,
                },
                sparql,
            )
        })
    }
}

fn date(day: Option<&str>) -> Result<Option<Date>, Error> {
    day.map(Date::parse_at).transpose().map_err(Error)
}

fn text(write: impl FnOnce() -> error::Result<Vec<u8>>) -> Result<String, Error> {
    write().map(|bytes| String::from_utf8_lossy(&bytes).into_owned()).map_err(explained)
}
