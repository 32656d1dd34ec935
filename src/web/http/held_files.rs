//! Uploaded files that the server holds from one form to the next, such as from the preview of a
//! release to its confirmation. They are held in memory, so a restart loses them.

use super::{Result, WebError};
use crate::registry::admin::sessions::LIFETIME;
use crate::registry::admin::tokens::secret;
use crate::registry::publish::PublishRequest;
use crate::registry::{Account, Actor, Upload};
use actix_web::http::StatusCode;
use std::collections::HashSet;
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::Instant;

/// The most [`HeldFile`] entries that the server keeps for one token. Beyond this, the token's
/// oldest entries are dropped. One uploaded file gets another entry each time that a form shows it.
const ENTRIES_PER_TOKEN: usize = 50;
/// The maximum number of distinct uploaded files that the server keeps for one token.
const FILES_PER_TOKEN: usize = 4;

/// The uploaded files that the server keeps in memory between one form and the next, oldest first.
#[derive(Default)]
pub struct HeldFiles(Mutex<Vec<HeldFile>>);

#[derive(Clone)]
pub struct HeldFile {
    id: String,
    owner: Account,
    since: Instant,
    pub content: HeldContent,
    /// The request to run if the user confirms the preview. This is `None` unless a preview has
    /// found the release ready to publish.
    pub previewed: Option<PublishRequest>,
}

/// What a form is about to publish or to propose.
#[derive(Clone)]
pub enum HeldContent {
    File(Upload),
    /// A draft. Its content is already in the registry, so the server needs to keep only the
    /// request that would publish it.
    Draft,
}

impl HeldFile {
    /// Returns the address in memory of the file's bytes, or `None` for a draft. One upload can be
    /// in several [`HeldFile`]s, which share its bytes, so the address identifies the upload.
    fn bytes(&self) -> Option<*const u8> {
        match &self.content {
            HeldContent::File(upload) => Some(upload.bytes.as_ptr()),
            HeldContent::Draft => None,
        }
    }
}

impl HeldFiles {
    /// Keeps an uploaded file or a draft for `actor`, and returns the id by which the next form can
    /// refer to it. `previewed` is the request to run if the user confirms a preview.
    pub fn hold(
        &self,
        actor: &Actor,
        content: HeldContent,
        previewed: Option<PublishRequest>,
    ) -> Result<String> {
        let id = secret()?;
        let mut files = self.unexpired();

        files.push(HeldFile {
            id: id.clone(),
            owner: actor.account.clone(),
            since: Instant::now(),
            content,
            previewed,
        });
        let is_own = |file: &HeldFile| file.owner == actor.account;
        let has_too_many = |files: &[HeldFile]| {
            let own = || files.iter().filter(|file| is_own(file));
            let uploads: HashSet<_> = own().filter_map(HeldFile::bytes).collect();
            own().count() > ENTRIES_PER_TOKEN || uploads.len() > FILES_PER_TOKEN
        };
        while has_too_many(&files)
            && let Some(oldest) = files.iter().position(is_own)
        {
            files.remove(oldest);
        }
        Ok(id)
    }

    pub fn get(&self, actor: &Actor, id: &str) -> Result<HeldFile> {
        let found = self
            .unexpired()
            .iter()
            .find(|file| file.id == id && file.owner == actor.account)
            .cloned();
        found.ok_or_else(|| {
            WebError::new(StatusCode::CONFLICT, "the server no longer has that file, because it has been published or has waited too long; choose the file again")
        })
    }

    /// Forgets the file that is kept under `id`, and every other entry for the same upload. Call
    /// this once the file has been published.
    pub fn release(&self, id: &str) {
        let mut files = self.unexpired();
        let bytes = files.iter().find(|file| file.id == id).and_then(HeldFile::bytes);
        files.retain(|file| file.id != id && (bytes.is_none() || file.bytes() != bytes));
    }

    /// Locks the list of files, and drops those that are older than a session can be.
    fn unexpired(&self) -> MutexGuard<'_, Vec<HeldFile>> {
        let mut files = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        files.retain(|file| file.since.elapsed() < LIFETIME);
        files
    }
}
