//! Writes the texts that a translator is to work on.

use super::{
    BABELON_KEY, CANDIDATE, CONFIRM, FORMER_SOURCE, KEY, KEY_START, NOT_TRANSLATED, OFFICIAL,
    PROPERTY, SOURCE, STATE, TERM, TRANSLATION,
};
use crate::model::translations::{TranslationState, digest};
use crate::rdf::{Prefixes, obo_id};
use crate::settings::Settings;
use crate::sheet::names::Names;
use crate::sheet::write::{write_table, write_workbook};
use crate::sheet::{SheetFormat, guard};
use crate::text::collapse_whitespace;
use std::io::{self, Write};
use std::str::FromStr;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum TranslationFormat {
    Sheet(SheetFormat),
    Babelon,
}

impl TranslationFormat {
    pub const NAMES: [&str; 3] = ["xlsx", "csv", "babelon"];

    pub fn media_type(self) -> &'static str {
        match self {
            Self::Sheet(SheetFormat::Xlsx) => {
                "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"
            }
            Self::Sheet(SheetFormat::Csv) => "text/csv",
            Self::Babelon => "text/tab-separated-values",
        }
    }

    /// Returns the end of the name of a file in this format.
    pub fn extension(self) -> &'static str {
        match self {
            Self::Sheet(SheetFormat::Xlsx) => "xlsx",
            Self::Sheet(SheetFormat::Csv) => "csv",
            Self::Babelon => "babelon.tsv",
        }
    }
}

impl FromStr for TranslationFormat {
    type Err = String;

    fn from_str(name: &str) -> Result<Self, String> {
        match name {
            "xlsx" => Ok(Self::Sheet(SheetFormat::Xlsx)),
            "csv" => Ok(Self::Sheet(SheetFormat::Csv)),
            "babelon" => Ok(Self::Babelon),
            _ => Err(format!("use one of {}", Self::NAMES.join(", "))),
        }
    }
}

/// One row to write. A text that does not exist is empty.
pub struct TranslationLine<'a> {
    pub term: &'a str,
    pub property: &'a str,
    pub state: TranslationState,
    pub source: &'a str,
    pub former_source: &'a str,
    pub translation: &'a str,
    /// Whether the property has other rows too, whose translations may be paired with the wrong source texts.
    pub is_one_of_several: bool,
}

const SEVERAL: &str = "; one of several texts, whose translations may be in another order";

/// Writes `lines` that are to be translated into a `language`. `prefixes` are those of the newest release.
pub fn write(
    settings: &Settings,
    prefixes: &Prefixes,
    language: &str,
    lines: &[TranslationLine<'_>],
    format: TranslationFormat,
    out: &mut dyn Write,
) -> io::Result<()> {
    let names = Names { settings, prefixes: &settings.prefixes_with(prefixes) };
    let TranslationFormat::Sheet(format) = format else {
        return write_babelon(names, language, lines, out);
    };
    let source = format!("{SOURCE} ({})", settings.language);
    let translation = format!("{TRANSLATION} ({language})");
    let headers = [TERM, PROPERTY, &source, &translation, CONFIRM, STATE, FORMER_SOURCE, KEY];
    let rows = lines.iter().map(|line| {
        vec![
            names.show(line.term),
            names.prefixes.curie(line.property).unwrap_or_else(|| line.property.to_owned()),
            line.source.to_owned(),
            line.translation.to_owned(),
            String::new(),
            format!(
                "{}{}",
                line.state.in_words(),
                if line.is_one_of_several { SEVERAL } else { "" }
            ),
            line.former_source.to_owned(),
            format!("{KEY_START}{}", digest([line.translation])),
        ]
    });
    match format {
        SheetFormat::Csv => write_table(&headers, rows, out),
        SheetFormat::Xlsx => write_workbook("Translations", &headers, rows, out),
    }
}

fn write_babelon(
    names: Names<'_>,
    language: &str,
    lines: &[TranslationLine<'_>],
    out: &mut dyn Write,
) -> io::Result<()> {
    // A Babelon table declares no prefixes, so only those that everybody knows are used.
    let common = Prefixes::common_with([]);
    let id = |iri: &str| match obo_id(iri) {
        Some((space, number)) => format!("{space}:{number}"),
        None => iri.to_owned(),
    };
    let mut table = csv::WriterBuilder::new().delimiter(b'\t').from_writer(out);
    table.write_record([
        "source_language",
        "translation_language",
        "subject_id",
        "predicate_id",
        "source_value",
        "translation_value",
        "translation_status",
        "comment",
    ])?;
    let mut source = "";
    for line in lines {
        // Every row needs a source text. A translation without one follows the others of its property.
        if !line.source.is_empty() {
            source = line.source;
        }
        let status = match line.state {
            _ if line.translation.is_empty() => NOT_TRANSLATED,
            TranslationState::Outdated => CANDIDATE,
            _ => OFFICIAL,
        };
        let short = common.curie(line.property).filter(|_| obo_id(line.property).is_none());
        let property = short.unwrap_or_else(|| id(line.property));
        // Some of Babelon's own commands cannot read a cell with a line break.
        let texts =
            [source, line.translation].map(|text| guard(&collapse_whitespace(text)).to_string());
        table.write_record([
            &names.settings.language,
            language,
            &id(line.term),
            &property,
            &texts[0],
            &texts[1],
            status,
            &format!("{BABELON_KEY}{}", digest([line.translation])),
        ])?;
    }
    table.flush()
}
