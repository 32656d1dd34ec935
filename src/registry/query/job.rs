//! Running a user's query in a worker. [`QueryJob::run`] is the worker's part.

use super::arguments::{self, BoundQuery};
use super::{DatedView, parsed};
use crate::error::Result;
use crate::ids::VersionId;
use crate::rdf::Iri;
use crate::registry::Registry;
use crate::registry::datasets::{DatasetIris, lookup, metadata};
use crate::sparql::{
    AnswerOutput, Explain, Prologue, ProtocolDataset, Query, ResultFormat, ResultFormats, catalogue,
};
use crate::workers::{self, Fault, Job, JobControl, RunningJob, WorkerSlot};
use serde::{Deserialize, Serialize};
use std::io::Write;
use std::path::PathBuf;

/// No part of a query's answer is sent to the client until this many bytes have come from the
/// worker, or the answer is complete. So most failures can be reported as errors, and not as an
/// answer that breaks off.
const HELD_BYTES: usize = 1 << 20;

/// A job in which a worker answers a SPARQL query. The query's text is sent separately, as the
/// job's payload.
#[derive(Serialize, Deserialize)]
pub struct QueryJob {
    /// The name of a catalogue query to run, and its arguments. If this is given, any query text
    /// that is sent with the job is ignored.
    pub catalogue: Option<(String, Vec<(String, String)>)>,
    pub target: QueryTarget,
    pub base: Option<Iri>,
    pub dataset: Option<ProtocolDataset>,
    pub formats: ResultFormats,
    pub explain: Option<Explain>,
}

#[derive(Serialize, Deserialize)]
pub enum QueryTarget {
    Vocabularies(DatedView),
    /// A version of a dataset.
    Dataset(VersionId, DatasetIris),
    /// The history of all datasets: their versions and revisions, and what each revision changed.
    Underlying(DatasetIris),
}

/// The start of a query's answer, and the means to read the rest.
pub struct Answer {
    pub format: ResultFormat,
    pub start: Vec<u8>,
    /// The worker's running job, from which the rest of the answer is read. The job can still fail
    /// after the start has been read.
    pub rest: RunningJob,
}

/// A query that a worker has started on.
pub struct RunningQuery {
    formats: ResultFormats,
    pub running: RunningJob,
}

impl RunningQuery {
    pub fn answer(self) -> Result<Answer> {
        let Self { formats, running: mut rest } = self;
        let mut start = rest.read(HELD_BYTES)?;
        // The first byte is not part of the answer. It is the index of the format in `formats`.
        let form = if start.is_empty() { None } else { Some(start.remove(0)) };
        let format = form.and_then(|form| formats.into_iter().nth(form.into())?.ok());
        let format = format.ok_or_else(|| Fault::Internal.because("the worker gave no format"))?;
        Ok(Answer { format, start, rest })
    }
}

impl QueryJob {
    /// Answers the query, and writes the answer to `out` after one leading byte. That byte is the
    /// index in `self.formats` of the answer's format: 0 for a table or a boolean, and 1 for a
    /// graph.
    pub(in crate::registry) fn run(
        self,
        registry: &Registry,
        text: &str,
        out: &mut dyn Write,
    ) -> Result<()> {
        let mut snapshot = registry.read()?;
        let prefixes = &snapshot.prefixes();
        let entry =
            self.catalogue.and_then(|(name, arguments)| Some((catalogue::find(&name)?, arguments)));
        let at = match &self.target {
            QueryTarget::Vocabularies(seen) => seen.at,
            _ => None,
        };
        let (mut query, sees) = match entry {
            Some((entry, arguments)) => {
                let BoundQuery { query, sees } =
                    arguments::catalogue_query(&mut snapshot, entry, &arguments, at)?;
                (query, sees)
            }
            None => {
                let base = self.base.as_ref();
                let parse = || Query::parse(text, Prologue { prefixes, base });
                let query = parsed::get_or_parse(&snapshot, text, base, parse)?;
                (query, snapshot.vocabularies().to_vec())
            }
        };
        query.explain = self.explain;
        if let Some(dataset) = self.dataset {
            query.set_dataset(dataset);
        }
        let graphs = match &self.target {
            QueryTarget::Vocabularies(seen) => super::graphs(&sees, *seen, &query.named_graphs()),
            QueryTarget::Dataset(version, iris) => {
                lookup::dataset_version(&snapshot, version.as_str())?.for_queries(iris)
            }
            QueryTarget::Underlying(iris) => metadata::underlying_dataset(&mut snapshot, iris)?,
        };
        let form = u8::from(query.gives_graph());
        let format = self.formats[usize::from(form)]
            .clone()
            .map_err(|cause| Fault::UnsupportedFormat.because(cause))?;
        out.write_all(&[form])?;
        snapshot.answer(query, &graphs, AnswerOutput { format, prefixes, out })
    }
}

/// A worker is sent the job together with the path of the registry's file.
impl Job for (QueryJob, PathBuf) {
    const KIND: u8 = b'q';
}

impl Registry {
    pub fn ask(
        &self,
        slot: WorkerSlot,
        job: QueryJob,
        text: &str,
        control: &JobControl,
    ) -> Result<RunningQuery> {
        let formats = job.formats.clone();
        let running =
            workers::start(slot, &(job, self.path().to_owned()), text.as_bytes(), control)?;
        Ok(RunningQuery { formats, running })
    }

    /// Answers a query in this process, with no limit on time or memory.
    pub fn answer_here(&self, job: QueryJob, text: &str) -> Result<Vec<u8>> {
        let mut answer = Vec::new();
        crate::read::sparql_text::on_deep_stack(|| job.run(self, text, &mut answer))??;
        Ok(answer.split_off(1))
    }
}
