//! The footprint of a vocabulary's shapes, which is kept so that no edit has to read them again.

use crate::error::Result;
use crate::rdf::Dictionary;
use crate::registry::core::cache::Cached;
use crate::registry::{Cache, RegistrySnapshot, Vocabulary};
use crate::shacl::Footprint;
use std::sync::Arc;

const KEPT_FOOTPRINTS: usize = 256;

struct KeptFootprint {
    dictionary: Dictionary,
    footprint: Option<Footprint>,
}

impl Cached for KeptFootprint {
    /// A footprint is cached under the name of its vocabulary.
    type Key = String;

    fn new_cache() -> Cache<Self::Key, Arc<Self>> {
        Cache::of_entries(KEPT_FOOTPRINTS)
    }
}

/// Returns the footprint of the newest release's shapes in the snapshot's ids, if [they have one](Footprint::of).
pub fn of(snapshot: &mut RegistrySnapshot, vocabulary: &Vocabulary) -> Result<Option<Footprint>> {
    let kept = snapshot.cache::<KeptFootprint>().get_or_make(
        &vocabulary.name().to_owned(),
        || -> Result<_> {
            let mut dictionary = Dictionary::default();
            let footprint = Footprint::of(&vocabulary.settings().shapes_files(), &mut dictionary);
            Ok(Arc::new(KeptFootprint { dictionary, footprint }))
        },
    )?;
    let dictionary = snapshot.dictionary_mut();
    Ok(kept
        .footprint
        .as_ref()
        .map(|footprint| footprint.renamed(|id| dictionary.intern_key(kept.dictionary.key(id)))))
}
