//! Renaming, merging and splitting, which each retire a term in favour of others.
//!
//! A proposal records such a step itself, and not the statements that it gives. The step is taken anew
//! on each release, so it also covers what others have said about the term in the meantime.

use super::copying::{copy, node_for};
use crate::model::labels::{TextKind, Texts};
use crate::model::rewriting::{Rewriting, mirror_of};
use crate::model::{Role, Scope, is_described};
use crate::rdf::well_known::*;
use crate::rdf::{Dictionary, Graph, Id, IdMap, Triple};
use serde::{Deserialize, Serialize};
use std::iter::successors;

/// The properties that put a term under another, or at the top.
const UPWARDS: [Id; 4] = [BROADER, SUB_CLASS_OF, SUB_PROPERTY_OF, TOP_CONCEPT_OF];
/// The properties that say the same from above.
const DOWNWARDS: [Id; 2] = [NARROWER, HAS_TOP_CONCEPT];
/// The further properties that say what kind of term something is, and so hold for its parts too.
const OF_KIND: [Id; 5] = [TYPE, IN_SCHEME, IS_DEFINED_BY, DOMAIN, RANGE];

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum StepKind {
    /// The successor is new, and is a copy of the old term.
    Rename,
    /// The successor is another term, which keeps its own description.
    Merge,
    /// The successors are new, and each gets the old term's kind and its place in the hierarchy.
    Split,
}

/// Deprecates a term, names its successors, and moves the links to it. Links that record the past stay.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub struct Step<Term = Id> {
    pub kind: StepKind,
    pub old: Term,
    /// There is exactly one successor, unless the term is split.
    pub successors: Vec<Term>,
    /// The property with which the old term names its successors.
    pub successor_property: Term,
    /// For a merge, the property with which the successor gets the old term's labels as synonyms. If
    /// this is `None`, it gets no synonyms.
    pub synonym_property: Option<Term>,
    /// For a split, each term that links to the old one, with the successor that it is to link to.
    pub heirs: Vec<[Term; 2]>,
}

impl<Term> Step<Term> {
    /// Returns the step with each of its terms and properties passed through `convert`.
    pub fn map<Other>(self, mut convert: impl FnMut(Term) -> Other) -> Step<Other> {
        Step {
            kind: self.kind,
            old: convert(self.old),
            successors: self.successors.into_iter().map(&mut convert).collect(),
            successor_property: convert(self.successor_property),
            synonym_property: self.synonym_property.map(&mut convert),
            heirs: self.heirs.into_iter().map(|pair| pair.map(&mut convert)).collect(),
        }
    }
}

/// Returns the successors that a term names in a graph.
pub fn successors_in(
    dictionary: &Dictionary,
    scope: &Scope<'_>,
    graph: &Graph,
    term: Id,
) -> Vec<Id> {
    let names_one = |link: &Triple| {
        link.predicate != REPLACES
            && scope.is_replacement_link(dictionary, link.predicate)
            && dictionary.is_iri(link.object)
    };
    let mut successors =
        Vec::from_iter(graph.about(term).iter().filter(names_one).map(|link| link.object));
    dictionary.sort(&mut successors);
    successors.dedup();
    successors
}

/// A statement whose value is a term that is being retired.
#[derive(Clone, Copy)]
struct Link {
    statement: Triple,
    /// The statement's subject or, if that is a blank node, the subject whose expression it is part of.
    owner: Id,
}

/// Returns the links that would have to move if a term were retired.
fn links_to(dictionary: &Dictionary, scope: &Scope<'_>, graph: &Graph, term: Id) -> Vec<Link> {
    let holders = holders_of_blank_nodes(dictionary, graph);
    let with_owner = |statement: Triple| {
        let chain = successors(Some(statement.subject), |node| holders.get(node).copied());
        // Blank nodes can form a circle, and then have no owner.
        let owner = chain.take(holders.len() + 1).find(|&node| dictionary.is_iri(node))?;
        Some(Link { statement, owner })
    };
    // An axiom follows the statement that it annotates.
    let statements = graph.iter().filter(|statement| {
        statement.object == term
            && ![ANNOTATED_SOURCE, ANNOTATED_TARGET].contains(&statement.predicate)
            && !scope.is_replacement_link(dictionary, statement.predicate)
    });
    let moves = |link: &Link| {
        link.owner != term && !scope.is_deprecated(dictionary, graph.about(link.owner))
    };
    statements.filter_map(with_owner).filter(moves).collect()
}

