//! Bounding what an XML file's entities expand to, before the parser expands them.

use crate::limits::{Exceeded, expanded_bytes};
use rustc_hash::FxHashMap;

/// Fails if the text would exceed the limit on file size once its entities were expanded.
pub fn admit(text: &str) -> Result<(), Exceeded> {
    let mut sizes = FxHashMap::<&str, usize>::default();
    for declaration in text.split("<!ENTITY").skip(1) {
        let Some((name, rest)) = declaration.split_once('"') else { continue };
        let size = expanded(rest.split('"').next().unwrap_or_default(), &sizes);
        let known = sizes.entry(name.trim().trim_start_matches('%').trim()).or_default();
        *known = size.max(*known);
    }
    if sizes.is_empty() { Ok(()) } else { expanded_bytes(text).admit(expanded(text, &sizes)) }
}

/// Estimates the length of `text` after expansion, given the expanded size of each entity.
fn expanded(text: &str, sizes: &FxHashMap<&str, usize>) -> usize {
    let references = text.split('&').skip(1).filter_map(|rest| sizes.get(rest.split_once(';')?.0));
    references.fold(text.len(), |size, &more| size.saturating_add(more))
}
