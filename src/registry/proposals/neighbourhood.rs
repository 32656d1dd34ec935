//! Loads the part of a release that a small change can affect, so that showing and checking a
//! proposal take no longer in a large vocabulary than in a small one.

use super::kept_footprint;
use super::label_index::LabelIndex;
use super::stored_links::StoredLinks;
use crate::error::Result;
use crate::model::labels::{TextKind, Texts};
use crate::model::proposal::{self, PropertyChange};
use crate::model::{Part, Role, Scope, is_described};
use crate::rdf::well_known::*;
use crate::rdf::{Graph, Id, IdSet, Triple};
use crate::registry::publish::EditedPart;
use crate::registry::{RegistrySnapshot, Release, Vocabulary};
use crate::store::Layer;

/// With more subjects than this, loading the whole release is quicker than looking each one up.
const MOST_SUBJECTS: usize = 2000;

const PARENTS: [Id; 4] = [SUB_CLASS_OF, SUB_PROPERTY_OF, BROADER, BROADER_TRANSITIVE];

/// Some subjects of a release, each with its whole description. With each come its ancestors, its
/// predecessors and its successors, so that no cycle through it is cut.
pub struct Neighbourhood<'a> {
    snapshot: &'a mut RegistrySnapshot,
    vocabulary: &'a Vocabulary,
    scope: Scope<'a>,
    changes: &'a [PropertyChange],
    plain: Vec<Layer>,
    links: Vec<Layer>,
    subjects: IdSet,
    statements: Vec<Triple>,
}

impl<'a> Neighbourhood<'a> {
    /// Loads the header, the changed subjects, and all that those mention before or after the
    /// `changes`. That is enough to describe the changes. Returns `None` if they are too wide.
    pub fn of(
        snapshot: &'a mut RegistrySnapshot,
        vocabulary: &'a Vocabulary,
        release: &'a Release,
        changes: &'a [PropertyChange],
    ) -> Result<Option<Self>> {
        let scope = release.scope(snapshot.dictionary_mut());
        let is_general =
            |change: &PropertyChange| change.property.is_none() || change.term == scope.list;
        if changes.len() > MOST_SUBJECTS || changes.iter().any(is_general) {
            return Ok(None);
        }
        // This gives ids to the settings' own properties, which `Texts` looks for.
        snapshot.text_properties(vocabulary, TextKind::Label);
        let mut near = Self {
            snapshot,
            vocabulary,
            scope,
            changes,
            plain: vocabulary.layers(release, &[Part::Plain]),
            links: vocabulary.layers(release, &[Part::Links]),
            subjects: IdSet::default(),
            statements: Vec::new(),
        };
        let mut mentioned = Vec::new();
        for change in changes {
            let present = near.snapshot.description(&near.plain, change.subject)?;
            let statements =
                present.into_iter().chain(change.before.iter()).chain(change.after.iter());
            mentioned.extend(statements.flat_map(Triple::ids).chain([change.term]));
        }
        for class in [ONTOLOGY, CONCEPT_SCHEME] {
            mentioned.extend(near.subjects_with(TYPE, class)?);
        }
        near.add(mentioned.into_iter().chain([scope.list]))?;
        Ok(near.is_small().then_some(near))
    }

    pub fn graph(&self) -> Graph {
        self.statements.iter().copied().collect()
    }

