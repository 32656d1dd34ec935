//! Writes the copy of an RDF file in which deprecated terms are replaced by their successors.

use super::json_ld::{self, Twin};
use super::statements::{Renamed, with_roles};
use super::{IriRole, UNKNOWN_BASE, edits, parse};
use crate::data_files::edit::{self, Edit};
use crate::data_files::place::Lines;
use crate::data_files::text::WholeText;
use crate::data_files::verification::{Discrepancy, Verdict};
use crate::data_files::{DataFile, Target};
use crate::error::Result;
use crate::rdf::{self, Dictionary, Graph, Id, Syntax, Triple, blank};
use crate::read::{Document, InternedDocument, ReadOptions};
use oxigraph::model::{LiteralRef, NamedNodeRef};

pub struct RdfRewriter<'a> {
    pub source: &'a WholeText,
    pub document: &'a Document,
    pub dictionary: Dictionary,
    pub renamed: Renamed,
}

/// A migrated file that has not been written yet.
pub struct Mended {
    /// The statements that the migrated file must have.
    expected: Graph,
    content: MendedContent,
}

enum MendedContent {
    InPlace(Vec<Edit>),
    Anew(Vec<u8>),
}

impl RdfRewriter<'_> {
    /// Works out the migrated file, or fails with the reason why it cannot be made. The input's
    /// text is edited if possible, and otherwise the file is written anew from its statements.
    pub fn mend(
        &mut self,
        mut statements: InternedDocument,
        notes: &mut Vec<String>,
    ) -> std::result::Result<Mended, String> {
        for (triple, graph) in &mut statements.quads {
            let [subject, predicate, object] =
                with_roles(*triple).map(|(id, role)| self.rename(id, role));
            *triple = Triple::new(subject, predicate, object);
            *graph = graph.map(|id| self.rename(id, IriRole::Used));
        }
        let expected = statements.dataset(&mut self.dictionary)?;
        if let Some(edits) = self.edits_that_give(&expected) {
            return Ok(Mended { expected, content: MendedContent::InPlace(edits) });
        }
        let reason = self.why_not_in_place();
        let bytes = self
            .written_anew(expected.clone())
            .map_err(|cause| format!("{reason}, and {cause}"))?;
        notes.push(format!("The mended file is written anew, because {reason}. It keeps only the statements, and not the comments, the layout or the way in which values are written."));
        Ok(Mended { expected, content: MendedContent::Anew(bytes) })
    }

    /// Writes the migrated file, and returns whether it then has exactly the statements that it
    /// should.
    pub fn write(&mut self, mended: &Mended, target: &mut Target<'_>) -> Result<Verdict> {
        target.write(|out| match &mended.content {
            MendedContent::InPlace(edits) => Ok(self.source.write_edited(edits, out)?),
            MendedContent::Anew(bytes) => Ok(out.write_all(bytes)?),
        })?;
        Ok(self.verify(mended, &mut target.written()))
    }

    fn verify(&mut self, mended: &Mended, written: &mut DataFile<'_>) -> Verdict {
        let text = written.text()?.text;
        let is_right = match &mended.content {
            // These edits were chosen by `edits_that_give`, which has already checked that the
            // edited text parses to the right statements. So it is enough to check that the file
            // has that text.
            MendedContent::InPlace(edits) => text == edit::apply(&self.source.text, edits),
            MendedContent::Anew(_) => self.gives(&text, &mended.expected),
        };
        let clause =
            "it does not have exactly the statements of the input, with their terms replaced";
        if is_right { Ok(()) } else { Err(Discrepancy(clause.to_owned())) }
    }

    fn why_not_in_place(&self) -> String {
        let text = &self.source.text;
        if self.document.syntax == Syntax::JsonLd
            && let Some(Twin { key, offset }) =
                json_ld::first_twin(text, &mut |iri, _, role| self.renamed.get(iri, role).cloned())
        {
            let place = Lines::of(text).place(offset);
            return format!("an object would get the key {key:?} twice, at {place}");
        }
        "its terms cannot be replaced where they stand".to_owned()
    }

    fn rename(&mut self, id: Id, role: IriRole) -> Id {
        let dictionary = &mut self.dictionary;
        if dictionary.is_iri(id) {
            return self
                .renamed
                .get(dictionary.text(id), role)
                .map_or(id, |new| dictionary.intern_iri(new));
        }
        let Some(new) = dictionary
            .own_datatype(id)
            .and_then(|old| self.renamed.get(old.as_str(), IriRole::Used))
        else {
            return id;
        };
        let value = dictionary.text(id).to_owned();
        dictionary.intern(LiteralRef::new_typed_literal(&value, NamedNodeRef::new_unchecked(new)))
    }

    /// Returns the edits that replace the terms in the input's text, if the edited text has exactly
    /// the `expected` statements and fits the file's encoding.
    fn edits_that_give(&mut self, expected: &Graph) -> Option<Vec<Edit>> {
        let edits = edits(self.source, self.document.syntax, &mut |iri, _, role| {
            self.renamed.get(iri, role).cloned()
        })?;
        let text = edit::apply(&self.source.text, &edits);
        (self.source.encoding.can_hold(&text) && self.gives(&text, expected)).then_some(edits)
    }

    /// Whether a text can be parsed, and has exactly these statements.
    fn gives(&mut self, text: &str, expected: &Graph) -> bool {
        let Ok(parsed) = parse(self.source, text) else { return false };
        let found = parsed.import(&mut self.dictionary).dataset(&mut self.dictionary);
        found.is_ok_and(|found| {
            blank::isomorphic(&self.dictionary, &found, expected).unwrap_or(false)
        })
    }

    /// Serialises a graph in the input's syntax. Fails with the reason if that would lose more of
    /// the input than its comments and its layout.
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
