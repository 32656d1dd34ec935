//! The uploads that wait between two forms. They are held in memory, so a restart loses them.

use super::{Result, WebError};
use crate::registry::admin::sessions::LIFETIME;
use crate::registry::admin::tokens::secret;
use crate::registry::publish::Options;
use crate::registry::{Actor, Upload};
use actix_web::http::StatusCode;
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::Instant;

/// A token's oldest file is dropped when it has more than this many.
const FILES_PER_TOKEN: usize = 4;

/// The files, oldest first.
#[derive(Default)]
pub struct HeldFiles(Mutex<Vec<HeldFile>>);

#[derive(Clone)]
pub struct HeldFile {
    id: String,
    owner: String,
    since: Instant,
    pub upload: Upload,
    /// What confirming the file's preview does, if it has had a preview that can be confirmed.
    pub previewed: Option<Options>,
}

impl HeldFiles {
    /// Holds a file, and returns the id by which the next form can name it.
    pub fn hold(
        &self,
        actor: &Actor,
        upload: Upload,
        previewed: Option<Options>,
    ) -> Result<String> {
        let (id, mut files) = (secret()?, self.unexpired());
        let is_own = |file: &HeldFile| file.owner == actor.name;
        if files.iter().filter(|file| is_own(file)).count() >= FILES_PER_TOKEN
            && let Some(oldest) = files.iter().position(is_own)
        {
            files.remove(oldest);
        }
        files.push(HeldFile {
            id: id.clone(),
            owner: actor.name.clone(),
            since: Instant::now(),
            upload,
            previewed,
        });
        Ok(id)
    }

    pub fn get(&self, actor: &Actor, id: &str) -> Result<HeldFile> {
        let found =
            self.unexpired().iter().find(|file| file.id == id && file.owner == actor.name).cloned();
        found.ok_or_else(|| {
            WebError::new(StatusCode::CONFLICT, "the server no longer has that file, because it has been published or has waited too long; choose the file again")
        })
    }

    pub fn release(&self, id: &str) {
        self.unexpired().retain(|file| file.id != id);
    }

    fn unexpired(&self) -> MutexGuard<'_, Vec<HeldFile>> {
        let mut files = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        files.retain(|file| file.since.elapsed() < LIFETIME);
        files
    }
}
