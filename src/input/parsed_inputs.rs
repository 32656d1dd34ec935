//! Keeps files as they were parsed, for a caller that reads them before it publishes them.

use super::{Content, Input};
use crate::change::ParsedFile;
use crate::rdf::Iri;
use crate::read::{ReadOptions, ReaderChoice};
use rustc_hash::FxHashMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;

/// A file as the newest readers have parsed it. A clone shares the content.
#[derive(Clone)]
pub struct ParsedInput {
    input: Arc<Input>,
    /// The IRI against which relative IRIs were resolved.
    base: Option<Iri>,
}

impl ParsedInput {
    pub fn new(mut input: Input, base: Option<&Iri>) -> Self {
        // The text serves only to place the faults in a file of changes.
        if let Content::Other(ParsedFile::Rdf(_, text)) = &mut input.content {
            *text = String::new();
        }
        Self { input: Arc::new(input), base: base.cloned() }
    }

    pub fn input(&self) -> &Input {
        &self.input
    }

    /// Returns roughly how many bytes of memory the content takes.
    pub fn size(&self) -> usize {
        match &self.input.content {
            Content::Other(ParsedFile::Rdf(document, _)) => document.size(),
            _ => 0,
        }
    }

    /// Whether the file would give the same content with another `base`. A file that was parsed
    /// without one has no relative IRIs, except in JSON-LD, which drops them.
    fn holds_for(&self, base: Option<&Iri>) -> bool {
        match &self.input.content {
            Content::Sheet(_) => true,
            Content::Other(ParsedFile::Rdf(document, _)) => {
                self.base.as_ref() == base || self.base.is_none() && !document.may_have_lost_iris
            }
            Content::Other(_) => false,
        }
    }
}

/// Parsed files, by the paths at which publishing will look for them.
#[derive(Clone, Default)]
pub struct ParsedInputs(FxHashMap<PathBuf, ParsedInput>);

impl ParsedInputs {
    pub fn insert(&mut self, path: PathBuf, input: ParsedInput) {
        self.0.insert(path, input);
    }

    /// Returns what reading a file with these `options` and `readers` would give, if that is known.
    pub fn get(
        &self,
        path: &Path,
        options: ReadOptions<'_>,
        readers: ReaderChoice,
    ) -> Option<Input> {
        let parsed = self.0.get(path).filter(|parsed| parsed.holds_for(options.base))?;
        let mut input =
            (parsed.input.read_by.readers == readers).then(|| parsed.input().clone())?;
        if let Content::Sheet(sheet) = &mut input.content {
            if path.is_dir() {
                return None;
            }
            sheet.rename(path);
        }
        Some(input)
    }
}
