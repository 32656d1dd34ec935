//! Migrates a data file that was uploaded over HTTP. Only a worker parses the file, and nothing is
//! stored.

use super::{MigrationOptions, MigrationReport};
use crate::data_files::{DataFile, Target};
use crate::error::Result;
use crate::limits::{CHECKED_BYTES, CHECKED_UNPACKED_BYTES};
use crate::read::{extension, file_stem};
use crate::registry::{Registry, Upload};
use crate::workers::{self, Job, JobControl};
use base64::prelude::{BASE64_STANDARD, Engine};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use std::io::{self, Cursor, Write};
use std::path::{Path, PathBuf};

/// A job in which a worker finds the deprecated terms in an uploaded data file, and replaces them
/// with their successors. The file's bytes are sent to the worker as the job's payload.
#[derive(Serialize, Deserialize)]
pub struct MigrationJob {
    name: PathBuf,
    options: MigrationOptions,
}

impl Job for (MigrationJob, PathBuf) {
    const KIND: u8 = b'm';
}

#[derive(Serialize, Deserialize, JsonSchema)]
pub struct CheckedUpload {
    #[serde(flatten)]
    pub report: MigrationReport,
    /// This is null if there is nothing to replace, or no way to write the file. It is CSV if a
    /// workbook cannot be rewritten.
    pub mended: Option<MendedFile>,
}

#[derive(Serialize, Deserialize, JsonSchema)]
pub struct MendedFile {
    pub name: String,
    pub base64: String,
}

impl Registry {
    pub fn migrate_upload(
        &self,
        upload: &Upload,
        options: MigrationOptions,
        control: &JobControl,
    ) -> Result<CheckedUpload> {
        CHECKED_BYTES.admit(upload.bytes.len())?;
        let job = MigrationJob { name: upload.name.clone().into(), options };
        Ok(workers::ask(&(job, self.path().to_owned()), &upload.bytes, control)?)
    }
}

impl MigrationJob {
    pub(in crate::registry) fn run(
        self,
        registry: &Registry,
        bytes: &[u8],
        out: &mut dyn Write,
    ) -> Result<()> {
        let mend = |name: String| -> Result<CheckedUpload> {
            let input = &mut Cursor::new(bytes);
            let mut mended = Cursor::new(Vec::new());
            let file = &mut DataFile { name: &self.name, input, limit: CHECKED_UNPACKED_BYTES };
            let report = registry.migrate(
                file,
                &self.options,
                Some(Target { name: Path::new(&name), out: &mut mended }),
            )?;
            let has_changed = report.replaced > 0 && report.cannot_rewrite.is_none();
            let mended = has_changed
                .then(|| MendedFile { name, base64: BASE64_STANDARD.encode(mended.get_ref()) });
            Ok(CheckedUpload { report, mended })
        };
        let name = self.name.to_string_lossy();
        let stem = file_stem(&self.name);
        let mended_name = match name.strip_prefix(&*stem) {
            Some(extensions) if !extension(&self.name).is_empty() => {
                format!("{stem}-mended{extensions}")
            }
            _ => format!("mended-{name}"),
        };
        let mut checked = mend(mended_name)?;
        if let Some(refusal) = checked.report.cannot_rewrite.take_if(|refusal| refusal.offers_csv) {
            checked = mend(format!("{stem}-mended.csv"))?;
            checked.report.cannot_rewrite = Some(refusal);
        }
        Ok(serde_json::to_writer(out, &checked).map_err(io::Error::from)?)
    }
}
