//! Interned RDF terms. In this module, a *term* is any IRI, blank node or literal.
//!
//! A term is held as its *key*: one character for its kind, then its text exactly as given.
//! The store keeps the same keys, so their spelling is part of the storage format.

use super::{Id, Iri, Triple, well_known};
use crate::text::collapse_whitespace;
use hashbrown::HashTable;
use oxigraph::model::vocab::xsd;
use oxigraph::model::{BlankNodeRef, LiteralRef, NamedNodeRef, TermRef};
use rustc_hash::FxBuildHasher;
use serde::{Deserialize, Serialize};
use std::hash::BuildHasher;
use std::sync::LazyLock;

/// A table that gives each distinct RDF term an [`Id`], and gives back the term for an id.
///
/// Triples and graphs hold only ids, so code that needs a term's text takes the dictionary too, and
/// graphs can be combined only if they share a dictionary. The `intern` methods add a term unless
/// it is already there. Terms are never removed, and a new dictionary starts with the
/// [`well_known`] terms.
///
/// A term is stored as a string, its *key*. The key's first character gives the term's kind: `<`
/// for an IRI, `_` for a blank node, `"` for a plain string, `@` for a string with a language, `^`
/// for any other literal, and `&` for a property in a named graph (see [`Self::in_graph`]).
#[derive(Debug, Clone)]
pub struct Dictionary {
    keys: Keys,
    /// One byte for each id, which says whether it is an IRI, a blank node or a literal. It repeats
    /// the first byte of the id's entry in `keys`, because hot loops need only that byte.
    kinds: Vec<u8>,
    ids: HashTable<Id>,
    /// A reusable buffer in which a term's stored text is built, to save an allocation for each
    /// term.
    scratch: String,
}

/// The keys of all IRIs, blank nodes and literals, joined in one string. A key is the text with a
/// first character for its kind. The key of id `n` lies between `bounds[n]` and `bounds[n + 1]`.
#[derive(Debug, Clone)]
struct Keys {
    text: String,
    bounds: Vec<usize>,
}

impl Keys {
    fn get(&self, id: Id) -> &str {
        &self.text[self.bounds[id.index()]..self.bounds[id.index() + 1]]
    }
}

/// Serialises a dictionary, for sending to or from a worker, as the stored text of each entry in
/// order of id. So every id means the same on the other side.
impl Serialize for Dictionary {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self.ids().map(|id| self.key(id)))
    }
}

impl<'de> Deserialize<'de> for Dictionary {
    fn deserialize<D: serde::Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let mut dictionary = Self::default();
        for key in Vec::<String>::deserialize(deserializer)? {
            dictionary.intern_key(&key);
        }
        Ok(dictionary)
    }
}

impl Default for Dictionary {
    fn default() -> Self {
        static KNOWN: LazyLock<Dictionary> = LazyLock::new(Dictionary::of_known_terms);
        KNOWN.clone()
    }
}

impl Dictionary {
    fn of_known_terms() -> Self {
        let mut dictionary = Self {
            keys: Keys { text: String::new(), bounds: vec![0] },
            kinds: Vec::new(),
            ids: HashTable::new(),
            scratch: String::new(),
        };
        for key in well_known::KEYS {
            dictionary.intern_key(key);
        }
        dictionary
    }

    pub fn ids(&self) -> impl ExactSizeIterator<Item = Id> + use<> {
        (0..self.kinds.len() as u32).map(Id::at)
    }

    /// Returns the total length in bytes of the stored text of all IRIs, blank nodes and literals.
    pub fn text_bytes(&self) -> usize {
        self.keys.text.len()
    }

    /// Reserves room for as many entries as `other` has, and for twice as much text, since the IRIs
    /// of versions will be added. Growing step by step would take longer, and would hold two copies
    /// of the text at each step.
    pub fn make_room_like(&mut self, other: &Self) {
        self.keys.text.reserve((other.text_bytes() * 2).saturating_sub(self.text_bytes()));
        self.reserve(other.kinds.len().saturating_sub(self.kinds.len()));
    }

    /// Reserves room in the hash table for `terms` more IRIs, blank nodes or literals.
    pub fn reserve(&mut self, terms: usize) {
        let keys = &self.keys;
        self.ids.reserve(terms, |&id| FxBuildHasher.hash_one(keys.get(id)));
    }

