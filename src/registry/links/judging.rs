//! Gives each link its verdict.

use super::finding::{Link, TargetRole, links_of};
use super::{JudgedLink, LinksReport, Verdict};
use crate::data_files::{Mentioned, Recogniser};
use crate::date::Date;
use crate::error::Result;
use crate::model::term_table::TermNumber;
use crate::rdf::{Iri, Prefixes, last_segment};
use crate::registry::browse::meaning::{self, ValueChange};
use crate::registry::lookup::term_table::{Retirements, TermsOnDay};
use crate::registry::lookup::{announcements, describe, resolve};
use crate::registry::migrate::ShownTerm;
use crate::registry::{RegistrySnapshot, Vocabulary};
use crate::sorting::SharedSort;
use crate::text::{collapse_whitespace, nearest};
use rustc_hash::FxHashMap;
use std::collections::hash_map::Entry;
use std::collections::{BTreeMap, BTreeSet};

/// Near names are looked for for at most this many unknown targets, since each is compared with a whole list.
const MOST_SUGGESTED_FOR: usize = 50;

/// Returns the report, and the link that each of its entries is about.
pub fn judge(
    snapshot: &mut RegistrySnapshot,
    vocabulary: &Vocabulary,
) -> Result<(LinksReport, Vec<Link>)> {
    let terms = TermsOnDay::read(snapshot, None)?;
    let prefixes = snapshot.prefixes();
    let recogniser = Recogniser::new(&terms.table, &prefixes, None);
    let lists = snapshot.lists_in(vocabulary, None);
    let mut judge = Judge {
        snapshot,
        terms: &terms,
        recogniser: &recogniser,
        lists: FxHashMap::default(),
        changes: FxHashMap::default(),
        unknown: 0,
        notes: BTreeSet::new(),
    };
    let mut judged = Vec::new();
    let mut unjudged_mappings = 0;
    for list in lists {
        let (links, unjudged) = links_of(judge.snapshot, &list, &recogniser)?;
        unjudged_mappings += unjudged;
        let prefixes = list.prefixes(list.newest());
        for link in links {
            judged.extend(judge.link(&list, &prefixes, &link)?.map(|verdict| (verdict, link)));
        }
    }
    judged.shared_sort_by(|(a, _), (b, _)| order_of(a).cmp(&order_of(b)));
    let (links, statements) = judged.into_iter().unzip();
    let notes = judge.notes.into_iter().collect();
    Ok((
        LinksReport { vocabulary: vocabulary.name().to_owned(), links, unjudged_mappings, notes },
        statements,
    ))
}

fn order_of(link: &JudgedLink) -> (Verdict, &Iri, Date, &Iri, &Option<String>) {
    (link.verdict, &link.target.iri, link.made, &link.subject.iri, &link.property)
}

struct Judge<'a> {
    snapshot: &'a mut RegistrySnapshot,
    terms: &'a TermsOnDay,
    recogniser: &'a Recogniser<'a>,
    /// For each list that is linked to, when its terms went out of use and which will.
    lists: FxHashMap<usize, (Retirements, BTreeMap<Iri, Date>)>,
    /// How each target has changed since each day on which a link to it was made.
    changes: FxHashMap<(TermNumber, Date), Vec<ValueChange>>,
    unknown: usize,
    notes: BTreeSet<String>,
}

