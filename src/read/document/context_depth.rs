//! Bounds the chains of definitions in a JSON-LD context, as in `"a": "b:x", "b": "c:x"`.
//!
//! The parser follows such a chain by recursion, starting from a term that it picks at random. A
//! long chain therefore overflows the parser's stack in some runs and not in others, so it is
//! refused before parsing.

use crate::limits::NESTING;
use rustc_hash::FxHashMap;
use serde_json::{Map, Value};

/// Searches JSON-LD text for a context whose names are defined through each other, as in
/// `"a": "b:x", "b": "c:x"`, in more steps than the limit on nesting allows. Returns the name that
/// starts such a chain.
pub fn too_deep(text: &str) -> Option<String> {
    const KEY: &str = "\"@context\"";
    // The key `@context` could be written with escapes, as in `\u0040context`, and a search of the
    // text would miss that. So a file with such escapes is parsed whole.
    if ["\\u004", "\\u006", "\\u007"].iter().any(|escape| text.contains(escape)) {
        return in_nested_contexts(&serde_json::from_str(text).ok()?);
    }
    let mut rest = text;
    while let Some((_, after)) = rest.split_once(KEY) {
        rest = after.trim_start().trim_start_matches(':');
        let mut values = serde_json::Deserializer::from_str(rest).into_iter::<Value>();
        if let Some(Ok(context)) = values.next()
            && let Some(term) = in_context(&context)
        {
            return Some(term);
        }
        rest = &rest[values.byte_offset()..];
    }
    None
}

/// Searches one JSON-LD context, and the contexts nested in it, for a chain of definitions, such as
/// `"a": "b:x", "b": "c:x"`, that exceeds the limit on nesting. Returns the key that starts the
/// first such chain.
fn in_context(context: &Value) -> Option<String> {
    match context {
        Value::Array(contexts) => contexts.iter().find_map(in_context),
        Value::Object(definitions) => {
            DefinitionChains::first_too_long(definitions).or_else(|| in_nested_contexts(context))
        }
        _ => None,
    }
}

/// Searches every JSON-LD `@context` inside `value` for a chain of definitions, such as
/// `"a": "b:x", "b": "c:x"`, that exceeds the limit on nesting. Returns the key that starts the
/// first such chain.
fn in_nested_contexts(value: &Value) -> Option<String> {
    match value {
        Value::Array(items) => items.iter().find_map(in_nested_contexts),
        Value::Object(object) => object.iter().find_map(|(key, inner)| {
            if key == "@context" { in_context(inner) } else { in_nested_contexts(inner) }
        }),
        _ => None,
    }
}

struct DefinitionChains<'a> {
    context: &'a Map<String, Value>,
    lengths: FxHashMap<&'a str, usize>,
    most: usize,
}

impl<'a> DefinitionChains<'a> {
    fn first_too_long(context: &'a Map<String, Value>) -> Option<String> {
        let mut chains = Self { context, lengths: FxHashMap::default(), most: NESTING.value() };
        context.keys().find(|term| chains.length(term, 0).is_none()).cloned()
    }

    /// Returns the length of the longest chain of JSON-LD definitions that starts at `term`, where
    /// `"a": "b:x"` leads from `a` to `b`. `steps` definitions have already been followed to reach
    /// `term`. Returns `None` if `steps` plus the length exceeds the limit on nesting.
    fn length(&mut self, term: &'a str, steps: usize) -> Option<usize> {
        if term.starts_with('@') {
            return Some(0);
        }
        let Some(definition) = self.context.get(term) else {
            return Some(0);
        };
        if let Some(&known) = self.lengths.get(term) {
            return Some(known).filter(|known| steps + known <= self.most);
        }
        if steps >= self.most {
            return None;
        }
        // Record a chain length of 0 for this JSON-LD key while its real length is computed, so
        // that a circular definition does not recurse for ever. The JSON-LD parser reports such a
        // cycle later.
        self.lengths.insert(term, 0);
        let texts: Vec<&str> = match definition {
            Value::Object(parts) => parts.values().filter_map(Value::as_str).collect(),
            other => other.as_str().into_iter().collect(),
        };
        let mut longest = 0;
        for text in texts.into_iter().chain([term]) {
            for used in [text, text.split(':').next().unwrap_or(text)] {
                longest = longest.max(self.length(used, steps + 1)?);
            }
        }
        self.lengths.insert(term, longest + 1);
        Some(longest + 1)
    }
}
