use super::Exit;
use super::error::{CommandError, Result};
use crate::date::Date;
use crate::model::View;
use crate::registry::Registry;
use crate::registry::export::{self, Export, ExportFormat};
use crate::sheet::SheetFormat;
use std::io::{IsTerminal, Write};

/// Write a vocabulary as RDF or as a spreadsheet, or its mappings as SSSOM
#[derive(clap::Args)]
pub struct Args {
    /// The vocabulary
    name: String,
    /// As it was on this day, or at the end of this month or year [default: now]
    #[arg(long, value_name = "DATE", value_parser = Date::parse_at)]
    at: Option<Date>,
    /// plain: as submitted; current: with links to versions; history: with the versions too
    #[arg(long, default_value = "plain")]
    view: View,
    /// ttl, nt, nq, trig, rdf, jsonld, csv or xlsx for a table of the terms, or sssom for its mappings
    #[arg(long, default_value = "ttl")]
    format: ExportFormat,
    /// Write blank nodes as the IRIs that ChangeSets give them
    #[arg(long)]
    skolemize: bool,
    /// For a group: write its parts too, at every depth
    #[arg(long)]
    with_parts: bool,
}

impl Args {
    pub fn run(self, registry: &Registry, out: &mut dyn Write) -> Result<Exit> {
        if self.format == ExportFormat::Sheet(SheetFormat::Xlsx) && std::io::stdout().is_terminal()
        {
            let message =
                format!("a workbook cannot be shown here; add > {}.xlsx to save it", self.name);
            return Err(CommandError::WrongUsage(message));
        }
        let mut snapshot = registry.read()?;
        let vocabulary = snapshot.vocabulary(&self.name)?;
        let export = Export {
            view: self.view,
            module: None,
            as_released: false,
            format: self.format,
            skolemize: self.skolemize,
            with_parts: self.with_parts,
        };
        export::write(&mut snapshot, &vocabulary, vocabulary.at(self.at)?, export, out)?;
        Ok(Exit::Done)
    }
}
