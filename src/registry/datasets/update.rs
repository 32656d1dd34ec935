//! Working out in a worker what a SPARQL update would do. [`UpdateJob::run`] is the worker's part.

use super::{DatasetIris, lookup};
use crate::error::Result;
use crate::ids::VersionId;
use crate::registry::Registry;
use crate::sparql::{GraphUpdate, Prologue, ProtocolDataset, Update};
use crate::workers::{self, Job, JobControl};
use serde::{Deserialize, Serialize};
use std::io::{self, Write};
use std::path::PathBuf;

/// A job in which a worker works out what a SPARQL update would do. The update's text is sent
/// separately, as the job's payload.
#[derive(Serialize, Deserialize)]
pub struct UpdateJob {
    pub version: VersionId,
    pub iris: DatasetIris,
    pub dataset: Option<ProtocolDataset>,
}

impl UpdateJob {
    pub(in crate::registry) fn run(
        self,
        registry: &Registry,
        text: &str,
        out: &mut dyn Write,
    ) -> Result<()> {
        let snapshot = registry.read()?;
        let head = lookup::dataset_version(&snapshot, self.version.as_str())?;
        let base = lookup::base_iri(&snapshot, &head.dataset, &self.iris);
        let mut update =
            Update::parse(text, Prologue { prefixes: &snapshot.prefixes(), base: Some(&base) })?;
        if let Some(dataset) = self.dataset {
            update.set_dataset(dataset)?;
        }
        let effects = update.effects(
            snapshot.records(),
            &head.for_queries(&self.iris),
            &self.iris.skolems,
        )?;
        Ok(serde_json::to_writer(out, &effects).map_err(io::Error::from)?)
    }
}

/// A worker is sent the job together with the path of the registry's file.
impl Job for (UpdateJob, PathBuf) {
    const KIND: u8 = b'u';
}

impl Registry {
    /// Asks a worker what an update would do. Nothing is stored.
    pub fn effects(
        &self,
        job: UpdateJob,
        text: &str,
        control: &JobControl,
    ) -> Result<Vec<GraphUpdate>> {
        Ok(workers::ask(&(job, self.path().to_owned()), text.as_bytes(), control)?)
    }
}
