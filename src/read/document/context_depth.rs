//! Bounds the chains of definitions in a JSON-LD context, as in `"a": "b:x", "b": "c:x"`.
//!
//! The parser follows such a chain by recursion, starting from a term that it picks at random. A
//! long chain therefore overflows the parser's stack in some runs and not in others, so it is
//! refused before parsing.

use crate::limits::NESTING;
use rustc_hash::FxHashMap;
use serde_json::{Map, Value};

/// Returns a term that starts a chain of more definitions than the limit on nesting allows.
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

/// Looks for the start of a chain that is too long in the value of an `@context` key, and then in
/// the contexts that are nested in that value.
fn in_context(context: &Value) -> Option<String> {
    match context {
        Value::Array(contexts) => contexts.iter().find_map(in_context),
        Value::Object(definitions) => {
            DefinitionChains::first_too_long(definitions).or_else(|| in_nested_contexts(context))
        }
        _ => None,
    }
}

/// Looks for the start of a chain that is too long under every `@context` key inside a value.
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

    /// Returns the length of the longest chain of definitions that starts at `term`. `steps`
    /// definitions have already been followed to reach the term. Returns `None` if the two numbers
    /// together exceed the limit.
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
        // A chain that comes back to this term ends there. The parser reports the cycle.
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
