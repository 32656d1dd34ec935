//! Publishing. Each release goes through six steps: read, complete, compare, mint, check and
//! commit.
//!
//! [`Registry::publish`] takes a [`PublishRequest`]. Every release of the request is prepared in
//! memory against one snapshot. All are then written in one transaction, provided that nobody has
//! published in between. So a refusal or a dry run never touches the file.

mod batch;
mod commit;
mod folders;
mod groups;
mod header_notes;
mod import;
mod kept_folder;
mod known_files;
pub(super) mod lists;
mod moves;
mod one_list;
mod preparation;
mod proposal_files;
pub(super) mod reading;
mod report;
mod request;
mod retract;
mod settings_notes;
mod sources;
mod staging;
mod submission;
mod successors;

pub(super) use folders::{FolderUpdate, NewFile, ReleaseChange};
pub use kept_folder::KeptFolder;
pub use reading::FileReading;
pub use report::{
    Amendment, CommandOutcome, ImportSummary, Note, ReleaseEffect, ReleaseOutcome, ReleaseReport,
    Report, ReportJson,
};
pub use request::{
    Credit, Destination, EditedPart, GraphBasis, GraphRelease, GraphSource, Policy, Progress,
    PublishInput, PublishRequest, Reporting, Storing, Strictness,
};
pub use retract::amend::is_amendable;
pub use retract::withdraw::Withdrawal;
pub(super) use sources::locked::lock_of;
pub(super) use staging::history_digest;

use super::core::retrying;
use super::{CheckDepth, Registry, RegistrySnapshot};
use crate::error::{InvalidRequest, Result};
use batch::Batch;
use preparation::Preparation;
use sources::{VocabularySource, discover, working};
use submission::release_file::FileContent;

impl Registry {
    /// Publishes the releases in a request's input. If any of them is refused, none is stored.
    pub fn publish(&self, request: &PublishRequest) -> Result<Report> {
        self.publish_with_progress(request, &|_, _, _| {})
    }

    pub fn publish_with_progress(
        &self,
        request: &PublishRequest,
        progress: Progress<'_>,
    ) -> Result<Report> {
        let sources = match &request.input {
            PublishInput::Files { path, .. } => discover::in_path(path, request)?,
            PublishInput::WorkingFiles { folder, notes } => working::in_folder(folder, notes)?,
            PublishInput::Upload { upload, control } => {
                let content = FileContent::Uploaded(upload.clone(), control.clone());
                let source = discover::of_content(&upload.name, content, request)?;
                self.verify_before_storing(request)?;
                vec![source]
            }
            PublishInput::Bytes { name, bytes } => {
                let content = FileContent::InMemory(bytes.clone());
                vec![discover::of_content(name, content, request)?]
            }
            PublishInput::History { file, accept_findings } => {
                let mut source = discover::of_history(file, request)?;
                source.accept_findings |= accept_findings;
                vec![source]
            }
            PublishInput::Family { path, accept_findings } => {
                let files = import::family::FamilyFiles { path, accept_findings: *accept_findings };
                return self.import_family(files, request, progress);
            }
            PublishInput::Graph(graph) => return self.publish_graph(&**graph, request, progress),
        };
        retrying(|| self.attempt(self.read()?, &sources, request, progress))
    }

    fn publish_graph(
        &self,
        graph: &dyn GraphSource,
        request: &PublishRequest,
        progress: Progress<'_>,
    ) -> Result<Report> {
        self.verify_before_storing(request)?;
        retrying(|| {
            let mut snapshot = self.read()?;
            let release = graph.release(&mut snapshot, request)?;
            let is_of_a_part = release.edited_part.is_some();
            let request = &if is_of_a_part { request.as_dry_run() } else { request.clone() };
            let report =
                self.attempt(snapshot, &[discover::of_graph(release, request)], request, progress)?;
            Ok(Report { is_of_a_part, ..report })
        })
    }

    /// Checks the registry's file for damage, unless the request is a dry run. A server's file may
    /// have been damaged since the server started, and minting would copy that damage into the new
    /// versions.
    fn verify_before_storing(&self, request: &PublishRequest) -> Result<()> {
        if request.is_dry_run() {
            return Ok(());
        }
        self.verify(CheckDepth::IfSmall)
    }

    /// Prepares every vocabulary against one snapshot, and then stores either all of their releases
    /// or none.
    fn attempt(
        &self,
        snapshot: RegistrySnapshot,
        sources: &[VocabularySource],
        request: &PublishRequest,
        progress: Progress<'_>,
    ) -> Result<Report> {
        if request.amend && sources.len() > 1 {
            return Err(InvalidRequest::AmendingSeveral.into());
        }
        let files = sources.iter().map(|source| {
            source.files.len() + source.history.iter().len() + source.working.iter().len()
        });
        let steps = files.sum::<usize>() + 1;
        let on_file = |done, doing: &str| progress(done, steps, doing);
        let batch = Batch::new(&snapshot, sources);
        let mut preparation = Preparation::new(snapshot, request);
        batch.prepare(&mut preparation, &on_file)?;
        self.conclude(preparation.finish()?, request, &|| progress(steps - 1, steps, "storing"))
    }
}