/// Maps each blank node to the subject that has it as a value, or that it is an axiom about.
fn holders_of_blank_nodes(dictionary: &Dictionary, graph: &Graph) -> IdMap<Id> {
    let holding = |statement: Triple| match statement.predicate {
        ANNOTATED_SOURCE => (statement.subject, statement.object),
        _ => (statement.object, statement.subject),
    };
    graph.iter().map(holding).filter(|&(node, _)| dictionary.is_blank(node)).collect()
}

/// Returns the subjects for which a split of `term` needs an [heir](Step::heirs): its children, and any
/// others that link to it, apart from its parents.
pub fn dependants(dictionary: &Dictionary, scope: &Scope<'_>, graph: &Graph, term: Id) -> Vec<Id> {
    let mut links = links_to(dictionary, scope, graph, term);
    links.retain(|link| !DOWNWARDS.contains(&link.statement.predicate));
    let children = graph.about(term).objects(NARROWER).filter(|&id| dictionary.is_iri(id));
    let mut subjects = Vec::from_iter(links.iter().map(|link| link.owner).chain(children));
    dictionary.sort(&mut subjects);
    subjects.dedup();
    subjects
}

impl Step {
    pub fn new(kind: StepKind, old: Id, successors: Vec<Id>, successor_property: Id) -> Self {
        Self {
            kind,
            old,
            successors,
            successor_property,
            synonym_property: None,
            heirs: Vec::new(),
        }
    }

    /// Returns the terms that the step adds.
    pub fn created(&self) -> &[Id] {
        if self.kind == StepKind::Merge { &[] } else { &self.successors }
    }

    /// Whether someone else has retired the old term in favour of the same successors.
    pub(super) fn is_taken_in(
        &self,
        dictionary: &Dictionary,
        scope: &Scope<'_>,
        graph: &Graph,
    ) -> bool {
        let named = successors_in(dictionary, scope, graph, self.old);
        let is_named =
            |&successor: &Id| named.contains(&successor) && is_described(graph.about(successor));
        scope.is_deprecated(dictionary, graph.about(self.old))
            && self.successors.iter().all(is_named)
    }

    /// Returns the successor that a subject is to link to, in place of the old term.
    fn heir_for(&self, subject: Id) -> Option<Id> {
        if self.kind != StepKind::Split {
            return self.successors.first().copied();
        }
        self.heirs.iter().find(|[dependant, _]| *dependant == subject).map(|[_, heir]| *heir)
    }

    /// Takes the step in a graph, which must have the old term, its successors and all that link to it.
    pub fn apply(&self, dictionary: &mut Dictionary, scope: &Scope<'_>, graph: &Graph) -> Graph {
        let mut rewriting = Rewriting::of(dictionary, graph);
        for &successor in &self.successors {
            rewriting.add(self.inheritance(dictionary, scope, graph, successor).iter());
            rewriting.add([Triple::new(self.old, self.successor_property, successor)]);
        }
        for link in links_to(dictionary, scope, graph, self.old) {
            self.move_link(dictionary, &mut rewriting, link);
        }
        for child in graph.about(self.old).objects(NARROWER) {
            let Some(heir) = self.heir_for(child) else { continue };
            rewriting.replace(dictionary, Triple::new(self.old, NARROWER, child), None);
            if heir != child && dictionary.is_iri(child) {
                rewriting.add([Triple::new(heir, NARROWER, child)]);
            }
        }
        rewriting.deprecate(dictionary, self.old);
        rewriting.finish()
    }

