//! What the rules about labels and definitions need to know of all of a vocabulary's terms. It is
//! worked out once for each release, so that the trial of a small change need not read them all.

use crate::check::{self, Rule};
use crate::error::Result;
use crate::model::Part;
use crate::model::labels::{TextKind, Texts};
use crate::rdf::{Dictionary, Id};
use crate::registry::core::cache::Cached;
use crate::registry::{Cache, RegistrySnapshot, Vocabulary};
use rustc_hash::FxBuildHasher;
use std::hash::BuildHasher;
use std::sync::Arc;

const KEPT_INDEXES: usize = 16;

pub struct LabelIndex {
    /// The hash of each label with the IRI of its term, in order of hash.
    labels: Vec<(u64, Box<str>)>,
    /// The rules that most terms fall foul of, and that therefore report all of them as one.
    pub habits: Vec<Rule>,
}

impl Cached for LabelIndex {
    /// An index is cached under the name of its vocabulary.
    type Key = String;

    fn new_cache() -> Cache<Self::Key, Arc<Self>> {
        Cache::of_entries(KEPT_INDEXES)
    }
}

impl LabelIndex {
    /// Returns the index of a vocabulary's newest release.
    pub fn of(snapshot: &mut RegistrySnapshot, vocabulary: &Vocabulary) -> Result<Arc<Self>> {
        let indexes = snapshot.cache::<Self>();
        indexes.get_or_make(&vocabulary.name().to_owned(), || {
            Self::make(snapshot, vocabulary).map(Arc::new)
        })
    }

    fn make(snapshot: &mut RegistrySnapshot, vocabulary: &Vocabulary) -> Result<Self> {
        let plain = &snapshot.load_part(vocabulary, Some(vocabulary.newest()), Part::Plain)?;
        let scope = vocabulary.newest().scope(snapshot.dictionary_mut());
        let dictionary = snapshot.dictionary();
        let texts = Texts::new(dictionary, scope.settings, plain, TextKind::Label);
        let mut labels = Vec::new();
        for term in scope.inventory(dictionary, plain).terms {
            let entry = |label| (hash_of(dictionary, label), dictionary.text(term).into());
            labels.extend(texts.among(plain.about(term)).map(entry));
        }
        labels.sort_unstable();
        Ok(Self { labels, habits: check::habits_of_wording(dictionary, &scope, plain) })
    }

    /// Returns the IRIs of the terms that have a label, however it is spaced, and rarely of others.
    pub fn terms_with(
        &self,
        dictionary: &Dictionary,
        label: Id,
    ) -> impl Iterator<Item = &str> + use<'_> {
        let hash = hash_of(dictionary, label);
        let rest = &self.labels[self.labels.partition_point(|&(other, _)| other < hash)..];
        rest.iter().take_while(move |&&(other, _)| other == hash).map(|(_, iri)| &**iri)
    }
}

fn hash_of(dictionary: &Dictionary, label: Id) -> u64 {
    let words = Vec::from_iter(dictionary.text(label).split_whitespace());
    FxBuildHasher.hash_one((dictionary.language(label), words))
}
