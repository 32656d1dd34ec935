//! Finds the links from a list's newest release to the terms of other lists.

use crate::data_files::{Mention, Mentioned, Recogniser};
use crate::date::Date;
use crate::error::Result;
use crate::model::mappings::{Mapping, is_mapping_property};
use crate::model::term_table::TermTable;
use crate::model::{Contents, Inventory, Part, Scope};
use crate::rdf::well_known::*;
use crate::rdf::{Dictionary, Id, IdMap, IdSet, OBO_IN_OWL, Triple, last_segment};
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
    /// It is in an axiom with this property, whose subject is none of the list's terms.
    InAxiom(Id),
    /// All the uses of one property count as one link, which belongs to the list.
    Property,
}

impl Link {
    fn trace(&self, dictionary: &Dictionary) -> LinkTrace {
        let Self { owner, statement, .. } = *self;
        match self.role {
            TargetRole::ValueOf(property) if statement.subject != owner => {
                LinkTrace::InExpression { owner, property, statement }
            }
            TargetRole::Subject if dictionary.is_blank(statement.object) => {
                LinkTrace::AnyMentionOf(self.target_id(), statement.predicate)
            }
            TargetRole::InAxiom(_) => {
                LinkTrace::AnyMentionOf(self.target_id(), statement.predicate)
            }
            TargetRole::ValueOf(_) | TargetRole::Subject => LinkTrace::Statement(statement),
            TargetRole::Property => LinkTrace::AnyUseOf(statement.predicate),
        }
    }

    pub fn target_id(&self) -> Id {
        self.role.target_in(self.statement)
    }
}

impl TargetRole {
    fn target_in(self, statement: Triple) -> Id {
        match self {
            Self::ValueOf(_) | Self::InAxiom(_) => statement.object,
            Self::Subject => statement.subject,
            Self::Property => statement.predicate,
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
    let mut finder = Finder {
        dictionary,
        scope: &scope,
        contents: &contents,
        inventory: scope.inventory(dictionary, &plain),
        recogniser,
        cross_reference,
        day: release.date,
        mentions: IdMap::default(),
        used_properties: IdSet::default(),
        links: Vec::new(),
        unjudged: 0,
    };
    let values = IdSet::from_iter(
        plain.iter().map(|triple| triple.object).filter(|&id| dictionary.is_blank(id)),
    );
    for (subject, about) in plain.descriptions() {
        let statements =
            about.iter().filter(|top| !matches!(top.predicate, REPLACES | ALTERNATIVE_ID));
        if finder.is_own(subject) {
            statements.for_each(|top| finder.of_own_statement(top));
        } else if dictionary.is_blank(subject) {
            let is_general_axiom =
                !values.contains(&subject) && about.object(ANNOTATED_SOURCE).is_none();
            statements
                .filter(|_| is_general_axiom)
                .for_each(|top| finder.of_axiom(scope.list, top));
        } else if !finder.inventory.is_term(subject) {
            statements.for_each(|top| finder.of_foreign_statement(top));
        }
    }
    let Finder { mut links, unjudged, .. } = finder;
    let own_day = |link: &Link| {
        let mappings = if link.role == TargetRole::Property {
            Vec::new()
        } else {
            Mapping::all_on(dictionary, &contents, link.statement)
        };
        mappings.iter().filter_map(|mapping| mapping.day).max()
    };
    let own_days = Vec::from_iter(links.iter().map(own_day));
    let traces = links.iter().map(|link| link.trace(dictionary)).collect();
    let published = link_days::first_days(snapshot, list, release, traces)?;
    for ((link, own_day), published) in links.iter_mut().zip(own_days).zip(published) {
        link.made = own_day.unwrap_or(published);
    }
    Ok((links, unjudged))
}

struct Finder<'a> {
    dictionary: &'a Dictionary,
    scope: &'a Scope<'a>,
    contents: &'a Contents<'a>,
    inventory: Inventory,
    recogniser: &'a Recogniser<'a>,
    cross_reference: Id,
    /// The day of the release, which each link has until its own is known.
    day: Date,
    /// What each id that has been looked at names in another list.
    mentions: IdMap<Option<Mention>>,
    used_properties: IdSet,
    links: Vec<Link>,
    unjudged: usize,
}

impl Finder<'_> {
    /// Whether something is the list or one of its terms in use.
    fn is_own(&self, id: Id) -> bool {
        (id == self.scope.list || self.inventory.is_term(id))
            && !self.scope.is_deprecated(self.dictionary, self.contents.graph.about(id))
    }

