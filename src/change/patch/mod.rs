//! RDF Patch: the rows that its text and binary forms share, and what they mean.

pub mod binary;
pub mod ids;
mod lexer;
pub mod text;

use super::{Change, Delta, ModuleRows, SourceFormat};
use crate::rdf::{Dictionary, Prefixes, Triple, in_text_order, is_default_graph, key_of, term_of};
use crate::read::{GRAPH_AND_NODE, ReadError};
use oxigraph::model::{NamedNode, Term};
use rustc_hash::{FxHashMap, FxHashSet};
use serde::{Deserialize, Serialize};
use std::borrow::Cow;
use std::path::Path;

/// The content of one row of a patch.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub enum Item {
    Header(String, #[serde(with = "super::term_keys")] Term),
    Begin,
    Commit,
    Abort,
    /// The `Z` row of RDF Patch, a marker that Apache Jena allows and that has no effect.
    Segment,
    AddPrefix(String, String),
    DeletePrefix(String),
    Add(PatchQuad),
    Delete(PatchQuad),
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(from = "QuadKeys", into = "QuadKeys")]
pub struct PatchQuad {
    pub(super) triple: [Term; 3],
    pub(super) graph: Option<Term>,
}

/// The serialised form of a [`PatchQuad`], in which a worker process returns it. The subject, the
/// predicate, the object and any graph name are each one string, as [`key_of`] writes it.
type QuadKeys = ([String; 3], Option<String>);

impl From<PatchQuad> for QuadKeys {
    fn from(quad: PatchQuad) -> Self {
        let key = |term: Term| key_of(term.as_ref());
        (quad.triple.map(key), quad.graph.map(key))
    }
}

impl From<QuadKeys> for PatchQuad {
    fn from((triple, graph): QuadKeys) -> Self {
        let term = |key: String| term_of(&key).into_owned();
        Self { triple: triple.map(term), graph: graph.map(term) }
    }
}

impl PatchQuad {
    fn new(triple: [Term; 3], graph: Option<Term>) -> Result<Self, &'static str> {
        match (&triple, &graph) {
            ([Term::Literal(_), ..], _) => Err("the subject is a literal"),
            ([_, Term::Literal(_) | Term::BlankNode(_), _], _) => Err("the property is not an IRI"),
            (_, Some(Term::Literal(_))) => Err("the graph's name is a literal"),
            _ => Ok(Self { triple, graph }),
        }
    }
}

/// One row that was read from an RDF Patch file, with its position for error messages.
#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct PatchRow {
    /// The row's position in its file, as a word for messages and a number, such as `("line", 3)`.
    /// The word is "line" or "row".
    place: (Cow<'static, str>, usize),
    item: Item,
}

/// Returns the rows of one RDF Patch that adds `prefixes` and applies `delta` in one transaction.
/// `id` identifies the patch, and `previous` the patch before it. They become its `id` and `prev`
/// headers.
pub fn items(
    dictionary: &Dictionary,
    id: Option<&str>,
    previous: Option<&str>,
    prefixes: &Prefixes,
    delta: &Delta,
) -> Vec<Item> {
    let mut items = Vec::new();
    for (key, iri) in [("id", id), ("prev", previous)] {
        if let Some(iri) = iri {
            items.push(Item::Header(key.to_owned(), NamedNode::new_unchecked(iri).into()));
        }
    }
    items.push(Item::Begin);
    items.extend(prefixes.iter().map(|(name, iri)| Item::AddPrefix(name.into(), iri.into())));
    let quad = |triple: Triple| PatchQuad {
        triple: triple.ids().map(|id| dictionary.term(id).into_owned()),
        graph: dictionary.graph_of(triple.predicate).map(|name| name.into_owned()),
    };
    items.extend(in_text_order(dictionary, &delta.removed).into_iter().map(quad).map(Item::Delete));
    items.extend(in_text_order(dictionary, &delta.added).into_iter().map(quad).map(Item::Add));
    items.push(Item::Commit);
    items
}

/// Returns one change for each patch in an RDF Patch file. A patch starts with its header rows
/// (`H`), so a header row after any other kind of row starts a new patch. One file can thus hold a
/// whole log.
pub fn changes(
    file: &Path,
    rows: &[PatchRow],
    dictionary: &mut Dictionary,
) -> Result<Vec<Change>, ReadError> {
    let is_header = |row: &PatchRow| matches!(row.item, Item::Header(..));
    let patches: Vec<&[PatchRow]> = rows.chunk_by(|a, b| is_header(a) || !is_header(b)).collect();
    let change = |rows: &&[PatchRow]| {
        let (unit, number) = &rows[0].place;
        let place = if patches.len() > 1 { format!(", {unit} {number}") } else { String::new() };
        let items = committed(rows).map_err(|(row, cause)| {
            ReadError::new(file, cause).in_part(&row.place.0, row.place.1)
        })?;
        let quads = || {
            items
                .iter()
                .filter_map(|item| if let Item::Add(quad) = item { Some(quad) } else { None })
        };
        let names: FxHashSet<&Term> = quads().filter_map(|quad| quad.graph.as_ref()).collect();
        if quads()
            .flat_map(|quad| &quad.triple)
            .any(|term| term.is_blank_node() && names.contains(term))
        {
            return Err(ReadError::new(file, GRAPH_AND_NODE));
        }
        Ok(interpret(format!("{}{place}", file.display()), &items, dictionary))
    };
    patches.iter().map(change).collect()
}

