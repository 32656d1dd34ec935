//! Adding, deprecating, reinstating and renaming a term. Renaming adds a new term and deprecates
//! the old one.

use super::TermEditor;
use super::statements::{Rewriting, new_blank_node};
use crate::error::Result;
use crate::model::text_resources::is_text_resource;
use crate::model::{Contents, Role};
use crate::rdf::well_known::{DEPRECATED, NARROWER, OBO_ID, REPLACES, TRUE};
use crate::rdf::{Dictionary, Graph, Id, IdMap, Iri, Triple};
use crate::sheet::suggested_name;

impl TermEditor<'_> {
    /// Returns the id for a new term of this name, or a message that says why the name cannot be
    /// used.
    pub(super) fn new_term(&mut self, name: &str) -> Result<std::result::Result<Id, String>> {
        let settings = self.vocabulary.settings();
        let iri = settings.namespace.term(name);
        let is_plain = name.starts_with(char::is_alphanumeric)
            && name.chars().all(|c| c.is_alphanumeric() || "-_.".contains(c));
        if !is_plain || iri.parse::<Iri>().is_err() {
            let example = Some(suggested_name(name))
                .filter(|name| !name.is_empty())
                .unwrap_or_else(|| "wingLength".to_owned());
            return Ok(Err(format!(
                "A name becomes part of the term's address, so it has only letters, digits, - and _, and no spaces. Write it like “{example}”."
            )));
        }
        if settings.looks_like_a_version(&iri) || iri == settings.iri {
            return Ok(Err("The registry needs that address for a version or for the list. Choose another name.".to_owned()));
        }
        let term = self.intern(&iri);
        Ok(if self.exists(term)? {
            Err(format!("There is already a term named “{name}”. Choose another name."))
        } else {
            Ok(term)
        })
    }

    pub(super) fn is_deprecated(&mut self, term: Id) -> bool {
        let scope = self.vocabulary.newest().scope(self.workspace.snapshot.dictionary_mut());
        scope.is_deprecated(self.dictionary(), self.workspace.state.about(term))
    }

    /// Deprecates a term, unless it is deprecated already.
    pub(super) fn deprecate(&mut self, term: Id) {
        if self.is_deprecated(term) {
            return;
        }
        let dictionary = self.dictionary();
        let graph = &self.workspace.state;
        let mut rewriting = Rewriting::of(dictionary, graph);
        for statement in graph.about(term).iter() {
            if statement.predicate == DEPRECATED {
                rewriting.replace(dictionary, statement, None);
            }
        }
        rewriting.add([Triple::new(term, DEPRECATED, TRUE)]);
        self.workspace.state = rewriting.finish();
    }

    /// Brings a deprecated term back into use, and removes its links to successors.
    pub(super) fn reinstate(&mut self, term: Id) {
        if !self.is_deprecated(term) {
            return;
        }
        let scope = self.vocabulary.newest().scope(self.workspace.snapshot.dictionary_mut());
        let dictionary = self.dictionary();
        let graph = &self.workspace.state;
        let mut rewriting = Rewriting::of(dictionary, graph);
        for statement in graph.about(term).iter() {
            let names_successor = scope.is_replacement_link(dictionary, statement.predicate)
                && statement.predicate != REPLACES;
            if statement.predicate == DEPRECATED
                || names_successor
                || scope.role(dictionary, statement) == Role::Deprecation
            {
                rewriting.replace(dictionary, statement, None);
            }
        }
        self.workspace.state = rewriting.finish();
    }

    /// Renames a term. `new` gets a copy of what is said about `old`, and the terms in use that
    /// link to `old` link to `new` instead.
    ///
    /// If `old` has been published, it gets back the description that it has in the `unedited`
    /// graph, and is deprecated with `new` as its successor. Otherwise it is removed.
    pub(super) fn rename(&mut self, old: Id, new: Id, unedited: &Graph) -> Result<()> {
        self.workspace.load_links_to(None, old)?;
        let graph = self.workspace.state.clone();
        let is_released = !self.workspace.released.about(old).is_empty();
        let mut rewriting = Rewriting::of(self.dictionary(), &graph);
        rewriting.add(self.copy(&rewriting.contents, old, new).iter());
        let scope = self.vocabulary.newest().scope(self.workspace.snapshot.dictionary_mut());
        let dictionary = self.dictionary();
        let is_link_to_old = |link: &Triple| {
            link.object == old && link.subject != old && dictionary.is_iri(link.subject)
        };
        for link in graph.iter().filter(is_link_to_old) {
            // Redirect links from the old term to the new one, except those that record the past.
            // If the old term has been published, a link from a deprecated term, or between a term
            // and its successor, keeps pointing to it.
            let is_history = scope.is_deprecated(dictionary, graph.about(link.subject))
                || scope.is_replacement_link(dictionary, link.predicate);
            if !is_released || !is_history {
                rewriting.replace(dictionary, link, Some(new));
            }
        }
        if is_released {
            rewriting.remove(&with_texts(dictionary, &rewriting.contents, old));
            let mut former = with_texts(dictionary, &Contents::of(dictionary, unedited), old);
            former.retain(|statement| (statement.subject, statement.predicate) != (old, NARROWER));
            rewriting.add(former.iter());
            rewriting.add([Triple::new(old, self.successor_property(&[]), new)]);
        } else {
            rewriting.remove(&rewriting.contents.description(dictionary, old));
        }
        self.workspace.state = rewriting.finish();
        if is_released {
            self.deprecate(old);
        }
        Ok(())
    }

    /// Returns the content of the `old` term as statements about the `new` term. The copy gets new
    /// blank nodes for the old term's blank nodes, and for its labels and notes that are resources.
    fn copy(&mut self, contents: &Contents<'_>, old: Id, new: Id) -> Graph {
        let dictionary = self.workspace.snapshot.dictionary_mut();
        let scope = self.vocabulary.newest().scope(dictionary);
        let graph = contents.graph;
        let is_content = |&statement: &Triple| {
            matches!(scope.role(dictionary, statement), Role::Content | Role::Unversioned)
                && statement.predicate != OBO_ID
        };
        let own = Vec::from_iter(graph.about(old).iter().filter(is_content));
        let is_resource = |link: &&Triple| {
            dictionary.is_iri(link.object)
                && link.object != old
                && is_text_resource(link.predicate, graph.about(link.object))
        };
        let resources = Vec::from_iter(own.iter().filter(is_resource).map(|link| link.object));
        let mut properties = Vec::from_iter(own.iter().map(|statement| statement.predicate));
        properties.dedup();
        let described = properties.into_iter().flat_map(|property| {
            Vec::from_iter(contents.of_property(dictionary, old, property).iter())
        });
        let described =
            described.filter(|statement| statement.subject != old || own.contains(statement));
        let whole = contents.reach(dictionary, described.collect(), &resources);
        let mut nodes = IdMap::default();
        let renamed = whole.renamed(|id| {
            if dictionary.is_blank(id) || resources.contains(&id) {
                *nodes.entry(id).or_insert_with(|| new_blank_node(dictionary))
            } else {
                id
            }
        });
        Contents::restate(&renamed, old, new)
    }
}

/// Returns a term's description, together with the descriptions of its labels and notes that are
/// resources.
fn with_texts(dictionary: &Dictionary, contents: &Contents<'_>, term: Id) -> Graph {
    let links = contents
        .graph
        .about(term)
        .iter()
        .filter(|link| is_text_resource(link.predicate, contents.graph.about(link.object)));
    links.fold(contents.description(dictionary, term), |graph, link| {
        graph.union(&contents.description(dictionary, link.object))
    })
}
