use super::Exit;
use super::error::Result;
use crate::date::Date;
use crate::registry::Registry;
use crate::registry::export::replacements::{self, ReplacementsFormat};
use std::io::Write;

/// Write a table of the deprecated terms, each with what takes its place
#[derive(clap::Args)]
pub struct Args {
    /// The vocabulary
    name: String,
    /// As it was on this day, or at the end of this month or year [default: now]
    #[arg(long, value_name = "DATE", value_parser = Date::parse_at)]
    at: Option<Date>,
    /// csv, or sssom for a mapping set in SSSOM/TSV
    #[arg(long, default_value = "csv")]
    format: ReplacementsFormat,
}

impl Args {
    pub fn run(self, registry: &Registry, out: &mut dyn Write) -> Result<Exit> {
        let mut snapshot = registry.read()?;
        let vocabulary = snapshot.vocabulary(&self.name)?;
        replacements::write(&mut snapshot, &vocabulary, self.at, self.format, out)?;
        Ok(Exit::Done)
    }
}
