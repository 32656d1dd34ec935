//! Parsing a file into triples.

mod canonical_xml;
mod context_depth;
mod former;
mod json_ld;
mod obo;
#[cfg(feature = "owl")]
mod owl;
mod rdf_xml;
mod syntax_choice;
mod xml_corrections;
mod xml_edits;
mod xml_entities;
mod xml_literals;
mod xml_repair;

pub use json_ld::{KONIG_CONTEXT, built_in_context};
pub use xml_entities::XmlEntities;

use super::brackets::{self, Brackets};
use super::sparql_text::on_deep_stack;
use super::{ReadError, ReaderChoice, detect_syntax, read_text, syntax_of_extension};
use crate::hint::Hint;
use crate::limits::{Exceeded, NESTING, expanded_bytes};
use crate::progress::{self, Activity};
use crate::rdf::{Dictionary, Graph, Id, IdMap, IdSet, Iri, Prefixes, Syntax, Triple, well_known};
use oxigraph::io::{RdfParser, RdfSyntaxError};
use oxigraph::model::{GraphName, Quad};
use rustc_hash::FxHashSet;
use serde::{Deserialize, Serialize};
use std::cmp::Reverse;
use std::ops::Range;
use std::path::Path;

/// The message for a blank node that both names a graph and occurs in a statement. Blank nodes in
/// statements are relabelled and graph names are not, so such a node would be split in two.
pub const GRAPH_AND_NODE: &str =
    "a blank node both names a graph and is in a statement, which is not supported; give it an IRI";

/// How many bytes larger than a file its IRIs and literals may grow, as prefixes are expanded,
/// before their size is checked against the limit. Computing that limit for every statement of an
/// ordinary file would be too slow.
const UNCHECKED_GROWTH: usize = 16 << 20;

/// An estimate of how many bytes of a Turtle file there are for each distinct IRI or literal in it.
/// It is used to reserve room in the dictionary before parsing, for at most [`MOST_TERMS_FORESEEN`]
/// entries. Growing the dictionary later is slow, because every entry must be hashed again.
const BYTES_FOR_A_TERM: usize = 48;
const MOST_TERMS_FORESEEN: usize = 1 << 20;

/// A parsed RDF file: its statements, its prefixes and any warnings about it.
///
/// A document has a dictionary of its own, so that it can be parsed on another thread. To use its
/// statements, copy them into your dictionary with [`Self::import`], or with [`Self::graph`] if
/// graph names do not matter.
#[derive(Debug, Clone, Default, Serialize, Deserialize)]
pub struct Document {
    dictionary: Dictionary,
    /// Each statement with the name of its graph, which is `None` for the default graph.
    quads: Vec<(Triple, Option<Id>)>,
    /// The blank nodes whose labels the parser made up, because the file gives them none.
    unstated_labels: IdSet,
    /// If several files were joined, this has the `owl:Ontology` of each file that has one, with
    /// the positions in `quads` of that file's statements.
    modules: Vec<(Iri, Range<usize>)>,
    pub syntax: Syntax,
    pub prefixes: Prefixes,
    /// Warnings about things in the file that are legal, but probably not intended.
    pub notes: Vec<String>,
    /// Whether an earlier generation of [readers](crate::read::Readers) might get different
    /// statements from this file.
    pub depends_on_readers: bool,
    /// Whether the file is JSON-LD, which drops a relative IRI in silence if there is no base.
    pub may_have_lost_iris: bool,
}

#[derive(Debug, Clone, Copy, Default)]
pub struct ReadOptions<'a> {
    /// The IRI against which relative IRIs are resolved.
    pub base: Option<&'a Iri>,
    /// Whether JSON-LD may refer by URL to the two contexts that Konig's ChangeSets use, which are
    /// Konig's own and that of schema.org. Built-in versions are used, and nothing is fetched.
    pub allow_builtin_contexts: bool,
    pub readers: ReaderChoice,
}

impl<'a> ReadOptions<'a> {
    /// Returns the default options, with `base` for resolving relative IRIs. They choose the newest
    /// readers, and allow no JSON-LD context to be named by URL.
    pub fn with_base(base: Option<&'a Iri>) -> Self {
        Self { base, allow_builtin_contexts: false, readers: ReaderChoice::NEWEST }
    }

    pub fn with_builtin_contexts(self) -> Self {
        Self { allow_builtin_contexts: true, ..self }
    }

    pub fn with_readers(self, readers: impl Into<ReaderChoice>) -> Self {
        Self { readers: readers.into(), ..self }
    }
}

