//! Finds the links from a list's newest release to the terms of other lists.

use crate::data_files::{Mention, Recogniser};
use crate::date::Date;
use crate::error::Result;
use crate::model::mappings::{Mapping, is_mapping_property};
use crate::model::{Contents, Part};
use crate::rdf::well_known::*;
use crate::rdf::{Dictionary, Id, IdMap, IdSet, OBO_IN_OWL, Triple};
use crate::registry::lookup::link_days::{self, LinkTrace};
use crate::registry::{RegistrySnapshot, Vocabulary};

pub struct Link {
    /// The term or the list that the link belongs to.
    pub owner: Id,
    /// The statement that names the target. In an OWL expression, its subject is a blank node.
    pub statement: Triple,
    pub role: TargetRole,
    pub target: Mention,
    pub made: Date,
}

/// Where in its statement a link has the target.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum TargetRole {
    /// It is the value, or is in the expression that is the value, of this property of the owner.
    ValueOf(Id),
    Subject,
    /// All the uses of one property count as one link, which belongs to the list.
    Property,
}

impl Link {
    fn trace(&self) -> LinkTrace {
        let Self { owner, statement, .. } = *self;
        match self.role {
            TargetRole::ValueOf(property) if statement.subject != owner => {
                LinkTrace::InExpression { owner, property, statement }
            }
            TargetRole::ValueOf(_) | TargetRole::Subject => LinkTrace::Statement(statement),
            TargetRole::Property => LinkTrace::AnyUseOf(statement.predicate),
        }
    }

    pub fn target_id(&self) -> Id {
        match self.role {
            TargetRole::ValueOf(_) => self.statement.object,
            TargetRole::Subject => self.statement.subject,
            TargetRole::Property => self.statement.predicate,
        }
    }
}

/// Returns the links, and how many mappings lead to no list that the `recogniser` knows.
pub fn links_of(
    snapshot: &mut RegistrySnapshot,
    list: &Vocabulary,
    recogniser: &Recogniser<'_>,
) -> Result<(Vec<Link>, usize)> {
    let release = list.newest();
    let plain = snapshot.load_part(list, Some(release), Part::Plain)?;
    let scope = release.scope(snapshot.dictionary_mut());
    let cross_reference = snapshot.dictionary_mut().intern_iri(&format!("{OBO_IN_OWL}hasDbXref"));
    let dictionary = snapshot.dictionary();
    let contents = Contents::of(dictionary, &plain);
    let inventory = scope.inventory(dictionary, &plain);
    let is_own = |id| {
        (id == scope.list || inventory.is_term(id))
            && !scope.is_deprecated(dictionary, plain.about(id))
    };

    let mut mentions = IdMap::default();
    let mut mention = |id| {
        mentions
            .entry(id)
            .or_insert_with(|| mention_in(dictionary, recogniser, id, list.name()))
            .clone()
    };
    let mut links = Vec::new();
    let mut used_properties = IdSet::default();
    let mut unjudged = 0;
    let mut add = |owner, statement, role, target| {
        links.push(Link { owner, statement, role, target, made: release.date })
    };
    for top in plain.iter().filter(|top| {
        dictionary.is_iri(top.subject) && !matches!(top.predicate, REPLACES | ALTERNATIVE_ID)
    }) {
        let is_mapping = is_mapping_property(dictionary, top.predicate);
        if is_own(top.subject) {
            let statements = if dictionary.is_blank(top.object) {
                Vec::from_iter(contents.reach(dictionary, vec![top], &[]).iter())
            } else {
                vec![top]
            };
            // A text is a link only as a mapping or a cross-reference.
            let may_link = |statement: &Triple| {
                dictionary.is_iri(statement.object)
                    || *statement == top && (is_mapping || top.predicate == cross_reference)
            };
            for statement in statements.into_iter().filter(may_link) {
                match mention(statement.object) {
                    Some(target) => {
                        add(top.subject, statement, TargetRole::ValueOf(top.predicate), target)
                    }
                    None => {
                        unjudged += usize::from(
                            is_mapping
                                && dictionary.is_iri(top.object)
                                && !scope.covers(dictionary, top.object),
                        )
                    }
                }
            }
            if used_properties.insert(top.predicate)
                && let Some(target) = mention(top.predicate)
            {
                add(scope.list, top, TargetRole::Property, target);
            }
        } else if is_own(top.object)
            && !inventory.is_term(top.subject)
            && let Some(target) = mention(top.subject)
        {
            add(top.object, top, TargetRole::Subject, target);
        }
    }
    let own_day = |link: &Link| {
        let mappings = if link.role == TargetRole::Property {
            Vec::new()
        } else {
            Mapping::all_on(dictionary, &contents, link.statement)
        };
        mappings.iter().filter_map(|mapping| mapping.day).max()
    };
    let own_days = Vec::from_iter(links.iter().map(own_day));
    let published =
        link_days::first_days(snapshot, list, release, links.iter().map(Link::trace).collect())?;
    for ((link, own_day), published) in links.iter_mut().zip(own_days).zip(published) {
        link.made = own_day.unwrap_or(published);
    }
    Ok((links, unjudged))
}

/// Recognises an IRI or a text as a name in another list than the `own` one.
fn mention_in(
    dictionary: &Dictionary,
    recogniser: &Recogniser<'_>,
    id: Id,
    own: &str,
) -> Option<Mention> {
    let text = dictionary.text(id);
    let mention = if dictionary.is_iri(id) {
        recogniser.iri(text)
    } else {
        recogniser.identifier(text.trim())
    }?;
    (recogniser.table.lists[mention.list].name != own).then_some(mention)
}
