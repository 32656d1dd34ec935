//! Finds which of the terms that a data file uses have changed since a given day, and whether each
//! change affects the term's meaning.

use super::report::{ChangedTerm, ShownTerm, ValueChange};
use super::reporter::Reporter;
use crate::change::review::StatementEdit;
use crate::date::Date;
use crate::error::Result;
use crate::language::{Fit, distance};
use crate::model::labels::{TextKind, literals_of};
use crate::model::term_table::TermNumber;
use crate::model::{Contents, Part, Scope};
use crate::rdf::{Dictionary, Graph, Id, Triple, last_segment};
use crate::registry::browse::timeline;
use crate::registry::lookup::terms::is_term;

/// The local names of the properties that say nothing about what a term means, in whatever
/// namespace. Any other property is taken to affect the meaning, because an unreported change of
/// meaning does the user more harm than a needless report.
const EDITORIAL: &str = "example examples IAO_0000112 editorialNote changeNote historyNote \
    IAO_0000114 IAO_0000116 IAO_0000117 IAO_0000119 IAO_0000232 IAO_0000233 seeAlso isDefinedBy \
    isPartOf inScheme topConceptOf inSubset hasOBONamespace hasDbXref creator contributor \
    created_by creation_date date source versionInfo term_status narrower decision abcdEquivalence \
    organizedInClass";

impl Reporter<'_> {
    /// Finds which terms have changed since `day`, among those that a data file uses (`used`) from
    /// one list. A term is added to `in_meaning` if its meaning has changed. It is added to
    /// `otherwise` if only such things as its examples or synonyms have changed.
    pub fn changes_since(
        &mut self,
        day: Date,
        list: usize,
        used: &[TermNumber],
        in_meaning: &mut Vec<ChangedTerm>,
        otherwise: &mut Vec<ShownTerm>,
    ) -> Result<()> {
        let vocabulary = &self.terms.vocabularies[list];
        let now = vocabulary.newest();
        let releases = &vocabulary.releases;
        let at_day = vocabulary.until(Some(day)).len().saturating_sub(1);
        if releases[0].date > day {
            self.uses.notes.push(format!(
                "The first release of {} is of {}, so earlier changes are not known.",
                vocabulary.name(),
                releases[0].date
            ));
        }
        for &term in used {
            let iri = &self.terms.table.term(term).iri;
            let snapshot = &mut self.snapshot;
            let id = snapshot.dictionary_mut().intern_iri(iri);
            // A term that was added after `day` is compared with its state in the first release
            // that has it.
            let mut then = at_day;
            while then + 1 < releases.len() && !is_term(snapshot, vocabulary, &releases[then], id)?
            {
                then += 1;
            }
            let [before, after] = [&releases[then], now].map(|release| {
                snapshot.description(&vocabulary.layers(release, &[Part::Plain]), id)
            });
            let before = Graph::from(before?);
            let after = Graph::from(after?);
            if before == after {
                continue;
            }
            let scope = now.scope(snapshot.dictionary_mut());
            let dictionary = snapshot.dictionary();
            let contents = [&before, &after]
                .map(|graph| Contents::of(dictionary, graph).content(dictionary, &scope, id));
            let meanings =
                contents.each_ref().map(|content| meaning(dictionary, &scope, content, id));
            let mut edits = |[before, after]: &[Graph; 2]| {
                timeline::edits(snapshot, vocabulary, now, now, id, [before, after], &[])
            };
            let of_meaning = edits(&meanings)?;
            if !of_meaning.is_empty() {
                let changes = StatementEdit::in_reading_order(&of_meaning)
                    .into_iter()
                    .map(ValueChange::of)
                    .collect();
                let count = self.uses.terms[&term].occurrences.count;
                in_meaning.push(ChangedTerm { term: self.show(iri)?, count, changes });
            } else if !edits(&contents)?.is_empty() {
                otherwise.push(self.show(iri)?);
            }
        }
        Ok(())
    }
}

/// Returns a term's content without its synonyms, translations, editorial notes and axioms.
fn meaning(dictionary: &Dictionary, scope: &Scope<'_>, content: &Graph, term: Id) -> Graph {
    let synonyms = TextKind::Synonym.properties(dictionary, scope.settings);
    let is_foreign = |text| {
        let language = dictionary.language(text);
        language.is_some()
            && distance(&[&scope.settings.language], language).1 >= Fit::OtherLanguage
    };
    let matters = |triple: &Triple| {
        let name = last_segment(dictionary.text(triple.predicate));
        !EDITORIAL.split(' ').any(|editorial| editorial == name)
            && !synonyms.contains(&triple.predicate)
            && !literals_of(dictionary, content, triple.object).any(is_foreign)
    };
    let statements = content.about(term).iter().filter(matters);
    let meaning = Contents::of(dictionary, content).reach(dictionary, statements.collect(), &[]);
    // If a label or a note is a resource of its own, the statements about that resource are
    // included too.
    let values = Vec::from_iter(meaning.about(term).iter().map(|triple| triple.object));
    let parts = values.into_iter().filter(|&value| value != term && dictionary.is_iri(value));
    meaning.union(&parts.flat_map(|part| content.about(part).iter()).collect())
}

impl ValueChange {
    fn of(edit: &StatementEdit) -> Self {
        // If only a datatype, a link or the markup has changed, the readable text (`prose`) is the
        // same before and after. The exact RDF values are then shown instead.
        let (before, after) = if edit.prose.old == edit.prose.new {
            (&edit.old, &edit.new)
        } else {
            (&edit.prose.old, &edit.prose.new)
        };
        Self {
            property: edit.property.clone(),
            heading: edit.prose.heading.clone(),
            before: before.clone(),
            after: after.clone(),
        }
    }
}