/// A parsed file whose statements have been copied into the caller's dictionary. Its blank nodes
/// get new ids there, so a label in the file is never mistaken for a stored node that has the same
/// label.
pub struct InternedDocument {
    pub quads: Vec<(Triple, Option<Id>)>,
    /// The blank-node labels that are written in the file, each with the fresh node that replaces
    /// it.
    pub labels: Vec<(String, Id)>,
}

/// A file's text, and its name for errors.
#[derive(Clone, Copy)]
struct SourceText<'a> {
    file: &'a Path,
    text: &'a str,
}

impl Document {
    pub fn read(file: &Path, options: ReadOptions<'_>) -> Result<Self, ReadError> {
        Self::parse(file, &read_text(file)?, options)
    }

    /// Parses RDF in the syntax that the file's extension names, or else in the one that
    /// [`detect_syntax`] finds. If parsing as Turtle or a similar syntax fails, TriG and N-Quads
    /// are tried too. If they also fail, the original error is reported.
    fn parse_rdf(source: SourceText<'_>, options: ReadOptions<'_>) -> Result<Self, ReadError> {
        let SourceText { file, text } = source;
        let mut syntax = detect_syntax(file, text);
        let named = syntax_of_extension(file).filter(|&named| named != syntax);
        let as_named =
            named.and_then(|named| Some((named, Self::parse_as(source, named, options).ok()?)));
        let first = match as_named.filter(|(_, document)| !document.is_empty()) {
            Some((named, document)) => {
                syntax = named;
                Ok(document)
            }
            None => Self::parse_as(source, syntax, options),
        };
        let document = first.or_else(|error| {
            // Turtle, TriG, N-Triples and N-Quads look alike, and their extensions are often mixed
            // up, so a failure in one of them is worth a retry. A failure in RDF/XML or JSON-LD is
            // final.
            if matches!(syntax, Syntax::RdfXml | Syntax::JsonLd) {
                return Err(error);
            }
            let found = [Syntax::TriG, Syntax::NQuads]
                .into_iter()
                .find_map(|other| Some((other, Self::parse_as(source, other, options).ok()?)));
            let (other, document) = found.ok_or(error)?;
            syntax = other;
            Ok::<_, ReadError>(document)
        })?;
        Ok(Self {
            syntax,
            may_have_lost_iris: syntax == Syntax::JsonLd,
            unstated_labels: unstated_labels(&document.dictionary, text),
            ..document
        })
    }

    fn parse_as(
        source: SourceText<'_>,
        syntax: Syntax,
        options: ReadOptions<'_>,
    ) -> Result<Self, ReadError> {
        let mut parser = RdfParser::from_format(syntax.format());
        if let Some(base) = options.base {
            parser = parser.with_base_iri(base.as_str()).map_err(|error| source.error(error))?;
        }
        if syntax != Syntax::RdfXml
            && let Some(offset) = brackets::too_deep(source.text, Brackets::Turtle)
        {
            return Err(source.error(Exceeded(NESTING)).at(source.text, offset));
        }
        match syntax {
            Syntax::RdfXml => rdf_xml::parse(source, parser),
            Syntax::JsonLd => {
                let parse = || json_ld::parse(source, parser, options);
                on_deep_stack(parse).map_err(|error| source.error(error))?
            }
            _ => {
                let mut document = Self::default();
                let expected_terms = source.text.len() / BYTES_FOR_A_TERM;
                document.dictionary.reserve(expected_terms.min(MOST_TERMS_FORESEEN));
                let mut quads = parser.for_slice(source.text);
                for quad in &mut quads {
                    document.add(&quad.map_err(|error| source.syntax_error(&error))?, source)?;
                }
                document.prefixes = quads.prefixes().collect();
                let has_return = |id| document.dictionary.text(id).contains("\r\n");
                if !source.text.contains("\\r")
                    && source.text.contains('\r')
                    && document.dictionary.ids().any(has_return)
                {
                    let note = "its line ends are CRLF, and a string of several lines keeps them, so \
                                 it differs from the same string saved with LF";
                    document.notes.push(note.to_owned());
                }
                Ok(document)
            }
        }
    }

    /// Returns roughly how many bytes of memory the document takes.
    pub fn size(&self) -> usize {
        /// What a dictionary needs for a term besides its text.
        const BYTES_FOR_AN_ENTRY: usize = 20;
        let entries = self.dictionary.ids().len() * BYTES_FOR_AN_ENTRY;
        self.dictionary.text_bytes() + entries + size_of_val(self.quads.as_slice())
    }

    pub fn is_empty(&self) -> bool {
        self.quads.is_empty()
    }

