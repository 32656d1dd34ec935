//! The lists that one command works with, and how they depend on each other: a borrower on its
//! lender, and a group on its parts.

pub mod dependents;
pub mod foreign_successors;
pub mod order;

use super::sources::VocabularySource;
use super::staging::Staging;
use crate::date::Date;
use crate::error::{InvalidRequest, Result};
use crate::rdf::well_known::HAS_PART;
use crate::rdf::{Graph, Triple};
use crate::registry::{RegistrySnapshot, Vocabulary};
use crate::settings::{Settings, VocabularyName};
use crate::text::nearest;

/// A vocabulary with the releases that a command has prepared for it. `source` is `None` if the
/// command has no files for the vocabulary.
pub struct PreparedList<'a> {
    pub source: Option<&'a VocabularySource>,
    pub staging: Staging,
}

/// The lists that a command has prepared, and the published ones that it has needed to look at.
#[derive(Default)]
pub struct Lists<'a> {
    pub prepared: Vec<PreparedList<'a>>,
}

impl<'a> Lists<'a> {
    pub fn add(&mut self, source: Option<&'a VocabularySource>, staging: Staging) {
        self.prepared.push(PreparedList { source, staging });
    }

    /// Returns the position of a list in [`Self::prepared`]. A published list that is not there yet
    /// is added first. Returns `None` if there is no list of this name.
    pub fn position(
        &mut self,
        snapshot: &RegistrySnapshot,
        name: &VocabularyName,
    ) -> Option<usize> {
        let known = self.prepared.iter().rposition(|list| list.staging.settings().name == *name);
        if known.is_some() {
            return known;
        }
        let published = snapshot.find_vocabulary(name.as_str())?;
        self.add(None, Staging::of_published(published));
        Some(self.prepared.len() - 1)
    }

    /// Whether this command has prepared a new release of the list with this name.
    pub fn has_news_of(&self, name: &VocabularyName) -> bool {
        self.prepared
            .iter()
            .any(|list| list.staging.settings().name == *name && list.staging.has_news())
    }

    /// Returns a list that `settings` name as the lender or as a part. Fails if there is no such
    /// list. For a lender, it also fails if that list defines no terms or has another namespace.
    pub fn named_by(
        &mut self,
        snapshot: &RegistrySnapshot,
        settings: &Settings,
        name: &VocabularyName,
    ) -> Result<&Staging> {
        let vocabulary = settings.name.clone();
        let named = name.clone();
        let Some(position) = self.position(snapshot, name).filter(|_| *name != settings.name)
        else {
            let prepared = self.prepared.iter().map(|list| list.staging.settings().name.as_str());
            let others = snapshot.vocabularies().iter().map(|other| other.name()).chain(prepared);
            let near = nearest(name.as_str(), others.filter(|&other| other != vocabulary.as_str()))
                .first()
                .map(|&near| near.to_owned());
            let error = if settings.kind.is_group() {
                InvalidRequest::UnknownPart { group: vocabulary, part: named, near }
            } else {
                InvalidRequest::UnknownLender { vocabulary, lender: named, near }
            };
            return Err(error.into());
        };
        let list = &self.prepared[position].staging;
        let Settings { kind, namespace, .. } = list.settings();
        if settings.kind.borrows() && !kind.defines_terms() {
            return Err(InvalidRequest::LenderWithoutTerms {
                vocabulary,
                lender: named,
                kind: kind.in_words(),
            }
            .into());
        }
        if settings.kind.borrows() && *namespace != settings.namespace {
            return Err(InvalidRequest::NotTheLendersNamespace {
                vocabulary,
                lender: named,
                namespace: namespace.clone(),
            }
            .into());
        }
        Ok(list)
    }

    /// Returns a small graph of [the versions of a list's lender or parts](crate::model::members)
    /// as of a day, or as of now if no day is given. `former` names the parts that a group no
    /// longer has, but that its past versions hold.
    pub fn neighbours(
        &mut self,
        snapshot: &mut RegistrySnapshot,
        settings: &Settings,
        former: &[VocabularyName],
        day: Option<Date>,
    ) -> Result<Graph> {
        if let Some(lender) = settings.kind.lender() {
            return self.named_by(snapshot, settings, lender)?.outline_as_lender(snapshot, day);
        }
        let mut statements = Vec::new();
        for name in settings.kind.parts().iter().chain(former) {
            let part = self.named_by(snapshot, settings, name)?;
            let dictionary = snapshot.dictionary_mut();
            statements.extend(part.outline_as_part(dictionary, day).iter());
            let has_begun =
                part.releases().any(|release| day.is_none_or(|day| release.date <= day));
            if has_begun && settings.kind.parts().contains(name) {
                let [group, part] =
                    [settings, part.settings()].map(|list| dictionary.intern_iri(&list.iri));
                statements.push(Triple::new(group, HAS_PART, part));
            }
        }
        Ok(statements.into())
    }
}

/// Returns a small graph of the versions that a published list's lender or parts have now.
pub fn neighbours_of_published(
    snapshot: &mut RegistrySnapshot,
    vocabulary: &Vocabulary,
) -> Result<Graph> {
    let former = former_parts(
        vocabulary.settings(),
        vocabulary.releases.iter().map(|release| &release.details.settings),
    );
    Lists::default().neighbours(snapshot, vocabulary.settings(), &former, None)
}

/// Returns the former parts of a group: those that are named in any of its `earlier` settings, but
/// not in its `present` settings.
pub fn former_parts<'a>(
    present: &Settings,
    earlier: impl Iterator<Item = &'a Settings>,
) -> Vec<VocabularyName> {
    let mut former = Vec::new();
    for part in earlier.flat_map(|settings| settings.kind.parts()) {
        if !present.kind.parts().contains(part) && !former.contains(part) {
            former.push(part.clone());
        }
    }
    former
}
