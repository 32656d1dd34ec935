//! Finds and replaces the IRIs in the text of a JSON-LD document.
//!
//! As a simplification, all of the document's `@context`s are merged into one, which gives the
//! right IRIs for nearly every document. The caller parses the edited text again, and so notices if
//! the simplification has led to a wrong result.

use super::{IriRole, Rename, is_plain_name};
use crate::data_files::edit::Edit;
use crate::read::built_in_context;
use rustc_hash::FxHashSet;
use serde_json::{Map, Value};

#[derive(Default)]
struct Context(Map<String, Value>);

/// A JSON object whose closing brace has not been reached yet, with the keys that it has had so
/// far.
#[derive(Default)]
struct Object {
    keys: FxHashSet<String>,
    /// The key, in this JSON object, whose value is being read.
    key: String,
}

/// The two innermost JSON keys above a value. In `{"a": {"b": "value"}}`, `outer` is `a` and `own`
/// is `b`.
#[derive(Clone, Copy)]
struct ValueKeys<'a> {
    /// The key of the JSON object that contains the value. It is empty if that object is the
    /// document's outermost one.
    outer: &'a str,
    own: &'a str,
}

/// A JSON key that would occur twice in one object once deprecated terms are replaced, with the
/// offset of its second occurrence.
pub struct Twin {
    pub key: String,
    pub offset: usize,
}

/// Calls `rename` with each IRI in a JSON-LD text, and returns the edits that write the new IRIs
/// which it gives. Returns `None` if the edits would give an object the same key twice.
pub fn edits(text: &str, rename: Rename<'_>) -> Option<Vec<Edit>> {
    let (edits, twin) = edits_and_twin(text, rename)?;
    twin.is_none().then_some(edits)
}

/// Returns the first JSON key that would occur twice in one object if the IRIs were replaced as
/// `rename` says.
pub fn first_twin(text: &str, rename: Rename<'_>) -> Option<Twin> {
    edits_and_twin(text, rename)?.1
}

fn edits_and_twin(text: &str, rename: Rename<'_>) -> Option<(Vec<Edit>, Option<Twin>)> {
    let mut context = Context::default();
    context.gather(&serde_json::from_str(text).ok()?);
    let mut open = Vec::<Object>::new();
    let mut edits = Vec::new();
    let mut twin = None;
    let mut at = 0;
    while let Some(skipped) = text[at..].find(['"', '{', '}']) {
        let start = at + skipped;
        at = start + 1;
        match text.as_bytes()[start] {
            b'{' => open.push(Object::default()),
            b'}' => drop(open.pop()),
            _ => {
                let mut strings =
                    serde_json::Deserializer::from_str(&text[start..]).into_iter::<String>();
                let written = strings.next()?.ok()?;
                at = start + strings.byte_offset();
                let is_key = text[at..].trim_start().starts_with(':');
                let (object, outer) = open.split_last_mut()?;
                let outer = match outer {
                    // The current JSON object is directly inside a `@context`, where it defines a
                    // short name, as in `"name": {"@id": "…"}`. Its values are expanded to IRIs in
                    // the same way as the direct values of the `@context`.
                    [.., Object { key, .. }, _] if key == "@context" => "@context",
                    _ => outer.last().map_or("", |outer| context.keyword(&outer.key)),
                };
                let keys = if is_key { None } else { Some(ValueKeys { outer, own: &object.key }) };
                let role = keys.map_or(IriRole::Used, |keys| context.role(keys));
                let new = context.iri(&written, keys).and_then(|(iri, stem)| {
                    let successor = rename(&iri, start, role)?;
                    Some(spell(&successor, &written, &iri, stem))
                });
                if is_key {
                    let mended_key = new.as_ref().unwrap_or(&written).clone();
                    if let Some(key) = object.keys.replace(mended_key) {
                        twin.get_or_insert(Twin { key, offset: start });
                    }
                    object.key = written;
                }
                if let Some(new) = new {
                    edits.push(Edit { range: start..at, text: Value::from(new).to_string() });
                }
            }
        }
    }
    Some((edits, twin))
}

/// Abbreviates the IRI `new` in the way that the text `written` abbreviates the IRI `old`, so that
/// `dwc:old` gives `dwc:new`. Returns the whole of `new` if that is not possible. `stem` is the
/// length of the namespace in `old`, which `written` shortens or leaves out.
fn spell(new: &str, written: &str, old: &str, stem: usize) -> String {
    let (namespace, local) = old.split_at(stem);
    match new.strip_prefix(namespace).filter(|local| is_plain_name(local)) {
        Some(new_local) => [&written[..written.len() - local.len()], new_local].concat(),
        None => new.to_owned(),
    }
}

