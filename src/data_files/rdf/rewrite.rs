//! Writes the mended copy of an RDF file.

use super::json_ld::{self, Twin};
use super::statements::Renamed;
use super::{UNKNOWN_BASE, edits, parse};
use crate::data_files::Target;
use crate::data_files::edit::{self, Edit};
use crate::data_files::place::Lines;
use crate::data_files::text::WholeText;
use crate::error::Result;
use crate::rdf::{self, Dictionary, Graph, Id, Syntax, blank};
use crate::read::{Document, InternedDocument, ReadOptions};
use oxigraph::model::{LiteralRef, NamedNodeRef};
use std::io::{self, Write};

pub struct Rewriter<'a> {
    pub source: &'a WholeText,
    pub document: &'a Document,
    pub dictionary: Dictionary,
    pub renamed: Renamed,
}

impl Rewriter<'_> {
    /// Writes the file, or else returns why it cannot be written. With no target, it only finds out.
    pub fn write(
        mut self,
        mut statements: InternedDocument,
        target: Option<Target<'_>>,
        notes: &mut Vec<String>,
    ) -> Result<Option<String>> {
        let write = |content: &dyn Fn(&mut dyn Write) -> io::Result<()>| {
            target.map_or(Ok(()), |target| target.write(|out| Ok(content(out)?)))
        };
        for (triple, graph) in &mut statements.quads {
            (*triple, *graph) = (triple.map(|id| self.rename(id)), graph.map(|id| self.rename(id)));
        }
        let expected = match statements.dataset(&mut self.dictionary) {
            Ok(expected) => expected,
            Err(cause) => return Ok(Some(cause.to_owned())),
        };
        if let Some(edits) = self.edits_that_give(&expected) {
            return write(&|out| self.source.write_edited(&edits, out)).map(|()| None);
        }
        let reason = self.why_not_in_place();
        match self.written_anew(expected) {
            Ok(bytes) => write(&|out| out.write_all(&bytes))?,
            Err(cause) => return Ok(Some(format!("{reason}, and {cause}"))),
        }
        notes.push(format!("The mended file is written anew, because {reason}. It keeps only the statements, and not the comments, the layout or the way in which values are written."));
        Ok(None)
    }

    fn why_not_in_place(&self) -> String {
        let text = &self.source.text;
        if self.document.syntax == Syntax::JsonLd
            && let Some(Twin { key, offset }) =
                json_ld::first_twin(text, &mut |iri, _| self.renamed.get(iri).cloned())
        {
            let place = Lines::of(text).place(offset);
            return format!("an object would get the key {key:?} twice, at {place}");
        }
        "its terms cannot be replaced where they stand".to_owned()
    }

    fn rename(&mut self, id: Id) -> Id {
        let dictionary = &mut self.dictionary;
        if dictionary.is_iri(id) {
            return self
                .renamed
                .get(dictionary.text(id))
                .map_or(id, |new| dictionary.intern_iri(new));
        }
        let Some(new) = dictionary.own_datatype(id).and_then(|old| self.renamed.get(old.as_str()))
        else {
            return id;
        };
        let value = dictionary.text(id).to_owned();
        dictionary.intern(LiteralRef::new_typed_literal(&value, NamedNodeRef::new_unchecked(new)))
    }

    fn edits_that_give(&mut self, expected: &Graph) -> Option<Vec<Edit>> {
        let edits =
            edits(self.source, self.document.syntax, &mut |iri, _| self.renamed.get(iri).cloned())?;
        let text = edit::apply(&self.source.text, &edits);
        let parsed =
            parse(self.source, &text).ok().filter(|_| self.source.encoding.can_hold(&text))?;
        let found = parsed.import(&mut self.dictionary).dataset(&mut self.dictionary).ok()?;
        blank::isomorphic(&self.dictionary, &found, expected).ok()?.then_some(edits)
    }

    fn written_anew(&mut self, graph: Graph) -> std::result::Result<Vec<u8>, String> {
        let Document { notes, prefixes, syntax, .. } = self.document;
        let lose = |what: &str| Err(format!("writing it anew would {what}"));
        if self.dictionary.ids().any(|id| self.dictionary.is_in(id, UNKNOWN_BASE)) {
            return lose("change its relative IRIs");
        }
        if let Some(note) = notes.first() {
            return lose(&format!("risk a loss: {note}"));
        }
        if *syntax == Syntax::JsonLd
            && ["null", "@index"].iter().any(|word| self.source.text.contains(word))
        {
            return lose("drop the values that state nothing in RDF");
        }
        if Document::parse(&self.source.name, &self.source.text, ReadOptions::default()).is_err() {
            return lose("drop the context that it refers to");
        }
        let graph = blank::relabel(&mut self.dictionary, graph)
            .map_err(|error| format!("it is {error}"))?;
        let mut bytes = Vec::new();
        rdf::write(&self.dictionary, &graph, prefixes, *syntax, &mut bytes)
            .map_err(|error| error.to_string())?;
        Ok(bytes)
    }
}