    pub fn intern_key(&mut self, key: &str) -> Id {
        if let Some(id) = self.find_key(key) {
            return id;
        }
        let id = Id::at(self.kinds.len() as u32);
        self.kinds.push(key.bytes().next().unwrap_or_default());
        self.keys.text.push_str(key);
        self.keys.bounds.push(self.keys.text.len());
        let keys = &self.keys;
        self.ids.insert_unique(FxBuildHasher.hash_one(key), id, |&id| {
            FxBuildHasher.hash_one(keys.get(id))
        });
        id
    }

    pub fn intern<'a>(&mut self, term: impl Into<TermRef<'a>>) -> Id {
        let mut key = std::mem::take(&mut self.scratch);
        key.clear();
        push_key(term.into(), &mut key);
        let id = self.intern_key(&key);
        self.scratch = key;
        id
    }

    pub fn intern_iri(&mut self, iri: &str) -> Id {
        self.intern(NamedNodeRef::new_unchecked(iri))
    }

    pub fn intern_blank(&mut self, label: &str) -> Id {
        self.intern_key(&format!("_{label}"))
    }

    pub fn intern_string(&mut self, text: &str) -> Id {
        self.intern(LiteralRef::new_simple_literal(text))
    }

    /// Returns an id that stands for `property` as it is used in a named graph. For the default
    /// graph, `None`, it returns `property` itself.
    ///
    /// A triple with such an id as its predicate is in effect a quad, so deltas and blank-node
    /// labelling work on datasets too. [`Self::term`] and [`Self::text`] give the plain property,
    /// and [`Self::graph_of`] gives the graph.
    pub fn in_graph(&mut self, property: Id, graph: Option<Id>) -> Id {
        let Some(graph) = graph else { return property };
        self.intern_key(&format!("&{} {}", self.text(property), self.key(graph)))
    }

    /// Returns the graph name that [`Self::in_graph`] attached to a property, if there is one.
    pub fn graph_of(&self, property: Id) -> Option<TermRef<'_>> {
        let qualified = self.key(property).strip_prefix('&')?;
        Some(term_of(qualified.split_once(' ')?.1))
    }

    /// Returns the triple without the graph name that [`Self::in_graph`] may have attached to its
    /// predicate.
    pub fn flatten(&mut self, triple: Triple) -> Triple {
        if self.graph_of(triple.predicate).is_none() {
            return triple;
        }
        let property = self.text(triple.predicate).to_owned();
        Triple { predicate: self.intern_iri(&property), ..triple }
    }

    /// Creates a blank node that is not yet in use. Its label starts with a space, which no RDF
    /// syntax allows, so no file can refer to it.
    pub fn fresh_blank(&mut self) -> Id {
        self.intern_blank(&format!(" {}", self.kinds.len()))
    }

    /// Whether an id stands for a blank node that [`Self::fresh_blank`] has made.
    pub fn is_fresh_blank(&self, id: Id) -> bool {
        self.key(id).starts_with("_ ")
    }

    /// Returns an IRI's id without adding the IRI. `None` means that no graph which uses this
    /// dictionary mentions the IRI.
    pub fn find_iri(&self, iri: &str) -> Option<Id> {
        self.find_key(&format!("<{iri}"))
    }

    /// Returns the id for a [key](Self::key), such as `<https://example.org/a` for an IRI. Returns
    /// `None`, and adds nothing, if the dictionary lacks it.
    pub fn find_key(&self, key: &str) -> Option<Id> {
        self.ids.find(FxBuildHasher.hash_one(key), |&id| self.key(id) == key).copied()
    }

    /// Returns the string under which an IRI, a blank node or a literal is stored: one character
    /// for its kind, followed by its text.
    pub fn key(&self, id: Id) -> &str {
        self.keys.get(id)
    }

    pub fn term(&self, id: Id) -> TermRef<'_> {
        term_of(self.key(id))
    }

    /// Returns the IRI, the blank node's label or the literal's lexical form.
    pub fn text(&self, id: Id) -> &str {
        let key = self.key(id);
        match self.kinds[id.index()] {
            b'@' | b'^' => key.split_once(' ').map_or("", |(_, value)| value),
            b'&' => key[1..].split_once(' ').map_or("", |(property, _)| property),
            _ => key.get(1..).unwrap_or_default(),
        }
    }

    /// Returns an owned IRI that can be kept outside the dictionary. `id` must stand for an IRI.
    pub fn iri(&self, id: Id) -> Iri {
        Iri::new_unchecked(self.text(id))
    }

    pub fn literal(&self, id: Id) -> Option<LiteralRef<'_>> {
        match self.term(id) {
            TermRef::Literal(literal) => Some(literal),
            _ => None,
        }
    }

    /// Returns the language tag of a literal that has one.
    pub fn language(&self, id: Id) -> Option<&str> {
        self.literal(id)?.language()
    }

    /// Returns a literal's [key](Self::key), which is its kind and its text, with each run of white
    /// space in the text collapsed. Literals that differ only in spacing give the same result.
    pub fn collapsed_key(&self, literal: Id) -> String {
        let key = self.key(literal);
        let text = self.text(literal);
        format!("{}{}", &key[..key.len() - text.len()], collapse_whitespace(text))
    }

    /// Returns the literal that `id` stands for if it has a datatype, such as `xsd:date`. Returns
    /// `None` for a string, with or without a language tag, and for anything that is not a literal.
    pub fn typed_literal(&self, id: Id) -> Option<LiteralRef<'_>> {
        if self.kinds[id.index()] == b'^' { self.literal(id) } else { None }
    }

    /// Returns a literal's datatype, unless it is one of the W3C's, such as `xsd:date`. Those are
    /// too ordinary to be worth showing to people.
    pub fn own_datatype(&self, id: Id) -> Option<NamedNodeRef<'_>> {
        let datatype = self.typed_literal(id)?.datatype();
        (!datatype.as_str().starts_with("http://www.w3.org/")).then_some(datatype)
    }

    pub fn is_iri(&self, id: Id) -> bool {
        self.kinds[id.index()] == b'<'
    }

    pub fn is_blank(&self, id: Id) -> bool {
        self.kinds[id.index()] == b'_'
    }

    pub fn is_literal(&self, id: Id) -> bool {
        matches!(self.kinds[id.index()], b'"' | b'@' | b'^')
    }

    pub fn is_in(&self, id: Id, namespace: &str) -> bool {
        self.is_iri(id) && self.text(id).starts_with(namespace)
    }

    /// Sorts ids by the kind and the text of what they stand for. Unlike the order of the ids
    /// themselves, this order is the same in every registry.
    pub fn sort(&self, ids: &mut [Id]) {
        ids.sort_unstable_by_key(|&id| self.key(id));
    }
}

