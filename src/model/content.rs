//! Finds what belongs to a subject: its statements, the blank nodes they reach, and its axioms.

use super::labels::literals_of;
use super::{Role, Scope};
use crate::rdf::{Dictionary, Graph, Id, IdMap, IdSet, Triple, well_known};

/// A graph with an index of its axioms, from which everything that belongs to one subject can be
/// extracted.
///
/// [`Graph::about`] gives only the statements that have a given subject. This type also follows
/// blank nodes and collects the subject's axioms, as is needed to compare or copy a term.
pub struct Contents<'g> {
    pub graph: &'g Graph,
    /// The blank `owl:Axiom` nodes, keyed by their `owl:annotatedSource`.
    axioms: IdMap<Vec<Id>>,
}

impl<'g> Contents<'g> {
    pub fn of(dictionary: &Dictionary, graph: &'g Graph) -> Self {
        let mut axioms = IdMap::<Vec<Id>>::default();
        for triple in graph.iter().filter(|triple| triple.predicate == well_known::ANNOTATED_SOURCE)
        {
            if dictionary.is_blank(triple.subject)
                && graph.contains(Triple::new(triple.subject, well_known::TYPE, well_known::AXIOM))
            {
                axioms.entry(triple.object).or_default().push(triple.subject);
            }
        }
        Self { graph, axioms }
    }

    pub fn axioms(&self, subject: Id) -> &[Id] {
        self.axioms.get(&subject).map_or(&[], Vec::as_slice)
    }

    /// Returns the axioms that annotate one statement.
    pub fn axioms_on(&self, statement: Triple) -> impl Iterator<Item = Id> {
        self.axioms(statement.subject).iter().copied().filter(move |&axiom| {
            let about = self.graph.about(axiom);
            about.has(well_known::ANNOTATED_PROPERTY, statement.predicate)
                && about.has(well_known::ANNOTATED_TARGET, statement.object)
        })
    }

    /// Returns the subject's statements and axioms, with all the blank nodes that they reach.
    pub fn description(&self, dictionary: &Dictionary, subject: Id) -> Graph {
        self.select(dictionary, subject, |_| true)
    }

    /// Returns the content that a version of the subject holds. That is its description, with the
    /// statements of any labels and notes that are resources, as in SKOS-XL. Dates, version links,
    /// deprecation, successors and whatever the settings keep out of versions are left out.
    pub fn content(&self, dictionary: &Dictionary, scope: &Scope<'_>, subject: Id) -> Graph {
        self.content_where(dictionary, scope, subject, |_| true)
    }

    /// Returns a subject's content as [`Self::content`] does, but uses only those of its own
    /// statements that `keep` accepts.
    pub fn content_where(
        &self,
        dictionary: &Dictionary,
        scope: &Scope<'_>,
        subject: Id,
        keep: impl Fn(Triple) -> bool,
    ) -> Graph {
        let about = self.graph.about(subject);
        // A label or a note may be a resource with statements of its own, as in SKOS-XL. But if its
        // value is the term's own IRI, the term must not be mistaken for such a resource.
        // `is_owner` recognises that IRI, whether `subject` is the term or one of its versions.
        let is_owner = |id| id == subject || about.has(well_known::IS_VERSION_OF, id);
        let counts = |triple: &Triple| {
            let is_content = if dictionary.is_blank(triple.subject) {
                // The settings may keep text in some languages out of versions. An RDF collection
                // still keeps each `rdf:first`, whatever its language, because it would be broken
                // without it.
                triple.predicate == well_known::FIRST
                    || !scope.is_unversioned(dictionary, triple.predicate, triple.object)
            } else {
                scope.role(dictionary, *triple) == Role::Content
            };
            is_content
                && (is_owner(triple.object)
                    || !self.leads_to_translation(dictionary, scope, *triple))
        };
        let axioms = self
            .axioms(subject)
            .iter()
            .filter(|&&axiom| self.is_versioned_axiom(dictionary, scope, axiom));
        let mut triples: Vec<Triple> = about.iter().filter(|&triple| keep(triple)).collect();
        triples.extend(axioms.clone().flat_map(|&axiom| self.graph.about(axiom).iter()));
        triples.retain(counts);
        let mut seen: IdSet = axioms.copied().collect();
        let mut next = 0;
        while let Some(&triple) = triples.get(next) {
            let is_part = dictionary.is_blank(triple.object)
                || scope.leads_to_text_resource(dictionary, self.graph, triple)
                    && !is_owner(triple.object);
            if is_part && seen.insert(triple.object) {
                triples.extend(self.graph.about(triple.object).iter().filter(counts));
            }
            next += 1;
        }
        triples.into()
    }

    /// Whether a statement only leads to a translation that versions do not record. Its value must
    /// be a blank node, or a label or a note with statements of its own (as in SKOS-XL). All the
    /// text of that value must be in languages that the settings keep out of versions.
    fn leads_to_translation(
        &self,
        dictionary: &Dictionary,
        scope: &Scope<'_>,
        triple: Triple,
    ) -> bool {
        if scope.settings.content.versioned_languages.is_empty()
            || !dictionary.is_blank(triple.object)
                && !scope.leads_to_text_resource(dictionary, self.graph, triple)
        {
            return false;
        }
        let mut texts = literals_of(dictionary, self.graph, triple.object).peekable();
        texts.peek().is_some() && texts.all(|text| scope.is_translation(dictionary, text))
    }

    /// Whether an axiom is part of a term's content. An axiom is left out of versions if the
    /// settings leave out the statement that it annotates.
    fn is_versioned_axiom(&self, dictionary: &Dictionary, scope: &Scope<'_>, axiom: Id) -> bool {
        let about = self.graph.about(axiom);
        let annotated = about
            .object(well_known::ANNOTATED_PROPERTY)
            .zip(about.object(well_known::ANNOTATED_TARGET));
        annotated.is_none_or(|(property, value)| !scope.is_unversioned(dictionary, property, value))
    }

    /// Returns the subject's axioms and the subject's statements for which `keep` is true, with all
    /// the blank nodes that they reach.
    pub fn select(
        &self,
        dictionary: &Dictionary,
        subject: Id,
        keep: impl Fn(Triple) -> bool,
    ) -> Graph {
        let statements = self.graph.about(subject).iter().filter(|&triple| keep(triple));
        self.reach(dictionary, statements.collect(), self.axioms(subject))
    }

    /// Returns `triples` together with the statements about `nodes`, and the statements about every
    /// blank node that can be reached from either.
    pub fn reach(&self, dictionary: &Dictionary, mut triples: Vec<Triple>, nodes: &[Id]) -> Graph {
        let mut seen: IdSet = nodes.iter().copied().collect();
        triples.extend(nodes.iter().flat_map(|&node| self.graph.about(node).iter()));
        let mut next = 0;
        while let Some(&Triple { object, .. }) = triples.get(next) {
            if dictionary.is_blank(object) && seen.insert(object) {
                triples.extend(self.graph.about(object).iter());
            }
            next += 1;
        }
        triples.into()
    }

    /// Copies `content` with `to` as the subject in place of `from`. Axioms about `from` become
    /// axioms about `to`. Any other statement that has `from` as its object keeps that object.
    pub fn restate(content: &Graph, from: Id, to: Id) -> Graph {
        let restate = |mut triple: Triple| {
            if triple.subject == from {
                triple.subject = to;
            } else if (triple.predicate, triple.object) == (well_known::ANNOTATED_SOURCE, from) {
                triple.object = to;
            }
            triple
        };
        content.iter().map(restate).collect()
    }
}
