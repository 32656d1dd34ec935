//! Finds the IRIs in JSON-LD. All of a document's contexts are taken as one, which is right for
//! nearly every document. The caller checks the result.

use super::{Rename, Role, is_plain_name};
use crate::data_files::edit::Edit;
use crate::read::built_in_context;
use rustc_hash::FxHashSet;
use serde_json::{Map, Value};

#[derive(Default)]
struct Context(Map<String, Value>);

/// An object that is open, with its keys so far.
#[derive(Default)]
struct Object {
    keys: FxHashSet<String>,
    /// The key whose value is being read.
    key: String,
}

/// A key that its object has already.
pub struct Twin {
    pub key: String,
    pub offset: usize,
}

/// Offers each IRI of a document to `rename`, and returns the edits. Returns `None` if they would
/// give an object the same key twice.
pub fn edits(text: &str, rename: Rename<'_>) -> Option<Vec<Edit>> {
    let (edits, twin) = edits_and_twin(text, rename)?;
    twin.is_none().then_some(edits)
}

/// Returns the first key that an object would get twice.
pub fn first_twin(text: &str, rename: Rename<'_>) -> Option<Twin> {
    edits_and_twin(text, rename)?.1
}

fn edits_and_twin(text: &str, rename: Rename<'_>) -> Option<(Vec<Edit>, Option<Twin>)> {
    let mut context = Context::default();
    context.gather(&serde_json::from_str(text).ok()?, false);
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
                    // The object defines a term, so its values are read as the context's own are.
                    [.., Object { key, .. }, _] if key == "@context" => "@context",
                    _ => outer.last().map_or("", |outer| context.keyword(&outer.key)),
                };
                let new = context.iri(&written, (!is_key).then_some((outer, object.key.as_str())));
                let role = if is_key { Role::Used } else { context.role(outer, &object.key) };
                let new = new.and_then(|(iri, stem)| {
                    Some(spell(&rename(&iri, start, role)?, &written, &iri, stem))
                });
                if is_key {
                    let again = object.keys.replace(new.clone().unwrap_or_else(|| written.clone()));
                    twin = twin.or(again.map(|key| Twin { key, offset: start }));
                    object.key = written;
                }
                edits.extend(
                    new.map(|new| Edit { range: start..at, text: Value::from(new).to_string() }),
                );
            }
        }
    }
    Some((edits, twin))
}

/// Writes a new IRI as `written` writes the `old` one, whose first `stem` bytes it abbreviates.
fn spell(new: &str, written: &str, old: &str, stem: usize) -> String {
    let (namespace, local) = old.split_at(stem);
    match new.strip_prefix(namespace).filter(|local| is_plain_name(local)) {
        Some(new_local) => [&written[..written.len() - local.len()], new_local].concat(),
        None => new.to_owned(),
    }
}

impl Context {
    fn gather(&mut self, value: &Value, is_context: bool) {
        match value {
            Value::Array(items) => items.iter().for_each(|item| self.gather(item, is_context)),
            Value::Object(entries) => {
                self.0.extend(
                    entries
                        .iter()
                        .filter(|_| is_context)
                        .map(|(key, value)| (key.clone(), value.clone())),
                );
                entries.iter().for_each(|(key, value)| self.gather(value, key == "@context"));
            }
            Value::String(address) if is_context => {
                let known =
                    built_in_context(address).and_then(|json| serde_json::from_str(json).ok());
                known.iter().for_each(|context| self.gather(context, true));
            }
            _ => {}
        }
    }

    /// Returns the IRI or the keyword that the context gives to a term.
    fn meaning(&self, term: &str) -> Option<&str> {
        self.0.get(term).and_then(|definition| definition.get("@id").unwrap_or(definition).as_str())
    }

    fn keyword<'a>(&'a self, key: &'a str) -> &'a str {
        self.meaning(key)
            .filter(|meaning| !key.starts_with('@') && meaning.starts_with('@'))
            .unwrap_or(key)
    }

    /// Returns the role of a value, given the key of the object that it is in and its own key.
    fn role(&self, outer: &str, key: &str) -> Role {
        let is_id = self.keyword(key) == "@id";
        let property = if is_id { outer } else { key };
        let is_subject = is_id && matches!(outer, "" | "@graph" | "@included");
        if is_subject || property.ends_with("annotatedSource") {
            Role::Described
        } else {
            Role::Used
        }
    }

    /// Returns the IRI that a string stands for, with the length of the part that it abbreviates.
    /// If the string is a value, `keys` are the key of the object that it is in, and its own key.
    fn iri(&self, written: &str, keys: Option<(&str, &str)>) -> Option<(String, usize)> {
        let uses_vocabulary = match keys.map(|(outer, key)| (outer, self.keyword(key), key)) {
            None | Some(("@context", ..) | (_, "@type" | "@reverse", _)) => true,
            Some((_, "@id", _)) => false,
            Some((outer, keyword, key)) => {
                let property = if matches!(keyword, "@list" | "@set") { outer } else { key };
                let coercion = self.0.get(property)?.get("@type")?.as_str()?;
                ["@id", "@vocab"].contains(&coercion).then_some(coercion == "@vocab")?
            }
        };
        // The IRI of a term is replaced where the context states it.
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