    /// Whether something is in the list's namespace but is not described, as is usual in a file of alignments.
    fn is_only_mentioned(&self, id: Id) -> bool {
        self.scope.covers(self.dictionary, id) && !self.inventory.is_term(id)
    }

    /// Returns a statement, and those of the expression that is its value.
    fn with_expression(&self, top: Triple) -> Vec<Triple> {
        if self.dictionary.is_blank(top.object) {
            self.contents.reach(self.dictionary, vec![top], &[]).iter().collect()
        } else {
            vec![top]
        }
    }

    fn of_own_statement(&mut self, top: Triple) {
        let dictionary = self.dictionary;
        let is_mapping = is_mapping_property(dictionary, top.predicate);
        let takes_a_text = is_mapping || top.predicate == self.cross_reference;
        for statement in self.with_expression(top) {
            if dictionary.is_iri(statement.object) || statement == top && takes_a_text {
                let is_judged =
                    self.add(top.subject, statement, TargetRole::ValueOf(top.predicate));
                let leads_out =
                    dictionary.is_iri(top.object) && !self.scope.covers(dictionary, top.object);
                self.unjudged += usize::from(is_mapping && leads_out && !is_judged);
            }
        }
        if self.used_properties.insert(top.predicate) {
            self.add(self.scope.list, top, TargetRole::Property);
        }
    }

    /// Looks at a statement about something that is no term of the list. It links only if its value has one.
    fn of_foreign_statement(&mut self, top: Triple) {
        let own = self
            .with_expression(top)
            .into_iter()
            .map(|statement| statement.object)
            .filter(|&id| self.is_own(id) || self.is_only_mentioned(id));
        if let Some(owner) = own.min_by_key(|&id| self.dictionary.key(id)) {
            self.add(owner, top, TargetRole::Subject);
            self.of_axiom(owner, top);
        }
    }

    fn of_axiom(&mut self, owner: Id, top: Triple) {
        for statement in self.with_expression(top) {
            if self.dictionary.is_iri(statement.object) {
                self.add(owner, statement, TargetRole::InAxiom(top.predicate));
            }
        }
    }

    /// Adds a link if its target is a name in another list, and returns whether it is.
    fn add(&mut self, owner: Id, statement: Triple, role: TargetRole) -> bool {
        let Self { dictionary, recogniser, scope, .. } = *self;
        let id = role.target_in(statement);
        let mention = self.mentions.entry(id).or_insert_with(|| {
            let text = dictionary.text(id);
            let mention = if dictionary.is_iri(id) {
                recogniser.iri(text).or_else(|| term_under_a_wrong_path(recogniser.table, text))
            } else {
                recogniser.identifier(text.trim())
            };
            mention.filter(|mention| {
                recogniser.table.lists[mention.list].name != scope.settings.name.as_str()
            })
        });
        self.links.extend(mention.clone().map(|target| Link {
            owner,
            statement,
            role,
            target,
            made: self.day,
        }));
        mention.is_some()
    }
}

/// Recognises as unknown an IRI that would be a term's, but for a final slash or a path before the name.
fn term_under_a_wrong_path(table: &TermTable, iri: &str) -> Option<Mention> {
    table.lists.iter().enumerate().find_map(|(position, list)| {
        let path = list.namespace.name_of(iri).filter(|_| list.is_complete)?;
        table.find(&list.namespace.term(last_segment(path.trim_end_matches('/'))))?;
        Some(Mention::bare(position, Mentioned::Unknown(path.to_owned())))
    })
}
