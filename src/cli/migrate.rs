use super::error::{CommandError, Result};
use super::{Exit, findings, migration_report, progress, tell};
use crate::data_files::{DataFile, Target};
use crate::date::Date;
use crate::error::Error;
use crate::read::{ReadError, file_stem};
use crate::registry::Registry;
use crate::registry::migrate::{MigrationOptions, MigrationReport};
use std::fs::File;
use std::io::{self, BufReader, Seek, Write};
use std::path::{Path, PathBuf};
use tempfile::NamedTempFile;

/// Find the deprecated and unknown terms in a file of data, and replace those that can be
#[derive(clap::Args)]
pub struct Args {
    /// A CSV or TSV file, a workbook, a Darwin Core Archive, an RDF file or a SPARQL query
    file: PathBuf,
    /// Look only for this vocabulary's terms; may be repeated [default: every vocabulary]
    #[arg(long = "vocabulary", value_name = "NAME")]
    vocabularies: Vec<String>,
    /// Also show the terms whose meaning has changed since this day, or the start of this month or year
    #[arg(long, value_name = "DATE", value_parser = Date::parse_since)]
    since: Option<Date>,
    /// Neither check nor change the column with this header; may be repeated
    #[arg(long = "ignore-column", value_name = "HEADER")]
    ignored_columns: Vec<String>,
    /// Write the mended data to this file
    #[arg(long, value_name = "FILE")]
    output: Option<PathBuf>,
    /// Print the report as one JSON object
    #[arg(long)]
    pub json: bool,
}

impl Args {
    pub fn run(self, registry: &Registry, out: &mut dyn Write) -> Result<Exit> {
        if registry.read()?.vocabularies().is_empty() {
            return Err(CommandError::EmptyRegistry(
                "the registry has no vocabulary to check against",
            ));
        }
        let input = open(&self.file)?;
        let report = match &self.output {
            None => self.migrate(registry, input, None)?,
            Some(path) => self.migrate_to(path, registry, input)?,
        };
        let written = if report.cannot_rewrite.is_none() { self.output.as_deref() } else { None };
        if self.json {
            findings::write_json(&report, out)?
        } else {
            migration_report::write(&report, written, out)?
        }
        if let Some(path) = &self.output
            && let Some(refusal) = &report.cannot_rewrite
        {
            out.flush()?;
            let csv = path.with_file_name(format!("{}.csv", file_stem(path)));
            let offer = format!("; --output {} writes its table as CSV", csv.display());
            let offer = if refusal.offers_csv { &offer } else { "" };
            tell(format_args!("error: nothing was written, because {}{offer}", refusal.cause));
            return Ok(Exit::Refused);
        }
        let is_done = if written.is_some() { report.left == 0 } else { report.is_up_to_date() };
        Ok(if is_done { Exit::Done } else { Exit::Refused })
    }

    fn migrate(
        &self,
        registry: &Registry,
        input: File,
        target: Option<Target<'_>>,
    ) -> Result<MigrationReport> {
        let options = MigrationOptions {
            vocabularies: self.vocabularies.clone(),
            since: self.since,
            ignored_columns: self.ignored_columns.clone(),
        };
        let bar = progress::through_file(&self.file, input.metadata()?.len());
        let input = &mut BufReader::new(bar.wrap_read(input));
        let file = &mut DataFile { name: &self.file, input, limit: crate::limits::file_bytes() };
        Ok(registry.migrate(file, &options, target)?)
    }

    /// Migrates the input into a temporary file, and then renames that to `path`, so that the
    /// output appears whole or not at all.
    fn migrate_to(&self, path: &Path, registry: &Registry, input: File) -> Result<MigrationReport> {
        let unwritable = |error: io::Error| {
            let cause = match error.kind() {
                io::ErrorKind::NotFound => "its folder does not exist".to_owned(),
                kind => kind.to_string(),
            };
            CommandError::WrongUsage(format!("{} cannot be written: {cause}", path.display()))
        };
        let place = self.place_of_output(path, registry)?;
        let mut partial = partial_file(&place).map_err(unwritable)?;
        let report =
            match self.migrate(registry, input, Some(Target { name: path, out: &mut partial })) {
                Err(CommandError::UseCase(Error::Output(error))) => return Err(unwritable(error)),
                report => report?,
            };
        if report.cannot_rewrite.is_none() {
            partial.as_file().sync_all().map_err(unwritable)?;
            partial.persist(place).map_err(|error| unwritable(error.error))?;
        }
        Ok(report)
    }

    /// Returns the file that `--output` would write, with symbolic links followed. Fails if that
    /// file is the input or the registry, or if it exists and is not an ordinary file.
    fn place_of_output(&self, path: &Path, registry: &Registry) -> Result<PathBuf> {
        let Ok(place) = path.canonicalize() else { return Ok(path.to_owned()) };
        let is_at = |other: &Path| other.canonicalize().is_ok_and(|other| other == place);
        let cause = if is_at(&self.file) {
            "is the input, which is never changed"
        } else if is_at(registry.path()) {
            "is the registry"
        } else if !place.is_file() {
            "is not an ordinary file"
        } else {
            return Ok(place);
        };
        Err(CommandError::WrongUsage(format!(
            "{} {cause}; give --output a new name",
            path.display()
        )))
    }
}

/// Opens the input. Migrating reads it more than once, which a pipe does not allow, so input from a
/// pipe is first saved in a temporary file.
fn open(path: &Path) -> Result<File> {
    if path.is_dir() {
        let message = format!(
            "{} is a folder; give one of its files, such as an archive's meta.xml",
            path.display()
        );
        return Err(CommandError::WrongUsage(message));
    }
    let opened = File::open(path).and_then(|mut file| {
        if file.stream_position().is_ok() {
            return Ok(file);
        }
        let mut saved = tempfile::tempfile()?;
        io::copy(&mut file, &mut saved).map(|_| saved)
    });
    Ok(opened.map_err(|error| ReadError::io(path, &error))?)
}

/// Makes a hidden temporary file in the folder of `place`. It gets the permissions of the file at
/// `place`, or those of an ordinary new file if there is none.
fn partial_file(place: &Path) -> io::Result<NamedTempFile> {
    let mut builder = tempfile::Builder::new();
    #[cfg(unix)]
    builder.permissions(std::os::unix::fs::PermissionsExt::from_mode(0o666));
    if let Ok(existing) = place.metadata() {
        builder.permissions(existing.permissions());
    }
    builder
        .prefix(".verbarium-")
        .suffix(".partial")
        .tempfile_in(Path::new(".").join(place).with_file_name(""))
}
