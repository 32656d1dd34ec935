//! Recognises the format of a user's data file, from its content and its name.

use super::rdf::query;
use super::source::{DataFile, unsupported};
use super::target::Target;
use super::text::TextEncoding;
use super::workbook::WorkbookFormat;
use crate::hint::Hint;
use crate::read::{OwlSyntax, ReadError, extension, is_rdf_extension, syntax_of_extension};
use std::path::Path;

/// The kind of a file is recognised from this many bytes at its start.
const SAMPLE: u64 = 16 << 10;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum FileKind {
    Delimited,
    /// A ZIP archive that is not a workbook.
    Archive,
    /// The `meta.xml` of a Darwin Core Archive.
    Descriptor,
    Workbook(WorkbookFormat),
    Rdf,
    /// A SPARQL query or update.
    Query,
}

impl FileKind {
    pub fn of(file: &mut DataFile<'_>) -> Result<Self, ReadError> {
        let bytes = file.start(SAMPLE)?;
        if bytes.starts_with(b"PK\x03\x04") || bytes.starts_with(b"PK\x05\x06") {
            return Ok(workbook_format(file).map_or(Self::Archive, Self::Workbook));
        }
        if bytes.starts_with(&[0xd0, 0xcf, 0x11, 0xe0]) {
            return Ok(Self::Workbook(WorkbookFormat::Xls));
        }
        let text = TextEncoding::stated_by(&bytes).encoding.decode(&bytes).0;
        // NUL characters are a sign of a binary file. Two are allowed, because a table that a
        // database has exported may have a stray one.
        if text.matches('\0').count() > 2 || text.starts_with("%PDF") {
            return Err(unsupported(file.name, "it is not text"));
        }
        let start = text.trim_start();
        let is_descriptor = start.starts_with('<')
            && ["<archive", ":archive "].iter().any(|tag| start.contains(tag));
        Ok(match extension(file.name).as_str() {
            "csv" | "tsv" | "tab" => Self::Delimited,
            "rq" | "ru" | "sparql" => Self::Query,
            _ if is_descriptor => Self::Descriptor,
            _ if is_rdf_extension(file.name) => Self::Rdf,
            _ if query::starts_like_one(start) => Self::Query,
            _ if starts_like_rdf(start) => Self::Rdf,
            _ => Self::Delimited,
        })
    }

    /// Fails if the target's extension names a format in which the migrated file cannot be written,
    /// as `out.ttl` does for a CSV file.
    pub fn admit_target(self, input: &Path, target: &Target<'_>) -> Result<(), ReadError> {
        let old = extension(input);
        let new = extension(target.name);
        let is_table = |extension: &str| matches!(extension, "csv" | "tsv" | "tab");
        let names_a_format = is_table(&new)
            || is_rdf_extension(target.name)
            || matches!(new.as_str(), "xlsx" | "xlsm" | "xls" | "ods" | "zip");
        let is_packed = matches!(self, Self::Archive | Self::Workbook(_)) && new != "csv";
        if is_packed && target.is_gzipped() {
            return Err(ReadError::new(target.name, "only text can be written with gzip"));
        }
        let fits = match self {
            Self::Workbook(_) => new == "csv",
            Self::Delimited => is_table(&new) && !is_table(&old),
            Self::Archive => new == "zip",
            Self::Descriptor => new == "xml",
            Self::Rdf => {
                !is_rdf_extension(input) && is_rdf_extension(target.name)
                    || syntax_of_extension(input)
                        .is_some_and(|old| Some(old) == syntax_of_extension(target.name))
            }
            Self::Query => false,
        };
        if old == new || fits || !names_a_format {
            return Ok(());
        }
        let cause = format!("the mended file keeps the format of {}", input.display());
        Err(ReadError::new(target.name, cause)
            .with_hint(Hint::general("give it the same extension")))
    }
}

fn starts_like_rdf(text: &str) -> bool {
    let first = text.lines().map(str::trim).find(|line| !line.is_empty() && !line.starts_with('#'));
    let first = first.unwrap_or_default().to_ascii_lowercase();
    OwlSyntax::of_text(text).is_some()
        || ["<", "{", "[", "_:", "@prefix", "@base"].iter().any(|start| first.starts_with(start))
        || ["prefix ", "base "].iter().any(|start| first.starts_with(start) && first.contains('<'))
}

/// Tells a workbook from other ZIP archives, by the names of its entries.
fn workbook_format(file: &mut DataFile<'_>) -> Option<WorkbookFormat> {
    let zip = zip::ZipArchive::new(&mut *file.input).ok()?;
    let names = Vec::from_iter(
        zip.file_names().flatten().map(|name| name.to_ascii_lowercase().replace('\\', "/")),
    );
    let has = |wanted: &str| names.iter().any(|name| name == wanted);
    if has("xl/workbook.bin") {
        Some(WorkbookFormat::Xlsb)
    } else if names.iter().any(|name| name.starts_with("xl/")) && !has("meta.xml") {
        Some(WorkbookFormat::Xlsx)
    } else if has("mimetype") && has("content.xml") {
        Some(WorkbookFormat::Ods)
    } else {
        None
    }
}
