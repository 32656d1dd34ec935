//! Dividing a publisher's whole history among the lists and groups that it describes.
//!
//! `discover` finds the lists and what each holds. `kinds` decides which lists define their terms
//! and which borrow them. `names` chooses a name for each list, `shares` assigns each statement to
//! a list, and `conventions` infers the other settings.

mod conventions;
mod discover;
mod kinds;
mod names;
mod shares;

use crate::rdf::{Dictionary, Graph, Id, IdMap, Iri, Prefixes};
use crate::settings::{Settings, VocabularyName};
use crate::sorting::SharedSort;
use discover::FoundLists;

/// The files of one import, and the lists that the registry already has. A *family* is a set of
/// lists and groups that are published together.
pub struct Family<'a> {
    /// The statements of each file.
    pub files: &'a [Graph],
    pub prefixes: &'a Prefixes,
    /// The name of each published list, by its IRI. A group may have such a list as a part.
    pub published: &'a IdMap<VocabularyName>,
}

/// One list or group, with its inferred settings and the statements that belong to it.
pub struct Share {
    pub settings: Settings,
    pub graph: Graph,
    /// The lists that a group's earlier versions hold, and that are no longer among its parts.
    pub former_parts: Vec<VocabularyName>,
}

/// The result of [`Family::divide`].
pub struct Division {
    pub shares: Vec<Share>,
    /// The statements that belong to no list.
    pub rest: Graph,
    /// The files that were assigned to a borrowing list because they describe exactly the terms
    /// that it borrows, although their `dcterms:isPartOf` statements name another list. Each pair
    /// has the position of the file, and the name of the borrowing list.
    pub files_of_borrowers: Vec<(usize, VocabularyName)>,
}

/// The error for an import whose files refer to a group's part or a list's terms, but do not
/// describe them.
#[derive(Debug, thiserror::Error)]
pub enum Undescribed {
    #[error(
        "the group <{group}> has the part <{part}>, which the files do not describe and the registry does not have"
    )]
    Part { group: Iri, part: Iri },
    #[error("the files describe the list <{list}>, but none of its own terms, such as <{term}>")]
    Terms { list: Iri, term: Iri },
}

/// Counts the lists and groups that a graph describes.
pub fn count_lists(dictionary: &Dictionary, graph: &Graph) -> usize {
    FoundLists::of(dictionary, graph, &IdMap::default()).lists.len()
}

impl Family<'_> {
    pub fn divide(&self, dictionary: &mut Dictionary) -> Result<Division, Undescribed> {
        let all: &Graph = &self.files.iter().flat_map(Graph::iter).collect();
        let found = &FoundLists::of(dictionary, all, self.published);
        let kinds = kinds::decide(dictionary, all, found);
        let names = names::choose(dictionary, all, found, &kinds, self);
        let name_of = |iri: &Id| {
            found.position(*iri).map(|at| &names[at]).or(self.published.get(iri)).cloned()
        };

        let divided = shares::divide(dictionary, self.files, found, &kinds);
        let mut shares = Vec::new();
        let mut rest = divided.rest;
        for (at, statements) in divided.shares.into_iter().enumerate() {
            let list = &found.lists[at];
            if let Some(part) =
                list.undescribed_part(dictionary, all, |part| name_of(&part).is_some())
            {
                return Err(Undescribed::Part {
                    group: dictionary.iri(list.iri),
                    part: dictionary.iri(part),
                });
            }
            let sorted_names = |lists: &mut dyn Iterator<Item = &Id>| {
                if !list.is_group {
                    return Vec::new();
                }
                let mut names: Vec<VocabularyName> = lists.filter_map(name_of).collect();
                names.shared_sort_by(|a, b| a.as_str().cmp(b.as_str()));
                names
            };
            let parts = sorted_names(&mut list.members.iter());
            let former_parts = sorted_names(&mut list.ever_held.difference(&list.members));
            let mut settings = kinds[at].settings(&names, at, dictionary.iri(list.iri), parts);
            // If the import lacks the files that describe a list's own terms, the list is wrongly
            // taken to borrow those terms. Whether a list borrows can never be changed later, so
            // refuse the import in that case.
            let is_own =
                settings.kind.borrows() && settings.namespace.starts_with(settings.iri.as_str());
            if is_own && let Some(term) = list.first_term_if_none_is_described(dictionary, all) {
                return Err(Undescribed::Terms { list: settings.iri, term: dictionary.iri(term) });
            }
            let (graph, strays) = conventions::infer(dictionary, &mut settings, statements);
            rest.extend(strays);
            shares.push(Share { settings, graph, former_parts });
        }
        let files_of_borrowers = divided
            .files_of_borrowers
            .into_iter()
            .map(|(file, list)| (file, names[list].clone()))
            .collect();
        Ok(Division { shares, rest: rest.into(), files_of_borrowers })
    }
}
