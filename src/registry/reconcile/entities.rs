//! The terms that one reconciliation service can match, with all the labels, synonyms and
//! identifiers by which they can be found.

use super::messages::Named;
use super::spelling::{PairIndex, Spelling};
use crate::date::Date;
use crate::error::Result;
use crate::language::{Fit, fit};
use crate::model::Part;
use crate::model::term_table::Standing;
use crate::rdf::{Iri, Namespace, headings, last_segment, well_known};
use crate::registry::browse::hierarchy;
use crate::registry::lookup::term_table::TermsOnDay;
use crate::registry::search::{self, Field, IndexedTerm, identifiers};
use crate::registry::{RegistrySnapshot, Vocabulary};
use crate::sorting::SharedSort;
use rustc_hash::FxHashMap;
use std::sync::Arc;

/// The terms that texts can be reconciled with: those of one vocabulary or of the whole registry,
/// as they were on one day.
#[derive(Default)]
pub struct Entities {
    pub(super) day: Option<Date>,
    pub(super) all: Vec<Entity>,
    pub(super) by_iri: FxHashMap<Iri, usize>,
    /// The labels, the synonyms and the names of all terms. The spelling index `pairs` refers to
    /// them by their positions here.
    pub(super) names: Vec<EntityName>,
    pub(super) pairs: PairIndex,
    /// The texts that are codes and not words, such as a notation or a name like `GO_0008150`. They
    /// must match exactly, apart from case and accents, so they are keyed in lower case and without
    /// accents.
    pub(super) codes: FxHashMap<String, Vec<EntityName>>,
    /// Each namespace, with the texts that can stand for it at the start of a term's identifier,
    /// such as `herb:` in `herb:Loan`.
    pub(super) starts: Vec<(Namespace, Vec<String>)>,
    /// The classes of the terms, the commonest first.
    pub types: Vec<Named>,
}

/// One term, which the Reconciliation Service API calls an entity.
pub struct Entity {
    pub iri: Iri,
    /// The term's labels, definitions and other texts. This is `None` if the entity is only the
    /// former id of a term that was merged into another, or is a successor in another vocabulary.
    pub term: Option<IndexedTerm>,
    /// The name to show if the entity has no label.
    fallback_name: String,
    pub types: Vec<Iri>,
    pub is_deprecated: bool,
    /// The positions in [`Entities::all`] of the terms that finally replace this one, after
    /// following each chain of successors to its end.
    pub successors: Vec<usize>,
    /// The positions of the terms directly above this one.
    pub parents: Vec<usize>,
}

/// One of the texts by which an entity can be found.
pub struct EntityName {
    pub entity: usize,
    pub field: Field,
    pub language: Option<String>,
    pub spelling: Spelling,
}

impl Entity {
    pub fn text(&self, field: Field, languages: &[&str]) -> Option<String> {
        self.term.as_ref()?.best(field, languages).map(|text| text.words())
    }

    pub fn name(&self, languages: &[&str]) -> String {
        self.text(Field::Label, languages).unwrap_or_else(|| self.fallback_name.clone())
    }

    /// Returns the language of `name`, which is one of this term's labels or synonyms. Returns
    /// `None` unless it differs from the language of the label that is shown to a user who prefers
    /// `languages`.
    pub fn other_language<'n>(&self, name: &'n EntityName, languages: &[&str]) -> Option<&'n str> {
        let shown = self.term.as_ref()?.best(Field::Label, languages)?.language.as_deref()?;
        name.language.as_deref().filter(|own| fit(shown, own) == Fit::OtherLanguage)
    }
}

pub fn type_named(iri: &Iri) -> Named {
    let name = headings::in_words(last_segment(iri));
    Named { id: iri.to_string(), name, description: None }
}