    /// Adds the terms that the rules compare with the changed ones, and returns the statements.
    /// Returns `None` if the rules need the whole release.
    pub fn for_the_rules(mut self) -> Result<Option<EditedPart>> {
        let before = self.graph();
        let after =
            proposal::carry(self.snapshot.dictionary(), &self.scope, &before, self.changes).state;
        let edits = after.minus(&before).union(&before.minus(&after));
        if self.needs_all_terms(&before, &after, &edits)
            || self.may_disturb_hierarchy(&after, &edits)?
        {
            return Ok(None);
        }
        let dictionary = self.snapshot.dictionary();
        let is_of_lifecycle = |triple: Triple| {
            triple.predicate == TYPE
                || matches!(
                    self.scope.role(dictionary, triple),
                    Role::Deprecation | Role::Lifecycle
                )
        };
        let changes_lifecycle = edits.iter().any(is_of_lifecycle);
        let labels = TextKind::Label.properties(dictionary, self.scope.settings);
        let touches = |properties: &[Id]| {
            changes_lifecycle || edits.iter().any(|edit| properties.contains(&edit.predicate))
        };
        if touches(&PARENTS) || touches(&[NARROWER]) {
            self.add_related()?;
        }
        if touches(&labels) || touches(&[LITERAL_FORM, VALUE, IN_SCHEME, NOTATION]) {
            self.add_namesakes([&before, &after])?;
        }
        for change in self.changes {
            if changes_lifecycle && !before.about(change.subject).is_empty()
                || change.subject != change.term
            {
                self.add_referrers(change.subject)?;
            }
        }
        let Some(focus_nodes) = self.add_for_shapes(&edits, after.minus(&before))? else {
            return Ok(None);
        };
        Ok(self.is_small().then(|| EditedPart { graph: self.graph(), focus_nodes }))
    }

    /// Adds what is needed to validate the nodes that some `edits` can affect, and returns those nodes. Returns `None`
    /// if the shapes need the whole release. `added` has the edits that the release lacks.
    fn add_for_shapes(&mut self, edits: &Graph, added: Graph) -> Result<Option<Vec<Id>>> {
        if !self.scope.settings.has_shapes() {
            return Ok(Some(Vec::new()));
        }
        let Some(footprint) = kept_footprint::of(self.snapshot, self.vocabulary)? else {
            return Ok(None);
        };
        let links = StoredLinks::new(self.snapshot, &self.plain, added);
        let focus_nodes = footprint.affected(&links, edits);
        let Some(read) = links.statements_read()? else { return Ok(None) };
        self.add(
            read.iter().map(|statement| statement.subject).chain(focus_nodes.iter().copied()),
        )?;
        // A blank node is loaded only with its owner, and gets another label when it is edited.
        let is_complete = read.minus(&self.graph()).is_empty();
        let are_named = focus_nodes.iter().all(|&node| self.snapshot.dictionary().is_iri(node));
        Ok((is_complete && are_named).then_some(focus_nodes))
    }

    /// Whether the change removes a term, or mentions something that is to be looked for among all
    /// the terms: an IRI in the namespace that is not described, or a successor given as text.
    fn needs_all_terms(&self, before: &Graph, after: &Graph, edits: &Graph) -> bool {
        let dictionary = self.snapshot.dictionary();
        let is_undescribed =
            |id| self.scope.covers(dictionary, id) && !is_described(after.about(id));
        let is_lost_label = |id| before.about(id).object(LITERAL_FORM).is_some();
        edits.iter().any(|edit| {
            let names_a_successor = edit.predicate == ALTERNATIVE_ID
                || self.scope.is_replacement_link(dictionary, edit.predicate);
            names_a_successor && dictionary.is_literal(edit.object)
                || edit.ids().into_iter().any(|id| is_undescribed(id) && !is_lost_label(id))
        })
    }

