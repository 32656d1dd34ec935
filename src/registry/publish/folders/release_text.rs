//! The file that stands for a release in a vocabulary's folder.

use super::NewFile;
use crate::change::{Delta, ModuleRows, write_release_patch};
use crate::rdf::{Dictionary, Graph, Iri, Prefixes, Triple, write_turtle_with_all};
use crate::registry::Release;
use crate::settings::FileMode;
use crate::settings::lock::{Lock, LockedExtras};
use std::io;

/// What a release changes in the release before it.
pub struct ReleaseChange<'a> {
    /// The release before, or `None` if this is the first.
    pub last: Option<&'a Release>,
    pub release: &'a Release,
    pub plain: &'a Delta,
    /// The change to each module that has changed.
    pub modules: &'a [(Iri, Delta)],
}

impl ReleaseChange<'_> {
    /// Makes the release's file. A first release is Turtle, unless it has modules. Any other is an
    /// RDF Patch, whose size follows the change.
    pub fn file(&self, dictionary: &mut Dictionary) -> io::Result<NewFile> {
        let date = self.release.date;
        let prefixes = &self.new_prefixes();
        let module_rows = self.module_rows();
        let mut content = Vec::new();
        // An RDF file without statements is no release, so a group's empty release is a patch.
        if self.last.is_none() && module_rows.is_none() && !self.plain.is_empty() {
            write_turtle_with_all(dictionary, &self.plain.added, prefixes, &mut content)?;
            return Ok(NewFile { name: format!("{date}.ttl"), content });
        }
        let rows = self.rows(dictionary);
        write_release_patch(dictionary, &rows, prefixes, module_rows, &mut content)?;
        Ok(NewFile { name: format!("{date}.rdfp"), content })
    }

    /// Makes the release's entry in a `lock` fit its [file](Self::file), and returns that entry.
    pub fn fit_entry<'l>(&self, lock: &'l mut Lock) -> Option<&'l mut LockedExtras> {
        let entry = lock.releases.iter_mut().find(|entry| entry.date == self.release.date)?;
        entry.notes.mode = FileMode::Whole;
        // The file has the release's successors in it. Those of a first release are for a move.
        if let Some(last) = self.last {
            let before = &last.details.put_back;
            let now = &self.release.details.put_back;
            entry.extras.successors.clear();
            entry.extras.put_back = now.without(before);
            entry.extras.taken_up = before.without(now);
        }
        Some(&mut entry.extras)
    }

    /// Returns the prefixes that the release adds, or gives another namespace.
    fn new_prefixes(&self) -> Prefixes {
        let old = Vec::from_iter(self.last.iter().flat_map(|last| last.details.prefixes.iter()));
        self.release.details.prefixes.iter().filter(|prefix| !old.contains(prefix)).collect()
    }

    fn module_rows(&self) -> Option<ModuleRows> {
        let had_modules = self.last.is_some_and(|last| !last.details.modules.is_empty());
        let has_modules = !self.release.details.modules.is_empty();
        if had_modules && has_modules {
            Some(ModuleRows::Changes)
        } else if had_modules || has_modules {
            Some(ModuleRows::All)
        } else {
            None
        }
    }

    /// Returns the rows of the patch, each with its module as the name of its graph.
    ///
    /// A row changes the release as well as its module. So a statement that leaves a module, but
    /// stays in the release, is added again.
    fn rows(&self, dictionary: &mut Dictionary) -> Delta {
        if self.release.details.modules.is_empty() {
            return self.plain.clone();
        }
        let mut in_modules = Delta::default();
        let mut quads = Delta::default();
        for (iri, delta) in self.modules {
            in_modules.removed = in_modules.removed.union(&delta.removed);
            in_modules.added = in_modules.added.union(&delta.added);
            quads.removed = quads.removed.union(&in_module(dictionary, &delta.removed, iri));
            quads.added = quads.added.union(&in_module(dictionary, &delta.added, iri));
        }
        let staying = in_modules.removed.minus(&self.plain.removed);
        Delta {
            removed: quads.removed.union(&self.plain.removed.minus(&in_modules.removed)),
            added: quads.added.union(&self.plain.added.union(&staying).minus(&in_modules.added)),
        }
    }
}

fn in_module(dictionary: &mut Dictionary, statements: &Graph, module: &Iri) -> Graph {
    let name = Some(dictionary.intern_iri(module));
    let quad = |triple: Triple| Triple {
        predicate: dictionary.in_graph(triple.predicate, name),
        ..triple
    };
    statements.iter().map(quad).collect()
}