    /// Adds a statement, within [the limit on growth](Self::admit_growth).
    fn add(&mut self, quad: &Quad, source: SourceText<'_>) -> Result<(), ReadError> {
        let graph = match &quad.graph_name {
            GraphName::NamedNode(iri) => Some(self.dictionary.intern(iri)),
            GraphName::BlankNode(node) => Some(self.dictionary.intern(node)),
            GraphName::DefaultGraph => None,
        };
        let triple = Triple::new(
            self.dictionary.intern(&quad.subject),
            self.dictionary.intern(&quad.predicate),
            self.dictionary.intern(&quad.object),
        );
        self.push(triple, graph);
        self.admit_growth(source).map_err(|cause| source.error(cause))
    }

    fn push(&mut self, triple: Triple, graph: Option<Id>) {
        self.quads.push((triple, graph));
        if self.quads.len().is_multiple_of(10_000) {
            progress::note(Activity::Reading(self.quads.len()), self.quads.len());
        }
    }

    /// Fails if the text of the IRIs and literals has grown far larger than the file, which can
    /// happen when a very long prefix is expanded many times.
    fn admit_growth(&self, source: SourceText<'_>) -> Result<(), String> {
        match self.dictionary.text_bytes().checked_sub(source.text.len() + UNCHECKED_GROWTH) {
            Some(growth) => expanded_bytes(source.text)
                .admit(growth)
                .map_err(|error| format!("with its prefixes expanded, it is {error}")),
            None => Ok(()),
        }
    }

    /// Adds the statements and the prefixes of another file. Its blank nodes stay distinct from
    /// this document's, even if they have the same labels. If that file has an ontology header, it
    /// is remembered as a module.
    pub fn append(&mut self, other: &Self) {
        let start = self.quads.len();
        self.quads.extend(other.import(&mut self.dictionary).quads);
        if let Some(header) = other.own_ontology() {
            self.modules.push((header, start..self.quads.len()));
        }
        self.prefixes = self.prefixes.iter().chain(other.prefixes.iter()).collect();
        self.depends_on_readers |= other.depends_on_readers;
        self.may_have_lost_iris |= other.may_have_lost_iris;
    }

    /// Returns the IRI of the file's own `owl:Ontology`. A file may also declare the ontologies
    /// that it imports or mentions, so this prefers one that it does not import, and then the one
    /// that it says most about.
    pub fn own_ontology(&self) -> Option<Iri> {
        let graph: Graph = self.quads.iter().map(|&(triple, _)| triple).collect();
        let imports = graph.iter().filter(|triple| triple.predicate == well_known::IMPORTS);
        let imported: IdSet = imports.map(|triple| triple.object).collect();
        let ontologies = graph.descriptions().filter(|&(subject, about)| {
            self.dictionary.is_iri(subject) && about.has(well_known::TYPE, well_known::ONTOLOGY)
        });
        let (own, _) = ontologies.min_by_key(|&(subject, about)| {
            let size = about.iter().count();
            (imported.contains(&subject), Reverse(size), self.dictionary.key(subject))
        })?;
        Some(self.dictionary.iri(own))
    }

    /// Returns the IRI and the statements of each module among the files that were joined.
    /// `imported` is the result of [`Self::import`].
    pub fn modules(&self, imported: &InternedDocument) -> impl Iterator<Item = (Iri, Graph)> {
        self.modules.iter().map(|(iri, positions)| {
            let quads = &imported.quads[positions.clone()];
            (iri.clone(), quads.iter().map(|&(triple, _)| triple).collect())
        })
    }

    /// Copies the statements into the `target` dictionary, giving them fresh blank nodes.
    pub fn import(&self, target: &mut Dictionary) -> InternedDocument {
        target.make_room_like(&self.dictionary);
        let mut labels = Vec::new();
        let import = |id| {
            if !self.dictionary.is_blank(id) {
                return target.intern_key(self.dictionary.key(id));
            }
            let node = target.fresh_blank();
            if !self.dictionary.is_fresh_blank(id) && !self.unstated_labels.contains(&id) {
                labels.push((self.dictionary.text(id).to_owned(), node));
            }
            node
        };
        let ids: Vec<Id> = self.dictionary.ids().map(import).collect();
        let rename = |id: Id| ids[id.index()];
        let quads =
            self.quads.iter().map(|(triple, graph)| (triple.map(rename), graph.map(rename)));
        InternedDocument { quads: quads.collect(), labels }
    }

    /// Copies the statements into the `target` dictionary as one graph, dropping any graph names.
    pub fn graph(&self, target: &mut Dictionary) -> Graph {
        self.import(target).triples()
    }
}