/// Returns the contents of the rows that are not in an aborted transaction, without the rows that
/// begin and end transactions. The error gives the row at fault and the cause.
fn committed(rows: &[PatchRow]) -> Result<Vec<&Item>, (&PatchRow, &'static str)> {
    let mut items = Vec::new();
    let mut block: Option<(&PatchRow, usize)> = None;
    for row in rows {
        match (&row.item, block) {
            (Item::Begin, Some(_)) => return Err((row, "TX comes inside another block")),
            (Item::Begin, None) => block = Some((row, items.len())),
            (Item::Commit | Item::Abort, None) => {
                return Err((row, "the block that this ends has no TX"));
            }
            (Item::Commit, Some(_)) => block = None,
            (Item::Abort, Some((_, start))) => {
                items.truncate(start);
                block = None;
            }
            (item, _) => items.push(item),
        }
    }
    match block {
        Some((row, _)) => Err((row, "this TX has no TC or TA; was the patch cut short?")),
        None => Ok(items),
    }
}

/// What the rows of an RDF Patch do to one quad, which they may add and delete several times. The
/// last such row decides whether the quad is in the dataset after the patch. The first tells
/// whether it was in the dataset before, which is needed to undo the patch.
struct QuadRows {
    first_adds: bool,
    last_adds: bool,
}

/// Reduces the rows of an RDF Patch to one change with their net effect. `origin` says where the
/// patch came from, for messages.
fn interpret(origin: String, items: &[&Item], dictionary: &mut Dictionary) -> Change {
    let mut change = Change::new(SourceFormat::RdfPatch, origin, Delta::default());
    let mut quads = FxHashMap::<Triple, QuadRows>::default();
    for item in items {
        match item {
            Item::Header(key, value) => match key.to_ascii_lowercase().as_str() {
                "id" => change.id = Some(dictionary.intern(value)),
                "prev" | "previous" => change.previous = Some(dictionary.intern(value)),
                ModuleRows::HEADER if let Term::Literal(rows) = value => {
                    change.module_rows = ModuleRows::named(rows.value());
                }
                _ => {}
            },
            Item::AddPrefix(name, iri) => change.prefixes.push((name.clone(), Some(iri.clone()))),
            Item::DeletePrefix(name) => change.prefixes.push((name.clone(), None)),
            Item::Add(quad) | Item::Delete(quad) => {
                let is_default = |name: &&Term| matches!(name, Term::NamedNode(iri) if is_default_graph(iri.as_str()));
                let graph = quad
                    .graph
                    .as_ref()
                    .filter(|name| !is_default(name))
                    .map(|name| dictionary.intern(name));
                let [subject, property, object] =
                    quad.triple.each_ref().map(|term| dictionary.intern(term));
                let triple = Triple::new(subject, dictionary.in_graph(property, graph), object);
                let adds = matches!(item, Item::Add(_));
                let rows =
                    quads.entry(triple).or_insert(QuadRows { first_adds: adds, last_adds: adds });
                rows.last_adds = adds;
            }
            Item::Begin | Item::Commit | Item::Abort | Item::Segment => {}
        }
    }
    let side = |wanted: fn(&QuadRows) -> bool| {
        quads.iter().filter(|(_, rows)| wanted(rows)).map(|(&t, _)| t).collect()
    };
    change.delta =
        Delta { removed: side(|rows| !rows.last_adds), added: side(|rows| rows.last_adds) };
    change.undo =
        Some(Delta { removed: side(|rows| rows.first_adds), added: side(|rows| !rows.first_adds) });
    change
}

/// Makes a blank node from a label in an RDF Patch. The label may contain characters that Turtle
/// forbids. Only white space, control characters and `>` are refused, because a patch in text form
/// could not hold them.
fn blank_node(label: &str) -> Result<Term, String> {
    if label.is_empty() || label.contains(|c: char| c.is_whitespace() || c.is_control() || c == '>')
    {
        return Err(format!("{label:?} cannot be a blank node's label"));
    }
    Ok(oxigraph::model::BlankNode::new_unchecked(label).into())
}

fn iri(text: &str) -> Result<NamedNode, String> {
    NamedNode::new(text)
        .map_err(|error| format!("<{}> is not a full IRI: {error}", text.escape_debug()))
}

fn tagged(value: String, language: &str) -> Result<Term, String> {
    let literal = oxigraph::model::Literal::new_language_tagged_literal(value, language);
    literal.map(Term::from).map_err(|error| format!("{language:?} is not a language tag: {error}"))
}