fn push_key(term: TermRef<'_>, key: &mut String) {
    match term {
        TermRef::NamedNode(iri) => key.extend(["<", iri.as_str()]),
        TermRef::BlankNode(node) => key.extend(["_", node.as_str()]),
        TermRef::Literal(literal) => {
            if let Some(language) = literal.language() {
                key.push('@');
                key.extend(language.chars().map(|c| c.to_ascii_lowercase()));
                key.push(' ');
            } else if literal.datatype() == xsd::STRING {
                key.push('"');
            } else {
                key.extend(["^", literal.datatype().as_str(), " "]);
            }
            key.push_str(literal.value());
        }
    }
}

/// Returns the string under which a dictionary would store an IRI, a blank node or a literal: one
/// character for its kind, followed by its text.
pub fn key_of<'a>(term: impl Into<TermRef<'a>>) -> String {
    let mut key = String::new();
    push_key(term.into(), &mut key);
    key
}

/// Decodes a [key](Dictionary::key), the string under which a dictionary stores an IRI, a blank
/// node or a literal. The key is trusted, and is not validated.
#[inline]
pub fn term_of(key: &str) -> TermRef<'_> {
    let (kind, text) = key.split_at_checked(1).unwrap_or_default();
    let qualified = || text.split_once(' ').unwrap_or_default();
    match kind {
        "<" => NamedNodeRef::new_unchecked(text).into(),
        "&" => NamedNodeRef::new_unchecked(qualified().0).into(),
        "_" => BlankNodeRef::new_unchecked(text).into(),
        "@" => {
            let (language, value) = qualified();
            LiteralRef::new_language_tagged_literal_unchecked(value, language).into()
        }
        "^" => {
            let (datatype, value) = qualified();
            LiteralRef::new_typed_literal(value, NamedNodeRef::new_unchecked(datatype)).into()
        }
        _ => LiteralRef::new_simple_literal(text).into(),
    }
}
