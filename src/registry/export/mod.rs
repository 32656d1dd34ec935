//! Writing a vocabulary out, as it was on any date and in any view.

pub mod changelog;
pub mod changes;
mod mapping_rows;
mod replacement_rows;
pub mod replacements;
mod sssom;
pub mod translations;

use super::{RegistrySnapshot, Release, Vocabulary};
use crate::error::{InvalidRequest, Result};
use crate::model::View;
use crate::rdf::skolem::Skolems;
use crate::rdf::{self, Graph, Iri, Prefixes, Syntax};
use crate::sheet::{self, SheetFormat};
use std::io::Write;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum ExportFormat {
    Rdf(Syntax),
    /// A spreadsheet with one row for each term.
    Sheet(SheetFormat),
    /// The vocabulary's mappings, in SSSOM/TSV.
    Sssom,
}

impl ExportFormat {
    pub fn media_type(self) -> &'static str {
        match self {
            Self::Rdf(syntax) => syntax.media_type(),
            Self::Sssom => "text/tab-separated-values",
            Self::Sheet(SheetFormat::Csv) => "text/csv",
            Self::Sheet(SheetFormat::Xlsx) => {
                "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"
            }
        }
    }
}

impl std::str::FromStr for ExportFormat {
    type Err = String;

    fn from_str(name: &str) -> std::result::Result<Self, String> {
        match name {
            "csv" => Ok(Self::Sheet(SheetFormat::Csv)),
            "sssom" => Ok(Self::Sssom),
            "xlsx" => Ok(Self::Sheet(SheetFormat::Xlsx)),
            _ => name.parse().map(Self::Rdf).map_err(|cause| {
                format!(
                    "{cause}, or csv or xlsx for a table of the terms, or sssom for the mappings"
                )
            }),
        }
    }
}

#[derive(Debug, Clone, Copy)]
pub struct Export<'a> {
    pub view: View,
    /// The one module to write, in place of the view.
    pub module: Option<&'a Iri>,
    /// Whether to write, in place of the view, the plain view without the terms that were put back.
    pub as_released: bool,
    pub format: ExportFormat,
    pub skolemize: bool,
    /// Whether the export of a group includes the lists and groups that it holds, at any depth.
    pub with_parts: bool,
}

pub fn write(
    snapshot: &mut RegistrySnapshot,
    vocabulary: &Vocabulary,
    release: &Release,
    export: Export<'_>,
    out: &mut dyn Write,
) -> Result<()> {
    let is_only_plain = export.view == View::Plain && !export.skolemize;
    let syntax = match export.format {
        ExportFormat::Rdf(syntax) => syntax,
        ExportFormat::Sssom if is_only_plain && export.module.is_none() && !export.as_released => {
            return sssom::write_mappings(snapshot, vocabulary, release, out);
        }
        ExportFormat::Sheet(_) if vocabulary.is_group() => {
            return Err(InvalidRequest::SheetOfGroup { group: vocabulary.name().to_owned() }.into());
        }
        ExportFormat::Sheet(format) if is_only_plain => {
            let (graph, _) = statements(snapshot, vocabulary, release, export)?;
            let details = &release.details;
            return Ok(sheet::write(
                snapshot.dictionary_mut(),
                &details.settings,
                &details.kept_terms,
                &graph,
                format,
                out,
            )?);
        }
        ExportFormat::Sheet(_) | ExportFormat::Sssom => {
            return Err(InvalidRequest::SheetOfMoreThanPlainView.into());
        }
    };
    let (mut graph, prefixes) = statements(snapshot, vocabulary, release, export)?;
    if export.skolemize {
        let skolems = Skolems::at_origin_of(&vocabulary.settings().iri);
        let dictionary = snapshot.dictionary_mut();
        graph = graph.renamed(|id| skolems.name(dictionary, id));
    }
    Ok(rdf::write(snapshot.dictionary(), &graph, &prefixes, syntax, out)?)
}

/// Returns the statements that an export has, with their prefixes.
fn statements(
    snapshot: &mut RegistrySnapshot,
    vocabulary: &Vocabulary,
    release: &Release,
    export: Export<'_>,
) -> Result<(Graph, Prefixes)> {
    let mut graph = match export.module {
        Some(module) => snapshot.load_module(vocabulary, release, module)?,
        None if export.as_released => snapshot.load_as_released(vocabulary, release)?,
        None => snapshot.load_view(vocabulary, release, export.view)?,
    };
    let mut prefixes = release.prefixes();
    if export.with_parts {
        for part in snapshot.with_all_parts(vocabulary, Some(release.date)).iter().skip(1) {
            let release = part.at(Some(release.date))?;
            graph = graph.union(&snapshot.load_view(part, release, export.view)?);
            prefixes = prefixes.iter().chain(release.prefixes().iter()).collect();
        }
    }
    Ok((graph, prefixes))
}