impl InternedDocument {
    /// Returns the names of the graphs that have statements. `None` stands for the default graph.
    pub fn graph_names(&self) -> FxHashSet<Option<Id>> {
        self.quads.iter().map(|&(_, name)| name).collect()
    }

    /// Returns the statements of all the graphs as one graph, without their graph names.
    pub fn triples(&self) -> Graph {
        self.quads.iter().map(|&(triple, _)| triple).collect()
    }

    /// Returns the quads as one [`Graph`] whose predicates carry the graph names: see
    /// [`Dictionary::in_graph`]. Fails if a blank node both names a graph and occurs in a
    /// statement.
    pub fn dataset(&self, dictionary: &mut Dictionary) -> Result<Graph, &'static str> {
        let names = self.graph_names();
        let mut ids = self.quads.iter().flat_map(|(triple, _)| triple.ids());
        if ids.any(|id| dictionary.is_blank(id) && names.contains(&Some(id))) {
            return Err(GRAPH_AND_NODE);
        }
        let stated: IdMap<&str> =
            self.labels.iter().map(|(label, id)| (*id, label.as_str())).collect();
        let mut unnamed = IdMap::default();
        let quad = |&(triple, graph): &(Triple, Option<Id>)| {
            // A blank node that names a graph never gets a canonical label, but it still needs a
            // label that can be written to a file. So it keeps its label from the input, or gets a
            // generated label if it had none.
            let graph = graph.map(|name| match stated.get(&name) {
                Some(label) => dictionary.intern_blank(label),
                None if dictionary.is_blank(name) => {
                    let label = format!("unnamed-graph-{}", unnamed.len());
                    *unnamed.entry(name).or_insert_with(|| dictionary.intern_blank(&label))
                }
                None => name,
            });
            Triple { predicate: dictionary.in_graph(triple.predicate, graph), ..triple }
        };
        Ok(self.quads.iter().map(quad).collect())
    }
}

/// Finds the blank nodes whose labels the parser made up. The parsers label an anonymous node with
/// a random 128-bit number in hex. Some files use such labels too, so a label that is written in
/// the text does not count.
fn unstated_labels(dictionary: &Dictionary, text: &str) -> IdSet {
    let is_random = |label: &str| label.len() >= 28 && label.bytes().all(|b| b.is_ascii_hexdigit());
    let mut nodes: IdSet = dictionary
        .ids()
        .filter(|&id| dictionary.is_blank(id) && is_random(dictionary.text(id)))
        .collect();
    if !nodes.is_empty() {
        let labels = ["_:", "nodeID="]
            .into_iter()
            .filter(|mark| text.contains(mark))
            .flat_map(|mark| text.split(mark).skip(1));
        let hex = labels.filter_map(|rest| {
            rest.trim_start_matches(['"', '\'']).split(|c: char| !c.is_ascii_hexdigit()).next()
        });
        let stated: FxHashSet<&str> = hex.collect();
        nodes.retain(|&id| !stated.contains(dictionary.text(id)));
    }
    nodes
}

impl SourceText<'_> {
    fn error(self, cause: impl ToString) -> ReadError {
        let cause = cause.to_string();
        let error = ReadError::new(self.file, &cause);
        if cause.contains("No scheme found") {
            error.with_hint(Hint::GiveBaseIri)
        } else if cause.ends_with("is not a valid subject or graph name") {
            error.with_hint(Hint::general("is a comma or a semicolon missing before it?"))
        } else {
            error
        }
    }

    fn syntax_error(self, error: &RdfSyntaxError) -> ReadError {
        let message = error.to_string();
        let Some(place) = error.location() else { return self.error(message) };
        // Oxigraph's messages start with the position, as in `Parser error at …: `. That is cut
        // off, because `ReadError` states the position itself.
        let cause = match message.split_once(": ") {
            Some((position, cause)) if position.starts_with("Parser error") => cause,
            _ => &message,
        };
        let offset = place.start.offset as usize;
        let error = match self.language_tag_at(offset) {
            Some(tag) => self.error(format!("the language tag \"{tag}\" is not valid: {cause}")),
            None => self.error(cause),
        };
        error.at(self.text, offset)
    }

    /// Returns the language tag that starts at a byte `offset`, just after a string and its `@`.
    fn language_tag_at(self, offset: usize) -> Option<String> {
        let (before, rest) = self.text.split_at_checked(offset)?;
        if !before.ends_with("\"@") && !before.ends_with("'@") {
            return None;
        }
        let is_in_tag = |c: &char| c.is_alphanumeric() || matches!(c, '-' | '_');
        Some(rest.chars().take_while(is_in_tag).take(80).collect())
    }
}