    /// Whether a successor goes where the old term was in the hierarchy. After a merge, that is so only
    /// for a child of the old term, which would otherwise be left with no parent.
    fn takes_its_place(&self, graph: &Graph, successor: Id) -> bool {
        let about = graph.about(successor);
        self.kind != StepKind::Merge
            || UPWARDS.iter().any(|&property| about.has(property, self.old))
            || graph.about(self.old).has(NARROWER, successor)
    }

    /// Returns the statements that a successor gets from the old term.
    fn inheritance(
        &self,
        dictionary: &mut Dictionary,
        scope: &Scope<'_>,
        graph: &Graph,
        successor: Id,
    ) -> Graph {
        let takes_its_place = self.takes_its_place(graph, successor);
        let synonyms = TextKind::Synonym.properties(dictionary, scope.settings);
        let is_inherited = |dictionary: &Dictionary, statement: Triple| {
            let property = statement.predicate;
            let suits_the_step = match self.kind {
                StepKind::Rename => !matches!(property, OBO_ID | DEPRECATE_ON),
                StepKind::Split => UPWARDS.contains(&property) || OF_KIND.contains(&property),
                StepKind::Merge if UPWARDS.contains(&property) => takes_its_place,
                StepKind::Merge => self.synonym_property.is_some() && synonyms.contains(&property),
            };
            let role = scope.role(dictionary, statement);
            suits_the_step && matches!(role, Role::Content | Role::Unversioned)
        };
        let mut inherited = copy(dictionary, graph, self.old, successor, is_inherited);
        if let Some(property) = self.synonym_property {
            let labels = Texts::new(dictionary, scope.settings, graph, TextKind::Label);
            let own_labels = Vec::from_iter(labels.of(successor));
            inherited.retain(|triple| {
                triple.subject != successor || !own_labels.contains(&triple.object)
            });
            let new_synonyms =
                self.labels_as_synonyms(dictionary, scope, graph, successor, property);
            inherited = inherited.union(&new_synonyms);
        }
        inherited
    }

    /// Gives a successor each label of the old term that it does not have yet, as a value of `property`.
    fn labels_as_synonyms(
        &self,
        dictionary: &mut Dictionary,
        scope: &Scope<'_>,
        graph: &Graph,
        successor: Id,
        property: Id,
    ) -> Graph {
        let [labels, synonyms] = [TextKind::Label, TextKind::Synonym]
            .map(|kind| Texts::new(dictionary, scope.settings, graph, kind));
        let known = Vec::from_iter(labels.of(successor).chain(synonyms.of(successor)));
        let missing = Vec::from_iter(labels.of(self.old).filter(|label| !known.contains(label)));
        let mut statements = Vec::new();
        for label in missing {
            if !matches!(property, XL_ALT_LABEL | XL_HIDDEN_LABEL) {
                statements.push(Triple::new(successor, property, label));
                continue;
            }
            let node = node_for(dictionary, successor, label);
            statements.push(Triple::new(successor, property, node));
            statements.push(Triple::new(node, TYPE, XL_LABEL));
            statements.push(Triple::new(node, LITERAL_FORM, label));
        }
        statements.into()
    }

    /// Makes a link to the old term lead to a successor, or removes it if it would say nothing true.
    fn move_link(&self, dictionary: &Dictionary, rewriting: &mut Rewriting<'_>, link: Link) {
        let Link { statement: link, owner } = link;
        let graph = rewriting.contents.graph;
        if DOWNWARDS.contains(&link.predicate) {
            let successors = self.successors.iter().copied();
            let mut heirs = successors.filter(|&heir| self.takes_its_place(graph, heir));
            rewriting.replace(dictionary, link, heirs.next());
            rewriting.add(heirs.map(|object| Triple { object, ..link }));
            return;
        }
        let Some(heir) = self.heir_for(owner) else { return };
        if heir == owner {
            // An expression cannot lose a part. It stays, and the rules then warn about it.
            if link.subject == owner {
                rewriting.replace(dictionary, link, None);
            }
            return;
        }
        rewriting.replace(dictionary, link, Some(heir));
        if mirror_of(link).is_some_and(|mirror| graph.contains(mirror)) {
            rewriting.add(mirror_of(Triple { object: heir, ..link }));
        }
    }
}
