//! The main function of a worker process, which receives jobs and runs each according to its kind.

use super::Registry;
use super::core::upload::ParseJob;
use super::datasets::UpdateJob;
use super::migrate::MigrationJob;
use super::query::QueryJob;
use crate::error::Result;
use crate::read::sparql_text::on_deep_stack;
use crate::shacl::ShapesJob;
use crate::sparql::{RuleJob, SelectJob};
use crate::workers::{self, Fault, Job, JobRequest};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

/// Makes this process a worker, until its standard input closes or its parent is gone.
pub fn work(parent: u32) -> io::Result<()> {
    crate::limits::treat_files_as_uploads();
    on_deep_stack(move || {
        let mut registry = None;
        // The limit on the size of a worker's answer does not apply to a job that parses an upload,
        // because the parsed result can be much larger than the file. Only the worker's memory
        // limit bounds that answer.
        workers::serve(parent, &[ParseJob::KIND], |request, out| {
            Ok(run(request, &mut registry, out)?)
        })
    })?
}

fn run(request: JobRequest, kept: &mut Option<Registry>, out: &mut dyn Write) -> Result<()> {
    let text = || String::from_utf8_lossy(&request.payload);
    if let Some((query, path)) = request.job::<(QueryJob, PathBuf)>() {
        query.run(registry_at(&path, kept), &text(), out)
    } else if let Some((update, path)) = request.job::<(UpdateJob, PathBuf)>() {
        update.run(registry_at(&path, kept), &text(), out)
    } else if let Some((migration, path)) = request.job::<(MigrationJob, PathBuf)>() {
        migration.run(registry_at(&path, kept), &request.payload, out)
    } else if let Some(parse) = request.job::<ParseJob>() {
        parse.run(request.payload, out)
    } else if let Some(select) = request.job::<SelectJob>() {
        Ok(select.run(&request.payload, out)?)
    } else if let Some(shapes) = request.job::<ShapesJob>() {
        Ok(shapes.run(&request.payload, out)?)
    } else {
        Err(Fault::Internal.because("unknown job").into())
    }
}

/// Returns the registry at a path. It stays open from job to job, so that later jobs can reuse the
/// graphs that it holds in memory.
fn registry_at<'a>(path: &Path, kept: &'a mut Option<Registry>) -> &'a Registry {
    kept.take_if(|registry| registry.path() != path);
    kept.get_or_insert_with(|| Registry::keeping_graphs(path))
}
