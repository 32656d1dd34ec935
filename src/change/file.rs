//! Recognises whether a file holds RDF or a patch, from its content and its extension.

use super::{Change, changeset, patch, turtle_patch};
use crate::rdf::{Dictionary, Iri, Syntax};
use crate::read::{Document, ReadError, ReadOptions, decode, extension, read_bytes};
use serde::{Deserialize, Serialize};
use std::path::Path;

/// A file whose format has been recognised. [`Self::changes`] extracts the changes that it holds.
#[derive(Debug, Clone, Serialize, Deserialize)]
pub enum ParsedFile {
    /// An RDF document, which may hold a vocabulary or ChangeSets, and the file's text.
    Rdf(Box<Document>, String),
    RdfPatch(Vec<patch::PatchRow>),
    TurtlePatch(Vec<turtle_patch::StatedOperation>),
}

impl ParsedFile {
    /// The file extensions that are used for patches.
    pub const EXTENSIONS: [&str; 6] = ["rdfp", "rdfpatch", "trp", "patch", "ru", "sparql"];

    pub fn is_binary(bytes: &[u8]) -> bool {
        patch::binary::is_recognised(bytes)
    }

    pub fn read(file: &Path, base: Option<&Iri>) -> Result<Self, ReadError> {
        Self::parse(file, read_bytes(file)?, ReadOptions::with_base(base), &mut Vec::new())
    }

    pub fn parse(
        file: &Path,
        bytes: Vec<u8>,
        mut options: ReadOptions<'_>,
        notes: &mut Vec<String>,
    ) -> Result<Self, ReadError> {
        let has_extension = |known: &[&str]| known.contains(&extension(file).as_str());
        if patch::binary::is_recognised(&bytes) || has_extension(&["trp"]) {
            return patch::binary::read(file, &bytes).map(Self::RdfPatch);
        }
        let text = decode(file, bytes, notes)?;
        let keyword = first_keyword(&text);
        Ok(match keyword.to_ascii_uppercase().as_str() {
            "INSERT" | "DELETE" | "WITH" | "LOAD" | "CLEAR" | "DROP" => {
                Self::TurtlePatch(turtle_patch::read(file, &text, options.base)?)
            }
            _ if patch::text::CODES.contains(&keyword) || has_extension(&["rdfp", "rdfpatch"]) => {
                Self::RdfPatch(patch::text::read(file, &text)?)
            }
            _ if has_extension(&["ru", "sparql"]) => {
                Self::TurtlePatch(turtle_patch::read(file, &text, options.base)?)
            }
            _ => {
                options.allow_builtin_contexts |= text.contains("www.konig.io/ctx/changeset");
                Self::Rdf(Box::new(Document::parse(file, &text, options)?), text)
            }
        })
    }

    /// Returns the file's changes. Patches keep the file's order, and ChangeSets are sorted by
    /// date.
    pub fn changes(
        &self,
        file: &Path,
        dictionary: &mut Dictionary,
    ) -> Result<Vec<Change>, ReadError> {
        match self {
            Self::Rdf(document, text)
                if document.syntax == Syntax::JsonLd
                    && let Some(note) = document.notes.first() =>
            {
                let quoted_name = note.split('"').nth(1).map(|name| format!("\"{name}"));
                Err(ReadError::new(file, note).near(text, quoted_name))
            }
            Self::Rdf(document, text) => {
                changeset::read(file, text, &document.import(dictionary), dictionary)
            }
            Self::RdfPatch(rows) => patch::changes(file, rows, dictionary),
            Self::TurtlePatch(operations) => {
                Ok(turtle_patch::changes(file, operations, dictionary))
            }
        }
    }
}

/// Returns the first word after any comments and SPARQL `PREFIX` and `BASE` lines. The result is
/// empty if a prefixed name or punctuation comes first.
fn first_keyword(mut text: &str) -> &str {
    loop {
        text = text.trim_start();
        let rest = text.trim_start_matches(|c: char| c.is_alphanumeric() || c == '_' || c == '-');
        let word = &text[..text.len() - rest.len()];
        let end = match word.to_ascii_uppercase().as_str() {
            _ if rest.starts_with(':') => return "",
            "" if rest.starts_with('#') => '\n',
            "PREFIX" | "BASE" => '>',
            _ => return word,
        };
        text = rest.split_once(end).map_or("", |(_, rest)| rest);
    }
}