impl Context {
    /// Adds the definitions of every `@context` that is anywhere inside a value.
    fn gather(&mut self, value: &Value) {
        match value {
            Value::Array(items) => items.iter().for_each(|item| self.gather(item)),
            Value::Object(entries) => self.gather_from_entries(entries),
            _ => {}
        }
    }

    fn gather_from_entries(&mut self, entries: &Map<String, Value>) {
        for (key, value) in entries {
            if key == "@context" {
                self.add(value);
            } else {
                self.gather(value);
            }
        }
    }

    /// Adds the definitions of one `@context`, which is an object, an address or a list of those.
    fn add(&mut self, context: &Value) {
        match context {
            Value::Array(items) => items.iter().for_each(|item| self.add(item)),
            Value::Object(entries) => {
                self.0.extend(entries.clone());
                self.gather_from_entries(entries);
            }
            Value::String(address) => {
                if let Some(json) = built_in_context(address)
                    && let Ok(built_in) = serde_json::from_str(json)
                {
                    self.add(&built_in);
                }
            }
            _ => {}
        }
    }

    /// Returns the IRI or the JSON-LD keyword that the `@context` defines `term` to stand for. Here
    /// a term is a short name, such as a key or a prefix.
    fn meaning(&self, term: &str) -> Option<&str> {
        self.0.get(term).and_then(|definition| definition.get("@id").unwrap_or(definition).as_str())
    }

    /// Returns the JSON-LD keyword for which the `@context` makes a key an alias, such as `@id` for
    /// `id`. Any other key is returned as it is.
    fn keyword<'a>(&'a self, key: &'a str) -> &'a str {
        self.meaning(key)
            .filter(|meaning| !key.starts_with('@') && meaning.starts_with('@'))
            .unwrap_or(key)
    }

    /// Returns whether the IRI under these JSON keys is the subject of statements (`Described`), or
    /// is only referred to (`Used`).
    fn role(&self, keys: ValueKeys<'_>) -> IriRole {
        let ValueKeys { outer, own } = keys;
        let is_id = self.keyword(own) == "@id";
        let property = if is_id { outer } else { own };
        let is_subject = is_id && matches!(outer, "" | "@graph" | "@included");
        if is_subject || property.ends_with("annotatedSource") {
            IriRole::Described
        } else {
            IriRole::Used
        }
    }

    /// Says how JSON-LD expands a string value to an IRI, given the JSON keys above that value.
    /// Returns `true` if it is expanded with `@vocab`, like a property's key, and `false` if it is
    /// relative to `@base`. Returns `None` if the value is a literal.
    fn value_uses_vocabulary(&self, keys: ValueKeys<'_>) -> Option<bool> {
        let ValueKeys { outer, own } = keys;
        if outer == "@context" {
            return Some(true);
        }
        let property = match self.keyword(own) {
            "@type" | "@reverse" => return Some(true),
            "@id" => return Some(false),
            "@list" | "@set" => outer,
            _ => own,
        };
        match self.0.get(property)?.get("@type")?.as_str()? {
            "@vocab" => Some(true),
            "@id" => Some(false),
            _ => None,
        }
    }

    /// Expands a JSON-LD string to the IRI that it stands for. Also returns the length of the
    /// namespace that came from a prefix, `@vocab` or `@base`. `keys` are the JSON keys above the
    /// string, or `None` if the string is itself a key.
    fn iri(&self, written: &str, keys: Option<ValueKeys<'_>>) -> Option<(String, usize)> {
        let uses_vocabulary = match keys {
            Some(keys) => self.value_uses_vocabulary(keys)?,
            None => true,
        };
        // A JSON-LD keyword such as `@id` is not an IRI. A short name that the `@context` defines
        // is skipped too. If its IRI is deprecated, that IRI is replaced once, in the `@context`,
        // and the short name stays as it is.
        if written.starts_with('@') || uses_vocabulary && self.meaning(written).is_some() {
            return None;
        }
        let (namespace, local) = match written.split_once(':') {
            Some((prefix, local)) => {
                self.meaning(prefix).map_or(("", written), |namespace| (namespace, local))
            }
            None => (self.meaning(if uses_vocabulary { "@vocab" } else { "@base" })?, written),
        };
        Some(([namespace, local].concat(), namespace.len()))
    }
}
