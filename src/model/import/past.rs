//! Reconstructs the earlier states of an imported history, as far as its versions record them.

use super::{AdoptedHistory, date_of};
use crate::date::Date;
use crate::limits::Exceeded;
use crate::model::history::Version;
use crate::model::{Chains, Contents, History, Role, Scope, Status, is_replacement_link};
use crate::rdf::well_known::*;
use crate::rdf::{Dictionary, Graph, Id, IdMap, Triple, blank};
use std::collections::BTreeSet;

/// Reconstructs the state of an imported history on each day on which it changed.
///
/// An import lists those days with [`Self::days`] and gets the state on each from [`Self::on`], so
/// that it can store each day as a release.
pub struct PastStates<'a> {
    pub(super) scope: &'a Scope<'a>,
    pub(super) adopted: &'a AdoptedHistory,
    pub(super) neighbours: &'a Graph,
    pub(super) chains: Chains,
    pub(super) versions: Contents<'a>,
    pub(super) plain: Contents<'a>,
    /// The terms that have versions in this history. Borrowed terms have none.
    terms: &'a [Id],
    /// The day on which each version was issued.
    issued: IdMap<Date>,
    /// The day from which each version was deprecated, if it ever was and the day is known.
    retired: IdMap<Date>,
}

impl<'a> PastStates<'a> {
    pub fn of(
        dictionary: &Dictionary,
        scope: &'a Scope<'a>,
        adopted: &'a AdoptedHistory,
        neighbours: &'a Graph,
    ) -> Self {
        let history = &adopted.history;
        let chains = Chains::read(dictionary, &history.versions);
        let terms =
            if scope.settings.kind.defines_terms() { &adopted.inventory.terms[..] } else { &[] };
        let owners = terms.iter().chain([&scope.list]);
        let issued = owners
            .flat_map(|&owner| chains.of(owner))
            .map(|version| (version.iri, version.date))
            .collect();
        let versions = Contents::of(dictionary, &history.versions);
        let plain = Contents::of(dictionary, &history.plain);
        let mut past = Self {
            scope,
            adopted,
            neighbours,
            terms,
            chains,
            versions,
            plain,
            issued,
            retired: IdMap::default(),
        };
        past.retired = past.find_retirements(dictionary);
        past
    }

    /// Works out the day on which each deprecated term version was deprecated.
    ///
    /// Many publishers give that day as the term's `dcterms:modified`. Failing that, it is the date
    /// of the list version that first stopped including the term version.
    fn find_retirements(&self, dictionary: &Dictionary) -> IdMap<Date> {
        let history = &self.adopted.history;
        let lists = self.chains.of(self.scope.list);
        let mut last_held = IdMap::default();
        for list in lists {
            for member in history.versions.about(list.iri).objects(HAS_PART) {
                last_held.insert(member, list.date);
            }
        }
        let mut retired = IdMap::default();
        for &term in self.terms {
            let is_deprecated = self.scope.is_deprecated(dictionary, history.plain.about(term));
            let chain = self.chains.of(term);
            for (at, version) in chain.iter().enumerate() {
                let held = last_held.get(&version.iri);
                let dropped = lists
                    .iter()
                    .map(|list| list.date)
                    .find(|date| *date >= version.date && Some(date) > held);
                let stated = date_of(dictionary, &history.links, term, MODIFIED)
                    .filter(|&date| date > version.date);
                let day = match chain.get(at + 1) {
                    None if is_deprecated => stated.or(dropped),
                    // This is not the term's newest version. If a list version left it out before
                    // the term's next version was issued, the term was deprecated in between. The
                    // exception is a version that no list version ever included, of a term that is
                    // in use today: that omission is more likely the publisher's mistake.
                    Some(_) if held.is_some() || is_deprecated => dropped,
                    _ => None,
                };
                if let Some(day) = day
                    && chain.get(at + 1).is_none_or(|next| day < next.date)
                {
                    retired.insert(version.iri, day);
                }
            }
        }
        retired
    }

    /// Returns the days on which a version was issued or a term was deprecated.
    pub fn days(&self) -> BTreeSet<Date> {
        self.issued.values().chain(self.retired.values()).copied().collect()
    }

    /// Returns the list version that was issued on exactly this day, if there is one.
    pub fn list_version(&self, day: Date) -> Option<Id> {
        self.chains.of(self.scope.list).iter().rfind(|list| list.date == day).map(|list| list.iri)
    }

    /// Whether `part`, a list that belongs to the group today, already belonged to it on `day`. It
    /// is taken to have joined with the first version of the group that includes it. If no version
    /// includes it, it is taken to have always belonged.
    pub fn had_present_part(&self, part: Id, day: Date) -> bool {
        let versions = self.chains.of(self.scope.list);
        let first = versions.iter().find(|version| self.holds_part(version, part));
        first.is_none_or(|first| first.date <= day)
    }

    /// Whether `part`, a list that has since left the group, belonged to it on `day`. It did if the
    /// group's newest version on that day includes it.
    pub fn had_former_part(&self, part: Id, day: Date) -> bool {
        self.chains.on(self.scope.list, day).is_some_and(|version| self.holds_part(&version, part))
    }

    /// Whether a version of the group has the list `part`, or any version of that list, among its
    /// members.
    fn holds_part(&self, version: &Version, part: Id) -> bool {
        let mut members = self.versions.graph.about(version.iri).objects(HAS_PART);
        members
            .any(|member| member == part || self.neighbours.about(member).has(IS_VERSION_OF, part))
    }