    /// Whether the change may leave a concept unconnected, or make a link further down redundant. Only the whole
    /// vocabulary can tell.
    fn may_disturb_hierarchy(&mut self, after: &Graph, edits: &Graph) -> Result<bool> {
        let links = Vec::from_iter(
            edits.iter().filter(|edit| self.snapshot.dictionary().is_iri(edit.object)),
        );
        for edit in links {
            let is_added = after.contains(edit);
            let ends = if is_added { vec![edit.subject] } else { vec![edit.subject, edit.object] };
            let is_loose = |&concept: &Id| {
                let about = after.about(concept);
                about.has(TYPE, CONCEPT)
                    && about.object(BROADER).or(about.object(TOP_CONCEPT_OF)).is_none()
            };
            let child = match edit.predicate {
                BROADER if is_added => Some(edit.subject),
                NARROWER if is_added => Some(edit.object),
                _ => None,
            };
            if (!is_added || edit.predicate == TYPE) && ends.iter().any(is_loose) {
                return Ok(true);
            }
            if let Some(child) = child
                && (after.about(child).object(NARROWER).is_some()
                    || !self.subjects_with(BROADER, child)?.is_empty())
            {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Adds the concepts that are related to any so far. A new parent can make one the ancestor of
    /// the other.
    fn add_related(&mut self) -> Result<()> {
        let links = self.statements.iter().filter(|triple| triple.predicate == RELATED);
        let mut related = Vec::from_iter(links.map(|link| link.object));
        for subject in self.subjects.clone() {
            related.extend(self.subjects_with(RELATED, subject)?);
        }
        self.add(related)
    }

    /// Adds the terms that share a label or a notation with a changed one, on either side of the change.
    fn add_namesakes(&mut self, sides: [&Graph; 2]) -> Result<()> {
        let index = LabelIndex::of(self.snapshot, self.vocabulary)?;
        let mut namesakes = Vec::new();
        for side in sides {
            for term in self.changes.iter().map(|change| change.term) {
                let dictionary = self.snapshot.dictionary();
                let labels = Texts::new(dictionary, self.scope.settings, side, TextKind::Label);
                let iris = Vec::from_iter(
                    labels.of(term).flat_map(|label| index.terms_with(dictionary, label)),
                );
                namesakes.extend(
                    iris.into_iter().map(|iri| self.snapshot.dictionary_mut().intern_iri(iri)),
                );
                for notation in side.about(term).objects(NOTATION) {
                    namesakes.extend(self.subjects_with(NOTATION, notation)?);
                }
            }
        }
        self.add(namesakes)
    }

    /// Adds the subjects whose descriptions mention an IRI, also inside an expression or an axiom.
    fn add_referrers(&mut self, iri: Id) -> Result<()> {
        let mut pending = Vec::new();
        for pattern in [[None, None, Some(iri)], [None, Some(iri), None]] {
            pending.extend(
                self.snapshot.matching(&self.plain, pattern)?.iter().map(|triple| triple.subject),
            );
        }
        let mut seen = IdSet::default();
        while let Some(subject) = pending.pop().filter(|_| self.is_small()) {
            if !self.snapshot.dictionary().is_blank(subject) {
                self.add([subject])?;
            } else if seen.insert(subject) {
                let owners = self.snapshot.matching(&self.plain, [None, None, Some(subject)])?;
                pending.extend(owners.iter().map(|triple| triple.subject));
                let sources = self
                    .snapshot
                    .matching(&self.plain, [Some(subject), Some(ANNOTATED_SOURCE), None])?;
                pending.extend(sources.iter().map(|triple| triple.object));
            }
        }
        Ok(())
    }

    /// Adds the IRIs among some `ids`, with their ancestors, predecessors and successors.
    fn add(&mut self, ids: impl IntoIterator<Item = Id>) -> Result<()> {
        let mut pending = Vec::from_iter(ids);
        while let Some(id) = pending.pop().filter(|_| self.is_small()) {
            if !self.snapshot.dictionary().is_iri(id) || !self.subjects.insert(id) {
                continue;
            }
            let description = self.snapshot.description(&self.plain, id)?;
            let parents = description.iter().filter(|triple| PARENTS.contains(&triple.predicate));
            pending.extend(parents.map(|triple| triple.object));
            self.statements.extend(description);
            if !self.scope.covers(self.snapshot.dictionary(), id) {
                continue;
            }
            pending.extend(self.subjects_with(NARROWER, id)?);
            for property in [REPLACES, IS_REPLACED_BY] {
                let links =
                    self.snapshot.matching(&self.links, [Some(id), Some(property), None])?;
                pending.extend(links.iter().map(|link| link.object));
            }
        }
        Ok(())
    }

    fn subjects_with(&mut self, property: Id, value: Id) -> Result<Vec<Id>> {
        let statements =
            self.snapshot.matching(&self.plain, [None, Some(property), Some(value)])?;
        Ok(statements.iter().map(|triple| triple.subject).collect())
    }

    fn is_small(&self) -> bool {
        self.subjects.len() <= MOST_SUBJECTS
    }
}
