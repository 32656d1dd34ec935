//! Finding the IRIs that already belong to another vocabulary.

use crate::error::Result;
use crate::model::{Part, is_described};
use crate::rdf::{Description, Dictionary, Id, IdMap, well_known};
use crate::registry::RegistrySnapshot;
use crate::settings::{Settings, VocabularyName};

/// The stored graphs of a vocabulary that show which IRIs it owns.
pub const CLAIMING_PARTS: [Part; 3] = [Part::Links, Part::Versions, Part::ChangeSets];

/// Whether a vocabulary owns the IRI `subject`. `about` has the statements about that subject in
/// one of the vocabulary's graphs of links, versions or ChangeSets ([`CLAIMING_PARTS`]). A
/// vocabulary does not own an IRI that it only links to or borrows, and a group does not own those
/// of its parts.
pub fn is_claimed(
    dictionary: &Dictionary,
    settings: &Settings,
    subject: Id,
    about: Description<'_>,
) -> bool {
    if settings.kind.defines_terms() {
        return is_described(about);
    }
    let is_list = |id| dictionary.text(id) == settings.iri;
    is_list(subject)
        || about.objects(well_known::IS_VERSION_OF).any(is_list)
        || about.has(well_known::TYPE, well_known::CHANGE_SET)
}

/// The owner of each term, list and minted IRI that this command has prepared so far.
#[derive(Default)]
pub struct IriOwners {
    names: Vec<VocabularyName>,
    /// The owner of each IRI, indexed by the IRI's id. A value is the owner's position in `names`
    /// plus one, or 0 if the IRI has no owner.
    positions: Vec<u32>,
}

impl IriOwners {
    pub fn add(&mut self, owner: &VocabularyName, iris: impl IntoIterator<Item = Id>) {
        if self.names.last() != Some(owner) {
            self.names.push(owner.clone());
        }
        for iri in iris {
            self.positions.resize(self.positions.len().max(iri.index() + 1), 0);
            self.positions[iri.index()] = self.names.len() as u32;
        }
    }

    fn owner_of(&self, iri: Id) -> Option<&VocabularyName> {
        self.names.get(self.positions.get(iri.index())?.checked_sub(1)? as usize)
    }

    /// Returns each of `iris` that belongs to a vocabulary other than `own`, with that vocabulary's
    /// name.
    pub fn against(
        &self,
        snapshot: &mut RegistrySnapshot,
        own: &VocabularyName,
        iris: &[Id],
    ) -> Result<IdMap<String>> {
        let pending = iris.iter().filter_map(|&iri| Some((iri, self.owner_of(iri)?)));
        let mut taken: IdMap<String> = pending
            .filter(|&(_, owner)| owner != own)
            .map(|(iri, owner)| (iri, owner.to_string()))
            .collect();
        let published = snapshot.vocabularies().to_vec();
        for other in published.iter().filter(|other| other.name() != own.as_str()) {
            let layers = other.layers(other.newest(), &CLAIMING_PARTS);
            for &iri in iris {
                let statements = snapshot.matching(&layers, [Some(iri), None, None])?;
                if is_claimed(snapshot.dictionary(), other.settings(), iri, statements.about(iri)) {
                    taken.insert(iri, other.name().to_owned());
                }
            }
        }
        Ok(taken)
    }
}