    /// Counts the term versions that were issued on this day.
    pub fn term_versions(&self, day: Date) -> usize {
        self.terms
            .iter()
            .flat_map(|&term| self.chains.of(term))
            .filter(|version| version.date == day)
            .count()
    }

    /// Reconstructs the history as it stood on `day`. Do not call this for the history's last day:
    /// the state on that day is the imported history itself.
    pub fn on(&self, dictionary: &mut Dictionary, day: Date) -> Result<History, Exceeded> {
        let mut plain = Vec::new();
        let mut links = Vec::new();
        let mut versions = Vec::new();
        let exists = |id: Id| {
            if self.adopted.inventory.is_version(id) {
                self.issued.get(&id).is_some_and(|&issued| issued <= day)
            } else {
                !self.adopted.inventory.is_term(id)
                    || self.chains.of(id).first().is_some_and(|first| first.date <= day)
            }
        };
        for &owner in self.terms.iter().chain([&self.scope.list]) {
            let whole = self.chains.of(owner);
            let chain = &whole[..whole.partition_point(|version| version.date <= day)];
            let Some(newest) = chain.last() else { continue };
            let is_deprecated =
                self.retired.get(&newest.iri).is_some_and(|&retired| retired <= day);
            for version in chain {
                let status = if version.iri != newest.iri {
                    Status::Superseded
                } else if is_deprecated {
                    Status::Deprecated
                } else {
                    Status::Recommended
                };
                let holds = |t: Triple| {
                    let is_member = owner == self.scope.list && t.predicate == HAS_PART;
                    // The imported history may say that this version is replaced by something in
                    // another list. If the version was still recommended on `day`, that link did
                    // not exist yet, so it is left out.
                    let is_yet_to_come = t.predicate == IS_REPLACED_BY
                        && status == Status::Recommended
                        && self.scope.settings.edition.hides_future_successors()
                        && !self.adopted.inventory.is_version(t.object);
                    t.predicate != STATUS
                        && !is_yet_to_come
                        && (is_member
                            || !self.adopted.inventory.is_version(t.object)
                            || exists(t.object))
                };
                versions.extend(self.versions.select(dictionary, version.iri, holds).iter());
                versions.push(Triple::new(version.iri, STATUS, status.literal()));
                links.push(Triple::new(owner, HAS_VERSION, version.iri));
            }
            // If the term or list got no version after `day`, its content then was the same as it
            // is now.
            let content = if chain.len() == whole.len() {
                self.plain.select(dictionary, owner, |triple| self.is_content(dictionary, triple))
            } else {
                self.past_content(dictionary, owner, newest)
            };
            plain.extend(content.iter());
            links.push(Triple::new(owner, MODIFIED, newest.issued));
            let current = self.adopted.history.plain.about(owner);
            let created = self.adopted.history.links.about(owner).object(CREATED);
            links.push(Triple::new(owner, CREATED, created.unwrap_or(chain[0].issued)));
            if is_deprecated {
                plain.push(Triple::new(owner, DEPRECATED, TRUE));
                let successors = current
                    .iter()
                    .filter(|t| is_replacement_link(t.predicate) && t.predicate != REPLACES);
                for successor in
                    successors.map(|t| t.object).filter(|&id| dictionary.is_iri(id) && exists(id))
                {
                    plain.push(Triple::new(owner, IS_REPLACED_BY, successor));
                    if self.adopted.inventory.is_term(successor) {
                        links.push(Triple::new(successor, REPLACES, owner));
                    }
                }
            }
        }
        let borrowed = self.borrowed_terms(dictionary, day);
        let memberships =
            borrowed.iter().filter(|t| (t.predicate, t.object) == (IS_PART_OF, self.scope.list));
        links.extend(memberships.map(|t| Triple::new(t.object, HAS_PART, t.subject)));
        plain.extend(borrowed);
        let plain = blank::relabel(dictionary, plain.into())?;
        Ok(History { plain, links: links.into(), versions: versions.into(), ..History::default() })
    }

    /// Whether a statement is kept when the content of a term or the list is reconstructed for an
    /// earlier day. Links to versions are not kept, and nor is the `dcterms:hasPart` of a group or
    /// of a list that borrows.
    fn is_content(&self, dictionary: &Dictionary, triple: Triple) -> bool {
        self.scope.role(dictionary, triple) == Role::Content
            && !self.adopted.inventory.is_version(triple.object)
            && !self.scope.is_link_to_list_of_versions(dictionary, triple)
            && (triple.predicate != HAS_PART || self.scope.settings.kind.defines_terms())
    }

    /// Returns the content that a term or the list had while `version` was its newest version.
    fn past_content(&self, dictionary: &Dictionary, owner: Id, version: &Version) -> Graph {
        let is_own = |t: Triple| {
            self.is_content(dictionary, t) && !(owner == self.scope.list && t.predicate == HAS_PART)
        };
        let of_version = self.versions.select(dictionary, version.iri, is_own);
        let content = Contents::restate(&of_version, version.iri, owner);
        // A term often has statements that link it to its list, such as `rdfs:isDefinedBy`, which
        // its versions lack. So those statements are copied from the term as it is now.
        let to_the_list =
            self.adopted.history.plain.about(owner).iter().filter(|t| t.object == self.scope.list);
        content.union(&to_the_list.collect())
    }
}
