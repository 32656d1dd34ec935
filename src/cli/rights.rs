//! The wording that `token` and `user` share.

use super::error::Result;
use super::tell;
use crate::registry::{Registry, TokenRole};

/// Notes each of some vocabularies that the registry lacks, since its name may be mistyped.
pub fn note_unknown(registry: &Registry, vocabularies: &[String]) -> Result<()> {
    let published = registry.read()?;
    for name in vocabularies.iter().filter(|name| published.find_vocabulary(name).is_none()) {
        tell(format_args!("Note: the registry has no vocabulary named {name} yet."));
    }
    Ok(())
}

/// Describes some rights, as in "may propose in herb".
pub fn in_words(role: TokenRole, vocabularies: &[String]) -> String {
    if vocabularies.is_empty() {
        return format!("may {}", role.name());
    }
    format!("may {} in {}", role.name(), vocabularies.join(", "))
}
