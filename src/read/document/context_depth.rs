//! Bounds the chains of definitions in a JSON-LD context, as in `"a": "b:x", "b": "c:x"`.
//!
//! The parser follows such a chain by recursion, from a term that it picks at random. A long one
//! overflows its stack in some runs and not in others, so it is refused before parsing.

use crate::limits::NESTING;
use rustc_hash::FxHashMap;
use serde_json::{Map, Value};

/// Returns a term that starts a chain of more definitions than the limit on nesting allows.
pub fn too_deep(text: &str) -> Option<String> {
    const KEY: &str = "\"@context\"";
    // A key with an escape in it cannot be found by its text, so such a file is parsed whole.
    if ["\\u004", "\\u006", "\\u007"].iter().any(|escape| text.contains(escape)) {
        return within(&serde_json::from_str(text).ok()?, false);
    }
    let mut rest = text;
    while let Some((_, after)) = rest.split_once(KEY) {
        rest = after.trim_start().trim_start_matches(':');
        let mut values = serde_json::Deserializer::from_str(rest).into_iter::<Value>();
        if let Some(term) =
            values.next().and_then(Result::ok).and_then(|context| within(&context, true))
        {
            return Some(term);
        }
        rest = &rest[values.byte_offset()..];
    }
    None
}

fn within(value: &Value, is_context: bool) -> Option<String> {
    match value {
        Value::Array(items) => items.iter().find_map(|item| within(item, is_context)),
        Value::Object(object) => {
            let own = is_context.then(|| DefinitionChains::first_too_long(object)).flatten();
            own.or_else(|| object.iter().find_map(|(key, inner)| within(inner, key == "@context")))
        }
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

    /// Returns the length of the longest chain from a term that was reached in `steps`, or `None` if
    /// the two together are over the limit.
    fn length(&mut self, term: &'a str, steps: usize) -> Option<usize> {
        let Some(definition) = self.context.get(term).filter(|_| !term.starts_with('@')) else {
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
