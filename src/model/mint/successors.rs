//! Links between a term and the one that replaces it.

use super::{Minter, replacement_links};
use crate::model::succession::successions;
use crate::rdf::{Id, IdMap, IdSet, Prefixes, Triple, well_known};

impl Minter<'_> {
    /// Links the newest version of each replaced term to the newest version of its successor.
    /// Returns the links between the terms themselves.
    pub(super) fn link_successors(&mut self, prefixes: &Prefixes) -> Vec<Triple> {
        let pairs =
            successions(self.dictionary, self.scope, prefixes, self.new.graph, self.inventory);

        let mut replaced_today = IdMap::<Vec<Id>>::default();
        for triple in self.stated.iter().filter(|triple| triple.predicate == well_known::REPLACES) {
            replaced_today.entry(triple.subject).or_default().push(triple.object);
        }
        let mut links = Vec::new();
        for (term, successor) in pairs {
            let [backward, forward] = replacement_links(term, successor);
            links.push(forward);
            if !self.inventory.is_term(successor) {
                continue;
            }
            links.push(backward);
            let (Some(old), Some(new)) = (self.chains.newest(term), self.chains.newest(successor))
            else {
                continue;
            };
            let is_news = old.date == self.date || !self.last.links.contains(backward);
            // Two terms may name each other as successors, which the rules only warn about. A cycle
            // among their versions would be an error, so the link that would close one is left out.
            if is_news && !self.descends_from(old.iri, new.iri, &replaced_today) {
                self.stated.extend(replacement_links(old.iri, new.iri));
                replaced_today.entry(new.iri).or_default().push(old.iri);
            }
        }
        links
    }

    /// Whether `version` is `ancestor`, or replaces it in any number of steps.
    fn descends_from(&self, version: Id, ancestor: Id, replaced_today: &IdMap<Vec<Id>>) -> bool {
        let mut pending = vec![version];
        let mut seen = IdSet::default();
        while let Some(version) = pending.pop() {
            if version == ancestor {
                return true;
            }
            if seen.insert(version) {
                pending.extend(self.last.versions.about(version).objects(well_known::REPLACES));
                pending.extend(replaced_today.get(&version).into_iter().flatten());
            }
        }
        false
    }
}
