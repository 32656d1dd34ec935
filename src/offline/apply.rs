//! Applying change files to a file, with no registry.

use crate::change::{Change, ParsedFile, PatchTarget, in_order};
use crate::error::{Error, Result};
use crate::rdf::{self, Dictionary, Graph, Iri, Prefixes, Syntax, Triple};
use crate::read::{Document, ReadError, ReadOptions};
use std::io::Write;
use std::path::{Path, PathBuf};

pub struct Apply<'a> {
    pub file: &'a Path,
    /// The change files. They are applied in this order, unless the changes themselves state which
    /// one precedes which.
    pub changes: &'a [PathBuf],
    pub reverse: bool,
    /// The syntax of the result. By default it is the file's syntax. If the result has named graphs
    /// that this syntax cannot hold, N-Quads or TriG is used instead.
    pub syntax: Option<Syntax>,
    /// Whether to treat the file as one whose blank nodes are written as skolem IRIs, even if it
    /// contains no such IRI yet.
    pub skolemized: bool,
    pub base: Option<&'a Iri>,
}

impl Apply<'_> {
    /// Applies the changes, and writes the result only if every change applies. Returns the number
    /// of statements that a patch deletes but that were not in the graph.
    pub fn write(&self, out: &mut dyn Write) -> Result<usize> {
        let dictionary = &mut Dictionary::default();
        let document =
            Document::read(self.file, ReadOptions::with_base(self.base).with_builtin_contexts())?;
        let imported = document.import(dictionary);
        let mut changes = self.read_changes(dictionary)?;
        if self.reverse {
            changes = changes.into_iter().rev().map(Change::reversed).collect();
        }

        // If all of the file's statements are in one named graph, and the changes mention no graph
        // name, the changes are applied to that named graph.
        let mut statements = changes
            .iter()
            .flat_map(|change| change.delta.removed.iter().chain(change.delta.added.iter()));
        let names_a_graph =
            statements.any(|triple| dictionary.graph_of(triple.predicate).is_some());
        let only_graph = match Vec::from_iter(imported.graph_names())[..] {
            [Some(name)] if dictionary.is_iri(name) && !names_a_graph => Some(name),
            _ => None,
        };
        let graph = match only_graph {
            Some(_) => imported.triples(),
            None => {
                imported.dataset(dictionary).map_err(|cause| ReadError::new(self.file, cause))?
            }
        };
        let mut target = PatchTarget::new(dictionary, &graph, &imported.labels, document.prefixes)?;
        target.is_skolemized |= self.skolemized;
        for change in &changes {
            target.apply(change)?;
        }
        let mut syntax = self.syntax.unwrap_or(document.syntax);
        let result = match syntax {
            Syntax::NTriples | Syntax::NQuads => target.finish_with_stated_labels()?,
            _ => target.finish()?,
        };
        let prefixes = Prefixes::common_with(target.prefixes.iter());
        let absent = target.absent;
        let in_graph =
            |t: Triple| Triple { predicate: dictionary.in_graph(t.predicate, only_graph), ..t };
        let result: Graph =
            if syntax.has_named_graphs() { result.iter().map(in_graph).collect() } else { result };
        let has_quads = result.iter().any(|triple| dictionary.graph_of(triple.predicate).is_some());
        if has_quads && self.syntax.is_none() && !syntax.has_named_graphs() {
            syntax = if syntax == Syntax::NTriples { Syntax::NQuads } else { Syntax::TriG };
        }
        rdf::write(dictionary, &result, &prefixes, syntax, out)?;
        Ok(absent)
    }

    fn read_changes(&self, dictionary: &mut Dictionary) -> Result<Vec<Change>> {
        let read = |file: &PathBuf| ParsedFile::read(file, self.base)?.changes(file, dictionary);
        let files = self.changes.iter().map(read).collect::<std::result::Result<_, _>>()?;
        in_order(dictionary, files).map_err(Error::from)
    }
}
