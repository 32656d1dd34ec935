//! Changes between graphs: computing them, reading and writing their formats, and applying them.

mod apply;
mod chain;
pub mod changeset;
mod file;
mod format;
pub mod log;
mod matching;
mod patch;
pub mod review;
mod subjects;
mod term_keys;
mod turtle_patch;

pub use apply::PatchTarget;
pub use chain::in_order;
pub use file::ParsedFile;
pub use format::{ChangeFormat, NetChange, write_release_patch};
pub use patch::ids as patch_ids;

use crate::limits::Exceeded;
use crate::rdf::{Graph, Id};

/// The difference between two graphs: the statements that were removed and those that were added.
///
/// Releases are stored as deltas, and every change format is written from one or read into one.
/// [`Self::between`] compares blank nodes by label, so both graphs must have been given canonical
/// labels first.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Delta {
    pub removed: Graph,
    pub added: Graph,
}

impl Delta {
    pub fn between(old: &Graph, new: &Graph) -> Self {
        Self { removed: old.minus(new), added: new.minus(old) }
    }

    pub fn is_empty(&self) -> bool {
        self.removed.is_empty() && self.added.is_empty()
    }

    pub fn renamed(&self, mut rename: impl FnMut(Id) -> Id) -> Self {
        Self { removed: self.removed.renamed(&mut rename), added: self.added.renamed(&mut rename) }
    }

    fn inverse(&self) -> Self {
        Self { removed: self.added.clone(), added: self.removed.clone() }
    }
}

/// A delta that was read from a file, with what is needed to order it and to apply it.
///
/// [`ParsedFile::changes`] reads changes, [`in_order`] sorts them, and [`PatchTarget::apply`]
/// applies each one to a graph.
#[derive(Debug, Clone)]
pub struct Change {
    /// The file that the change came from and its place in that file, for use in messages.
    origin: String,
    kind: SourceFormat,
    /// The statements to remove and to add. The removals are applied first.
    pub delta: Delta,
    /// Statements that must already be in the graph to which the change is applied. They say which
    /// of that graph's blank nodes the change's blank nodes stand for.
    reference: Graph,
    /// The delta that reverses this change. If this is `None`, the change is reversed by exchanging
    /// the removals and the additions of `delta`.
    undo: Option<Delta>,
    /// The prefixes to change, each as a name and a namespace. A name with no namespace is deleted.
    prefixes: Vec<(String, Option<String>)>,
    /// The IRI or blank node that identifies the change: a ChangeSet's own node, or the value of an
    /// RDF Patch's `id` header.
    pub id: Option<Id>,
    /// The id of the change that this one follows.
    pub previous: Option<Id>,
    /// The subject that a ChangeSet changes (its `cs:subjectOfChange`). When changes are sorted,
    /// the ChangeSets of each subject form a series of their own.
    subject: Option<Id>,
    pub creator: Option<Id>,
    pub reason: Option<Id>,
    /// This is set if the change is an RDF Patch whose graph names are those of a vocabulary's
    /// modules.
    pub module_rows: Option<ModuleRows>,
}

/// What the rows of an RDF Patch say about a vocabulary's modules. The patch states this in its
/// `modules` header.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum ModuleRows {
    /// The rows change the modules of the last release.
    Changes,
    /// The rows list every module in full. Any other module of the last release ends.
    All,
}

impl ModuleRows {
    const HEADER: &str = "modules";

    fn name(self) -> &'static str {
        match self {
            Self::Changes => "changes",
            Self::All => "all",
        }
    }

    fn named(name: &str) -> Option<Self> {
        [Self::Changes, Self::All].into_iter().find(|rows| rows.name() == name)
    }
}

/// The format that a change was read from, which decides how the change is applied.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum SourceFormat {
    /// A ChangeSet. The statements that it removes must be in the graph, and its blank nodes are
    /// identified by the statements about them.
    ChangeSet,
    /// An RDF Patch. Its blank nodes are identified by their labels.
    RdfPatch,
    /// A TurtlePatch operation. The blank nodes that it inserts are new nodes. When the operation
    /// is undone, those nodes are found in the graph by the statements about them.
    TurtlePatch,
}

impl Change {
    fn new(kind: SourceFormat, origin: String, delta: Delta) -> Self {
        Self {
            origin,
            kind,
            delta,
            reference: Graph::default(),
            undo: None,
            prefixes: Vec::new(),
            id: None,
            previous: None,
            subject: None,
            creator: None,
            reason: None,
            module_rows: None,
        }
    }

    /// Returns the change that undoes this one. Prefixes that this one deletes are not restored.
    pub fn reversed(self) -> Self {
        let added_prefixes = self.prefixes.iter().filter(|(_, iri)| iri.is_some());
        Self {
            reference: self.reference.minus(&self.delta.removed),
            prefixes: added_prefixes.map(|(name, _)| (name.clone(), None)).collect(),
            delta: self.undo.clone().unwrap_or_else(|| self.delta.inverse()),
            undo: Some(self.delta.clone()),
            ..self
        }
    }

    /// Creates a conflict whose message starts by saying where this change came from.
    pub fn conflict(&self, cause: impl std::fmt::Display) -> Conflict {
        Conflict(format!("{}: {cause}", self.origin))
    }
}

/// The error for changes that are well formed, but do not fit each other or the graph.
#[derive(Debug, thiserror::Error)]
#[error("{0}")]
pub struct Conflict(String);

impl From<Exceeded> for Conflict {
    fn from(error: Exceeded) -> Self {
        Self(format!("the blank nodes are {error}"))
    }
}
