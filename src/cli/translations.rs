use super::error::{CommandError, Result};
use super::{Exit, tell};
use crate::language::english_name;
use crate::registry::Registry;
use crate::registry::browse::translations::{self, Coverage, LanguageCounts};
use crate::registry::export::translations::TranslatorsSheet;
use crate::sheet::SheetFormat;
use crate::sheet::translations::{TranslationFormat, language_named};
use crate::text::counted;
use std::io::{self, IsTerminal, Write};

/// Show how far a vocabulary is translated, or write a translator's sheet
#[derive(clap::Args)]
pub struct Args {
    /// The vocabulary
    name: String,
    /// Write a sheet of what is missing or out of date in this language
    #[arg(long, value_name = "TAG", value_parser = language_named)]
    pub language: Option<String>,
    /// xlsx, csv or babelon
    #[arg(long, requires = "language", default_value = "csv")]
    format: TranslationFormat,
    /// Give the translations that are up to date rows too
    #[arg(long, requires = "language")]
    all: bool,
}

impl Args {
    pub fn run(self, registry: &Registry, out: &mut dyn Write) -> Result<Exit> {
        let mut snapshot = registry.read()?;
        let vocabulary = snapshot.vocabulary(&self.name)?;
        let Some(language) = &self.language else {
            write_coverage(&self.name, &*translations::coverage(&mut snapshot, &vocabulary)?, out)?;
            return Ok(Exit::Done);
        };
        if self.format == TranslationFormat::Sheet(SheetFormat::Xlsx) && io::stdout().is_terminal()
        {
            let message = format!(
                "a workbook cannot be shown here; add > {}-{language}.xlsx to save it",
                self.name
            );
            return Err(CommandError::WrongUsage(message));
        }
        let sheet = TranslatorsSheet { language, format: self.format, has_all: self.all };
        if sheet.write(&mut snapshot, &vocabulary, out)? == 0 {
            tell(format!(
                "Nothing is missing or out of date in {}, so the sheet has no rows.",
                english_name(language)
            ));
        }
        Ok(Exit::Done)
    }
}

fn write_coverage(name: &str, coverage: &Coverage, out: &mut dyn Write) -> io::Result<()> {
    let texts = counted(coverage.texts, "text");
    writeln!(
        out,
        "{name} has {texts} to translate from {}.",
        english_name(&coverage.source_language)
    )?;
    if coverage.languages.is_empty() {
        return writeln!(out, "None is translated yet. For a translator's sheet, add --language.");
    }
    if let Some(day) = coverage.imported_until {
        writeln!(
            out,
            "The imported history may not say when a translation was made. It then counts as made on {day}, and may be older."
        )?;
    }
    writeln!(out, "\nup to date  out of date  missing  language")?;
    for LanguageCounts { language, up_to_date, out_of_date, missing } in &coverage.languages {
        writeln!(
            out,
            "{up_to_date:>10}  {out_of_date:>11}  {missing:>7}  {language}, {}",
            english_name(language)
        )?;
    }
    Ok(())
}