impl Judge<'_> {
    /// Returns `None` if the target is something other than a term, such as a version or an ontology.
    fn link(
        &mut self,
        list: &Vocabulary,
        prefixes: &Prefixes,
        link: &Link,
    ) -> Result<Option<JudgedLink>> {
        let table = &self.terms.table;
        let dictionary = self.snapshot.dictionary();
        let target = match &link.target.named {
            _ if dictionary.is_iri(link.target_id()) => dictionary.iri(link.target_id()),
            Mentioned::Term(term) => table.term(*term).iri.clone(),
            Mentioned::Unknown(name) => table.lists[link.target.list].namespace.term(name),
        };
        let property = match link.role {
            TargetRole::ValueOf(property) | TargetRole::InAxiom(property) => {
                Some(prefixes.show(dictionary, property))
            }
            TargetRole::Subject => {
                Some(format!("^{}", prefixes.show(dictionary, link.statement.predicate)))
            }
            TargetRole::Property => None,
        };
        let mut judged = JudgedLink {
            verdict: Verdict::Unknown,
            subject: self.show_owner(list, link)?,
            property,
            target: ShownTerm {
                vocabulary: Some(table.lists[link.target.list].name.clone()),
                ..self.show(&target)?
            },
            made: link.made,
            deprecated_on: None,
            successors: Vec::new(),
            suggestions: Vec::new(),
            is_clear: false,
            deprecate_on: None,
            changes: Vec::new(),
        };
        match &link.target.named {
            // An IRI with `https` for `http` names nothing, though it is plain which term is meant.
            Mentioned::Term(term) if link.target.has_other_scheme => {
                judged.suggestions.push(self.show(&table.term(*term).iri)?)
            }
            Mentioned::Term(term) => self.known_target(*term, link, &mut judged)?,
            Mentioned::Unknown(_) if resolve::resource_of(self.snapshot, &target)?.is_some() => {
                return Ok(None);
            }
            Mentioned::Unknown(name) => {
                judged.suggestions =
                    self.near_terms(link.target.list, last_segment(name.trim_end_matches('/')))?
            }
        }
        Ok(Some(judged))
    }

    fn known_target(
        &mut self,
        term: TermNumber,
        link: &Link,
        judged: &mut JudgedLink,
    ) -> Result<()> {
        let table = &self.terms.table;
        let known = table.term(term);
        let list = &self.terms.vocabularies[known.list];
        let (retirements, announced) = match self.lists.entry(known.list) {
            Entry::Occupied(entry) => entry.into_mut(),
            Entry::Vacant(entry) => entry.insert((
                self.terms.retirements(self.snapshot, known.list)?,
                announcements::days(self.snapshot, list, list.newest())?,
            )),
        };
        judged.deprecated_on = retirements.since(term);
        judged.deprecate_on = announced.get(&known.iri).copied();
        if !table.is_in_use(term) {
            let (successors, dead_ends) = table.follow_successors(term);
            judged.verdict = Verdict::Deprecated;
            // A term that is the successor of its own target would be linked to itself.
            let is_one_other = matches!(successors[..], [only] if *only != judged.subject.iri);
            judged.is_clear =
                is_one_other && dead_ends.is_empty() && matches!(link.role, TargetRole::ValueOf(_));
            judged.successors =
                successors.into_iter().map(|iri| self.show(iri)).collect::<Result<_>>()?;
            judged.suggestions =
                known.suggestions.iter().map(|iri| self.show(iri)).collect::<Result<_>>()?;
            return Ok(());
        }
        let first = list.releases[0].date;
        if link.made < first {
            self.notes.insert(format!("Some links are older than the first release of {}, so changes before {first} are not known.", list.name()));
        }
        if let Entry::Vacant(entry) = self.changes.entry((term, link.made)) {
            let id = self.snapshot.dictionary_mut().intern_iri(&known.iri);
            let seen = meaning::release_seen(self.snapshot, list, id, link.made)?;
            entry.insert(meaning::changes(self.snapshot, list, id, seen)?);
        }
        judged.changes.clone_from(&self.changes[&(term, link.made)]);
        judged.verdict = match judged.deprecate_on {
            Some(_) => Verdict::Announced,
            None if judged.changes.is_empty() => Verdict::Sound,
            None => Verdict::Changed,
        };
        Ok(())
    }

    fn near_terms(&mut self, list: usize, name: &str) -> Result<Vec<ShownTerm>> {
        self.unknown += 1;
        if self.unknown > MOST_SUGGESTED_FOR {
            return Ok(Vec::new());
        }
        let table = &self.terms.table;
        let names =
            table.terms().filter(|(_, known)| known.list == list).map(|(term, _)| table.name(term));
        nearest(name, names)
            .into_iter()
            .map(|name| self.show(&table.lists[list].namespace.term(name)))
            .collect()
    }

    fn show(&mut self, iri: &Iri) -> Result<ShownTerm> {
        ShownTerm::of(self.snapshot, self.terms, self.recogniser, iri)
    }

    fn show_owner(&mut self, list: &Vocabulary, link: &Link) -> Result<ShownTerm> {
        let label = describe::label(
            self.snapshot,
            list,
            list.newest(),
            link.owner,
            &[&list.settings().language],
        )?;
        let dictionary = self.snapshot.dictionary();
        let iri = dictionary.iri(link.owner);
        Ok(ShownTerm {
            id: self.recogniser.short_form(&iri),
            iri,
            label: label.map(|label| collapse_whitespace(dictionary.text(label))),
            vocabulary: Some(list.name().to_owned()),
        })
    }
}
