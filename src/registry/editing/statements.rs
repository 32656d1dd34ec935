//! Applies the edits from a term's form to the graph. Whatever an edit does not touch stays exactly
//! as it is.

use super::TermEditor;
use super::habits::ValueHabit;
use super::typed::ValueEdit;
use crate::error::Result;
use crate::model::rewriting::{Rewriting, inverse_of};
use crate::rdf::well_known::*;
use crate::rdf::{Dictionary, Id, Triple, blank};

pub fn new_blank_node(dictionary: &mut Dictionary) -> Id {
    dictionary.intern_blank(&blank::random_label())
}

impl TermEditor<'_> {
    /// Applies a form's edits to a term in the workspace. Call [`Self::load_what_is_touched`]
    /// first, which loads the other subjects that these edits may change.
    pub(super) fn apply(&mut self, term: Id, edits: &[ValueEdit]) {
        let graph = self.workspace.overlay.state.clone();
        let mut rewriting = Rewriting::of(self.dictionary(), &graph);
        for &ValueEdit { property, old, new } in edits {
            match old {
                Some(old) if let (Some(text), Some(_)) = (old.text, new) => {
                    rewriting.replace(self.dictionary(), text, new)
                }
                Some(old) if let Some(text) = old.text => {
                    self.remove_text(&mut rewriting, old.statement, text)
                }
                Some(old) => rewriting.replace(self.dictionary(), old.statement, new),
                None => {}
            }
            if let Some(inverse) = inverse_of(property)
                && let Some(old) = old
            {
                rewriting.replace(self.dictionary(), Triple::new(old.shown(), inverse, term), None);
            }
            if let Some(new) = new
                && old.is_none_or(|old| old.text.is_none())
            {
                let is_resource =
                    old.is_none() && self.habit_of(property) == Some(ValueHabit::Resource);
                if is_resource {
                    self.add_text(&mut rewriting, term, property, new)
                } else {
                    self.add_value(&mut rewriting, term, property, new)
                }
            }
        }
        self.workspace.overlay.state = rewriting.finish();
    }

    /// Loads the subjects that a form's edits may change besides the term itself. For a link that
    /// has an inverse, such as `skos:broader`, that is the link's target. For a label or a note
    /// that is a resource, it is that resource and every subject that links to it.
    pub(super) fn load_what_is_touched(&mut self, edits: &[ValueEdit]) -> Result<()> {
        for &ValueEdit { property, old, new } in edits {
            if inverse_of(property).is_some() {
                self.workspace.load(old.map(|old| old.shown()).into_iter().chain(new))?;
            }
            if let Some(text) = old.and_then(|old| old.text) {
                self.workspace
                    .load(Some(text.subject).filter(|&id| self.dictionary().is_iri(id)))?;
                self.workspace.load_links_to(None, text.subject)?;
            }
        }
        Ok(())
    }

    /// Adds a statement. If the vocabulary usually states this property's inverse too, such as
    /// `skos:narrower` for `skos:broader`, the inverse statement is added as well, provided that
    /// the vocabulary has statements about `value`.
    fn add_value(&self, rewriting: &mut Rewriting<'_>, term: Id, property: Id, value: Id) {
        rewriting.add([Triple::new(term, property, value)]);
        let is_described = !self.workspace.overlay.state.about(value).is_empty();
        if let Some(inverse) = inverse_of(property)
            && is_described
            && self.habits.states_inverse_of(property)
        {
            rewriting.add([Triple::new(value, inverse, term)]);
        }
    }

    /// Gives a term a label or a note in the form of a separate resource that holds the `text`, as
    /// in SKOS-XL. The resource is a blank node, so that no IRI has to be made up for it.
    fn add_text(&mut self, rewriting: &mut Rewriting<'_>, term: Id, property: Id, text: Id) {
        let node = new_blank_node(self.workspace.snapshot.dictionary_mut());
        rewriting.add([Triple::new(term, property, node)]);
        match property {
            XL_PREF_LABEL | XL_ALT_LABEL | XL_HIDDEN_LABEL => rewriting
                .add([Triple::new(node, TYPE, XL_LABEL), Triple::new(node, LITERAL_FORM, text)]),
            _ => rewriting.add([Triple::new(node, VALUE, text)]),
        }
    }

    /// Removes the statement `text` from a separate resource that stands for a label or a note, as
    /// in SKOS-XL. If the resource has no other text, the statement `link` from the term to the
    /// resource is removed too. The resource itself is then removed, unless it is a term or another
    /// subject still links to it.
    fn remove_text(&mut self, rewriting: &mut Rewriting<'_>, link: Triple, text: Triple) {
        let scope = self.vocabulary.newest().scope(self.workspace.snapshot.dictionary_mut());
        let dictionary = self.dictionary();
        let graph = rewriting.contents.graph;
        let resource = link.object;
        rewriting.replace(dictionary, text, None);
        let is_left = |other: Id| !rewriting.removes(Triple { object: other, ..text });
        if graph.about(resource).objects(text.predicate).any(is_left) {
            return;
        }
        rewriting.replace(dictionary, link, None);
        let is_shared = graph.iter().any(|other| {
            other.object == resource
                && other != link
                && crate::model::text_resources::takes_text_resources(other.predicate)
        });
        if is_shared || scope.inventory(dictionary, graph).is_term(resource) {
            rewriting.keep_all_about(resource)
        } else {
            rewriting.remove(&rewriting.contents.description(dictionary, resource))
        }
    }
}
