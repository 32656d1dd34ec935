//! The public API for other programs. It must always stay backwards compatible, so it has its own
//! plain types, and exposes no type of any other module.

mod error;
mod limits;
mod looking_up;
mod publishing;

pub use error::{Error, ErrorKind};
pub use limits::Limits;
pub use looking_up::{
    ChangeKind, Edit, ReleaseInfo, Resolved, Resource, SubjectChange, TermEvent, VocabularyInfo,
};
pub use publishing::{Finding, PublishOptions, PublishOutcome, PublishReport, ReleaseReport};

use crate::date::Date;
use crate::limits::Overrides;
use crate::model::View;
use crate::rdf::Syntax;
use crate::registry::export::{self, Export, ExportFormat};
use crate::registry::query::{DatedView, QueryJob, QueryTarget};
use crate::registry::{self, CheckDepth};
use crate::sparql::ResultFormat;
use std::path::Path;

/// A registry of vocabularies, stored in one file. Threads may share it, and other processes may
/// read and write that file at the same time.
///
/// A `day` argument is `YYYY-MM-DD`, or a month or a year, which stands for its last day. `None`
/// means the present. A date that is returned is always `YYYY-MM-DD`. Queries and house rules run
/// in the calling process with no limit on time or memory, so run only those that you trust.
pub struct Registry {
    inner: registry::Registry,
    /// The limits that were set for this registry. If this is `None`, the limits come from
    /// environment variables.
    limits: Option<Overrides>,
}

impl Registry {
    /// Opens a registry. If there is no such file, the first release creates it. The limits on
    /// input are those of the command line, which environment variables can change.
    ///
    /// # Errors
    /// Fails if the file is damaged, is not a registry, or needs a newer Verbarium, or if a limit
    /// in the environment is no whole number.
    pub fn open(file: impl AsRef<Path>) -> Result<Self, Error> {
        crate::limits::validate().map_err(Error::invalid)?;
        Self::open_under(file.as_ref(), None)
    }

    /// Opens a registry that has its own limits on input. No environment variable changes them.
    ///
    /// # Errors
    /// Fails if the file is damaged, is not a registry, or needs a newer Verbarium.
    pub fn open_with_limits(file: impl AsRef<Path>, limits: Limits) -> Result<Self, Error> {
        Self::open_under(file.as_ref(), Some(limits.0))
    }

    fn open_under(file: &Path, limits: Option<Overrides>) -> Result<Self, Error> {
        // Make the path absolute now. The file may not be created until much later, when the
        // program's working directory may have changed.
        let file = std::path::absolute(file).map_err(|cause| {
            Error::invalid(format!("the registry's path cannot be used: {cause}"))
        })?;
        let registry = Self { inner: registry::Registry::at(&file), limits };
        registry.call(|inner| inner.verify(CheckDepth::Quick))?;
        Ok(registry)
    }

    /// Runs `work` with this registry's limits in force, and converts its error to the public type.
    /// The error's message is made while the limits are still in force, because it may quote one.
    fn call<T>(
        &self,
        work: impl FnOnce(&registry::Registry) -> crate::error::Result<T>,
    ) -> Result<T, Error> {
        let work = || work(&self.inner).map_err(Error::explained);
        match &self.limits {
            Some(limits) => limits.apply(work),
            None => work(),
        }
    }

    /// Returns a vocabulary in Turtle, as of its newest release on or before `day`.
    ///
    /// # Errors
    /// Fails if there is no such vocabulary, or it had no release by then.
    pub fn export(&self, vocabulary: &str, day: Option<&str>) -> Result<String, Error> {
        let day = date(day)?;
        self.call(|registry| {
            let mut snapshot = registry.read()?;
            let mut turtle = Vec::new();
            let vocabulary = snapshot.vocabulary(vocabulary)?;
            let export = Export {
                view: View::Plain,
                module: None,
                as_released: false,
                format: ExportFormat::Rdf(Syntax::Turtle),
                skolemize: false,
                with_parts: false,
            };
            export::write(&mut snapshot, &vocabulary, vocabulary.at(day)?, export, &mut turtle)?;
            Ok(text(&turtle))
        })
    }

    /// Answers a SPARQL query on the `history` view of the vocabularies, as it was on `day`. The
    /// answer to `SELECT` or `ASK` is SPARQL JSON, and that to `CONSTRUCT` or `DESCRIBE` is Turtle.
    ///
    /// # Errors
    /// Fails if the query or the day is not valid.
    pub fn query(&self, sparql: &str, day: Option<&str>) -> Result<String, Error> {
        let day = date(day)?;
        self.call(|registry| {
            let target = QueryTarget::Vocabularies(DatedView { at: day, view: View::History });
            let formats = [Ok(ResultFormat::Json), Ok(ResultFormat::Rdf(Syntax::Turtle))];
            let answer = registry.answer_here(
                QueryJob {
                    catalogue: None,
                    target,
                    base: None,
                    dataset: None,
                    formats,
                    explain: None,
                },
                sparql,
            )?;
            Ok(text(&answer))
        })
    }
}

fn date(day: Option<&str>) -> Result<Option<Date>, Error> {
    day.map(Date::parse_at).transpose().map_err(Error::invalid)
}

fn text(bytes: &[u8]) -> String {
    String::from_utf8_lossy(bytes).into_owned()
}
