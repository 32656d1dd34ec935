//! The formats that a change can be written in.

use super::changeset::{self, konig};
use super::{Delta, ModuleRows, patch, turtle_patch};
use crate::rdf::skolem::Skolems;
use crate::rdf::{self, Dictionary, Graph, Id, Prefixes, Syntax, used_prefixes};
use oxigraph::model::Literal;
use std::io::{self, Write};
use std::str::FromStr;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum ChangeFormat {
    Text,
    Markdown,
    ChangeSet(Syntax),
    Konig(konig::KonigForm),
    RdfPatch,
    RdfPatchBinary,
    TurtlePatch,
}

impl ChangeFormat {
    /// Whether the format is a review to read, and not a change that a program can apply.
    pub fn is_for_people(self) -> bool {
        matches!(self, Self::Text | Self::Markdown)
    }

    /// The formats with the names by which users ask for them, in order of preference.
    pub const NAMED: [(&str, Self); 8] = [
        ("text", Self::Text),
        ("markdown", Self::Markdown),
        ("changeset", Self::ChangeSet(Syntax::Turtle)),
        ("konig", Self::Konig(konig::KonigForm::Graphs)),
        ("konig-statements", Self::Konig(konig::KonigForm::Statements)),
        ("rdf-patch", Self::RdfPatch),
        ("rdf-patch-binary", Self::RdfPatchBinary),
        ("turtle-patch", Self::TurtlePatch),
    ];

    pub fn media_type(self) -> &'static str {
        match self {
            Self::Text => "text/plain",
            Self::Markdown => "text/markdown",
            Self::ChangeSet(syntax) => syntax.media_type(),
            Self::Konig(_) => Syntax::JsonLd.media_type(),
            Self::RdfPatch => "application/rdf-patch",
            Self::RdfPatchBinary => "application/rdf-patch+thrift",
            Self::TurtlePatch => "application/sparql-update",
        }
    }
}

impl FromStr for ChangeFormat {
    type Err = String;

    fn from_str(name: &str) -> Result<Self, String> {
        if let Some(syntax) = name.strip_prefix("changeset-") {
            return syntax.parse().map(Self::ChangeSet);
        }
        let found = Self::NAMED.iter().find(|(known, _)| *known == name);
        found.map(|&(_, format)| format).ok_or_else(|| {
            format!(
                "{name:?} is not a change format; use {}",
                Self::NAMED.map(|named| named.0).join(", ")
            )
        })
    }
}

/// The difference between two graphs, with what is needed to write it as a patch or as ChangeSets.
/// The blank nodes of both graphs must have canonical labels.
pub struct NetChange<'a> {
    pub dictionary: &'a mut Dictionary,
    pub old: &'a Graph,
    pub new: &'a Graph,
    /// The id of the old graph's release and of the new graph's release. An id is `None` if that
    /// graph is not a release.
    pub releases: [Option<&'a str>; 2],
    pub old_prefixes: &'a Prefixes,
    pub prefixes: &'a Prefixes,
    pub skolems: Skolems,
    /// The vocabulary's list. In ChangeSets, it is the subject for blank nodes that are attached to
    /// no other subject.
    pub list: Id,
}

/// Writes a release as an RDF Patch with sorted rows. It has no id, because the lock identifies the
/// release. `module_rows` is set if the graph names in `delta` are those of modules.
pub fn write_release_patch(
    dictionary: &Dictionary,
    delta: &Delta,
    new_prefixes: &Prefixes,
    module_rows: Option<ModuleRows>,
    out: &mut dyn Write,
) -> io::Result<()> {
    let mut items = patch::items(dictionary, None, None, new_prefixes, delta);
    if let Some(rows) = module_rows {
        let value = Literal::new_simple_literal(rows.name());
        items.insert(0, patch::Item::Header(ModuleRows::HEADER.to_owned(), value.into()));
    }
    patch::text::write(&items, out)
}

impl NetChange<'_> {
    /// Writes the change in a format that programs can apply. Fails if `format` is text or
    /// Markdown, which are written from a [`super::review::Review`] instead.
    pub fn write(self, format: ChangeFormat, out: &mut dyn Write) -> io::Result<()> {
        let delta = Delta::between(self.old, self.new);
        let mut statements = delta.removed.iter().chain(delta.added.iter());
        let has_quads =
            statements.any(|triple| self.dictionary.graph_of(triple.predicate).is_some());
        let unfit = |cause| Err(io::Error::new(io::ErrorKind::InvalidData, cause));
        match format {
            ChangeFormat::RdfPatch => patch::text::write(&self.patch_items(&delta), out),
            ChangeFormat::RdfPatchBinary => patch::binary::write(&self.patch_items(&delta), out),
            ChangeFormat::TurtlePatch => {
                turtle_patch::write(self.dictionary, self.prefixes, &self.skolems, &delta, out)
            }
            ChangeFormat::Text | ChangeFormat::Markdown => unfit("this format is for people"),
            _ if has_quads => {
                unfit("a ChangeSet cannot name a graph; use rdf-patch or turtle-patch")
            }
            ChangeFormat::Konig(form) => konig::write(self.dictionary, &delta, form, out),
            ChangeFormat::ChangeSet(syntax) => {
                let graph = changeset::standalone_change_sets(
                    self.dictionary,
                    &self.skolems,
                    self.list,
                    &delta,
                );
                rdf::write(self.dictionary, &graph, self.prefixes, syntax, out)
            }
        }
    }

    /// Returns the rows of the RDF Patch that applies `delta`. Its `id` header identifies the new
    /// graph, and its `prev` header the old one. A patch that changes nothing has neither header.
    fn patch_items(&self, delta: &Delta) -> Vec<patch::Item> {
        let dictionary = &*self.dictionary;
        let id_of = |graph: &Graph, release: Option<&str>| {
            if delta.is_empty() {
                None
            } else {
                Some(patch::ids::of_graph(dictionary, graph, release))
            }
        };
        let [old_release, new_release] = self.releases;
        let id = id_of(self.new, new_release);
        let previous = id_of(self.old, old_release);
        let used = used_prefixes(dictionary, &delta.added, self.prefixes);
        let is_known = |namespace: &str| self.old_prefixes.iter().any(|(_, old)| old == namespace);
        let new_prefixes = used.iter().filter(|(_, namespace)| !is_known(namespace)).collect();
        patch::items(dictionary, id.as_deref(), previous.as_deref(), &new_prefixes, delta)
    }
}