impl Entities {
    /// Reads the terms that some `lists` had on a `day`, or have now if no day is given. Each list
    /// must have a release on or before that day.
    pub(super) fn read(
        snapshot: &mut RegistrySnapshot,
        mut lists: Vec<Arc<Vocabulary>>,
        day: Option<Date>,
    ) -> Result<Self> {
        let mut entities = Self { day, ..Self::default() };
        // A term's own list describes it better than a list that borrows it. The first description
        // of a term is the one that is kept, so the borrowing lists come last.
        lists.shared_sort_by_key(|list| list.settings().kind.borrows());
        for list in &lists {
            entities.add_list(snapshot, list)?;
        }
        let terms = TermsOnDay::read(snapshot, day)?;
        for (term, known) in
            terms.table.terms().filter(|(_, known)| known.standing != Standing::InUse)
        {
            let is_listed =
                lists.iter().any(|list| list.name() == terms.table.lists[known.list].name);
            if !is_listed && !entities.by_iri.contains_key(&known.iri) {
                continue;
            }
            let old = entities.position(&known.iri, terms.table.name(term));
            entities.all[old].is_deprecated = true;
            for successor in terms.table.last_successors(term) {
                let name = if entities.by_iri.contains_key(successor) {
                    None
                } else {
                    terms.label(snapshot, successor)?
                };
                let new = entities.position(successor, name.as_deref().unwrap_or(successor));
                entities.all[old].successors.push(new);
            }
        }
        let mut counts = FxHashMap::<&Iri, usize>::default();
        for class in entities.all.iter().flat_map(|entity| &entity.types) {
            *counts.entry(class).or_default() += 1;
        }
        let mut counts = Vec::from_iter(counts);
        counts.shared_sort_by_key(|&(class, count)| (std::cmp::Reverse(count), class));
        entities.types = counts.into_iter().map(|(class, _)| type_named(class)).collect();
        Ok(entities)
    }

    /// Returns the position in `self.all` of the entity with this IRI. If there is none yet, one is
    /// added, with `name` as the name to show if it has no label.
    fn position(&mut self, iri: &Iri, name: &str) -> usize {
        *self.by_iri.entry(iri.clone()).or_insert_with(|| {
            self.all.push(Entity {
                iri: iri.clone(),
                term: None,
                fallback_name: name.to_owned(),
                types: Vec::new(),
                is_deprecated: false,
                successors: Vec::new(),
                parents: Vec::new(),
            });
            self.all.len() - 1
        })
    }

    fn add_list(&mut self, snapshot: &mut RegistrySnapshot, list: &Arc<Vocabulary>) -> Result<()> {
        let namespace = &list.settings().namespace;
        let first_new = self.all.len();
        self.starts.push((namespace.clone(), identifiers::starts(list, &snapshot.prefixes())));
        for term in search::read_terms(snapshot, list, self.day)? {
            let entity = self.position(&namespace.term(&term.name), &term.name);
            for text in term.texts.iter().filter(|text| text.field != Field::Definition) {
                let name = EntityName {
                    entity,
                    field: text.field,
                    language: text.language.clone(),
                    spelling: Spelling::of(&text.text),
                };
                let is_a_number =
                    text.field == Field::Name && text.text.ends_with(|c: char| c.is_ascii_digit());
                if text.field == Field::Notation || is_a_number || !name.spelling.has_letters() {
                    self.codes.entry(name.spelling.folded.clone()).or_default().push(name);
                } else {
                    self.pairs.add(&name.spelling);
                    self.names.push(name);
                }
            }
            self.all[entity].is_deprecated |= term.is_deprecated;
            self.all[entity].term.get_or_insert(term);
        }
        let plain = list.layers(list.at(self.day)?, &[Part::Plain]);
        let typed = snapshot.matching(&plain, [None, Some(well_known::TYPE), None])?;
        let dictionary = snapshot.dictionary();
        for triple in typed.iter() {
            if dictionary.is_iri(triple.subject)
                && dictionary.is_iri(triple.object)
                && let Some(&entity) = self.by_iri.get(&dictionary.iri(triple.subject))
                && entity >= first_new
            {
                self.all[entity].types.push(dictionary.iri(triple.object));
            }
        }
        for property in hierarchy::LINKS {
            let links = snapshot.matching(&plain, [None, Some(property), None])?;
            let dictionary = snapshot.dictionary();
            for (parent, child) in links.iter().filter_map(hierarchy::parent_and_child) {
                let position = |id| {
                    dictionary.is_iri(id).then(|| self.by_iri.get(&dictionary.iri(id)).copied())?
                };
                if let (Some(parent), Some(child)) = (position(parent), position(child))
                    && !self.all[child].parents.contains(&parent)
                {
                    self.all[child].parents.push(parent);
                }
            }
        }
        Ok(())
    }

    /// Finds the term that an IRI, a CURIE or an OBO id such as `GO:0008150` stands for, and
    /// returns its position in `self.all`.
    pub(super) fn identified_by(&self, text: &str) -> Option<usize> {
        let iris = self.starts.iter().flat_map(|(namespace, starts)| {
            identifiers::names(text, starts).into_iter().map(|name| namespace.term(&name))
        });
        text.parse().into_iter().chain(iris).find_map(|iri| self.by_iri.get(&iri).copied())
    }
}
