//! Finds every list of a vocabulary that has pages of its own, for a static site.

use super::hierarchy;
use super::place::{Browser, PAGE_TERMS};
use super::referrers::{RELATIONS, Relation};
use crate::error::Result;
use crate::rdf::well_known::FIRST;
use crate::rdf::{Id, IdMap};

/// A list of the terms under a term, or of what points at it.
pub struct LongList {
    /// The term's name. The list of the terms at the top has none.
    pub term: Option<String>,
    /// How they point at the term, unless they are its children.
    pub relation: Option<&'static Relation>,
    pub pages: usize,
}

impl Browser<'_> {
    /// Returns every list of children, and each list of referrers that is longer than a page.
    pub fn long_lists(&mut self) -> Result<Vec<LongList>> {
        let pages = |total: usize| total.div_ceil(PAGE_TERMS);
        let mut lists = vec![LongList {
            term: None,
            relation: None,
            pages: pages(self.children(None, 1)?.total),
        }];
        for (term, name) in self.targets(&hierarchy::LINKS, 1)? {
            lists.push(LongList {
                term: Some(name),
                relation: None,
                pages: pages(self.children(Some(term), 1)?.total),
            });
        }
        for relation in &RELATIONS {
            let properties = [self.properties_of(relation), vec![FIRST]].concat();
            for (term, name) in self.targets(&properties, PAGE_TERMS + 1)? {
                let pages = pages(self.referrers(term, relation, 1)?.total);
                lists.extend((pages > 1).then_some(LongList {
                    term: Some(name),
                    relation: Some(relation),
                    pages,
                }));
            }
        }
        Ok(lists)
    }

    /// Returns the terms at which the `properties` point at least so often, with their names.
    /// `skos:narrower` is read backwards.
    fn targets(&mut self, properties: &[Id], least: usize) -> Result<Vec<(Id, String)>> {
        let layers = self.plain_views();
        let mut counts = IdMap::<usize>::default();
        for &property in properties {
            for link in self.snapshot.matching(&layers, [None, Some(property), None])?.iter() {
                let target =
                    hierarchy::parent_and_child(link).map_or(link.object, |(parent, _)| parent);
                *counts.entry(target).or_default() += 1;
            }
        }
        let mut targets = Vec::new();
        for (term, _) in counts.into_iter().filter(|&(_, count)| count >= least) {
            if self.is_term(term)? {
                let name = self
                    .vocabulary
                    .settings()
                    .namespace
                    .name_of(self.snapshot.dictionary().text(term));
                targets.push((term, name.unwrap_or_default().to_owned()));
            }
        }
        targets.sort_by(|a, b| a.1.cmp(&b.1));
        Ok(targets)
    }
}
