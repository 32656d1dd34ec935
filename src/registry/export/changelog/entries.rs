//! Sorts the subjects of a review into the lists of a changelog.

use super::phrases::{self, Wording};
use crate::change::review::{StatementEdit, SubjectChange, Transition};
use crate::date::Date;
use crate::error::Result;
use crate::model::labels::{TextKind, Texts};
use crate::model::succession::successions;
use crate::model::{Part, Scope};
use crate::rdf::well_known::*;
use crate::rdf::{Dictionary, Graph, Id, IdSet, Prefixes};
use crate::registry::browse::summary::Summary;
use crate::registry::{RegistrySnapshot, Release, Vocabulary};
use crate::text::collapse_whitespace;

/// A term, or another resource, as a changelog names it.
pub struct Name {
    pub iri: String,
    pub curie: String,
    pub label: Option<String>,
}

/// What a changelog says about one term or one ontology header.
pub struct Entry {
    pub term: Name,
    /// The list in which the change was made, if the changelog is that of a group.
    pub part: Option<String>,
    /// What has changed, in plain text such as "definition changed".
    pub phrases: Vec<String>,
    /// The terms to use instead, if the entry is about the term's deprecation or its successors.
    pub successors: Vec<Name>,
}

/// The entries of one release. Each changed term is in one of these lists at most.
#[derive(Default)]
pub struct Entries {
    pub removed: Vec<Entry>,
    pub deprecated: Vec<Entry>,
    /// The terms that are still in use, but whose change can break data or software.
    pub breaking: Vec<Entry>,
    /// The terms whose deprecation is newly announced, or announced for another day.
    pub announced: Vec<Entry>,
    pub added: Vec<Entry>,
    pub changed: Vec<Entry>,
    pub reinstated: Vec<Entry>,
    /// The changes to the vocabulary's own description.
    pub headers: Vec<Entry>,
    /// How many changed subjects are neither terms nor headers.
    pub other_subjects: usize,
}

/// What the entries need to know about a list, beyond what its review says.
pub struct ReviewedList<'a> {
    list: &'a Vocabulary,
    release: &'a Release,
    scope: Scope<'a>,
    prefixes: Prefixes,
    plain: Graph,
    /// Each pair of a term and its successor.
    successions: Vec<(Id, Id)>,
    /// The list itself, and the ontologies that it had before the change or has after it.
    headers: IdSet,
}

impl<'a> ReviewedList<'a> {
    /// Loads a list as it was on the day `to`, for a review that starts on the day `from`.
    pub fn load(
        snapshot: &mut RegistrySnapshot,
        list: &'a Vocabulary,
        from: Date,
        to: Date,
    ) -> Result<Self> {
        let release = list.at(Some(to))?;
        let scope = release.scope(snapshot.dictionary_mut());
        let mut headers = IdSet::from_iter([scope.list]);
        for end in [list.at(Some(from))?, release] {
            let layers = list.layers(end, &[Part::Plain]);
            for class in [ONTOLOGY, CONCEPT_SCHEME] {
                let typed = snapshot.matching(&layers, [None, Some(TYPE), Some(class)])?;
                headers.extend(typed.iter().map(|triple| triple.subject));
            }
        }
        let plain = snapshot.load_part(list, Some(release), Part::Plain)?;
        let dictionary = snapshot.dictionary_mut();
        let inventory = scope.inventory(dictionary, &plain);
        let declared = &release.details.prefixes;
        let successions = successions(dictionary, &scope, declared, &plain, &inventory);
        Ok(Self { list, release, scope, prefixes: release.prefixes(), plain, successions, headers })
    }

    fn entry(&self, snapshot: &mut RegistrySnapshot, subject: &SubjectChange) -> Result<Entry> {
        let mut label = subject.label.clone();
        if label.is_none() && subject.is_term && self.scope.settings.kind.borrows() {
            label = self.lenders_label(snapshot, &subject.iri)?;
        }
        Ok(Entry {
            term: Name { iri: subject.iri.clone(), curie: subject.curie.clone(), label },
            part: subject.part.clone(),
            phrases: Vec::new(),
            successors: Vec::new(),
        })
    }

    fn lenders_label(&self, snapshot: &mut RegistrySnapshot, iri: &str) -> Result<Option<String>> {
        let term = snapshot.dictionary_mut().intern_iri(iri);
        let day = Some(self.release.date);
        let languages = [self.scope.settings.language.as_str()];
        let summary = Summary::load(snapshot, self.list, self.release, day, term, &languages)?;
        Ok(summary.label.map(|label| collapse_whitespace(snapshot.dictionary().text(label))))
    }

    fn successors(&self, dictionary: &Dictionary, term: Id) -> Vec<Name> {
        let settings = self.scope.settings;
        let labels = Texts::new(dictionary, settings, &self.plain, TextKind::Label);
        let name = |&(_, successor): &(Id, Id)| {
            let label = labels.best(successor, &[&settings.language]);
            Name {
                iri: dictionary.text(successor).to_owned(),
                curie: self.prefixes.show(dictionary, successor),
                label: label.map(|label| collapse_whitespace(dictionary.text(label))),
            }
        };
        self.successions.iter().filter(|(replaced, _)| *replaced == term).map(name).collect()
    }

    fn is_about_successors(&self, dictionary: &Dictionary, edit: &StatementEdit) -> bool {
        edit.prose.predicate.is_some_and(|property| {
            property != REPLACES && self.scope.is_replacement_link(dictionary, property)
        })
    }

    /// Puts a subject's edits into words. It leaves out the edits that only keep the books, and
    /// those that the entry's place or its successors already tell.
    fn phrases(&self, dictionary: &Dictionary, id: Id, subject: &SubjectChange) -> Vec<String> {
        let is_news = |edit: &&StatementEdit| {
            let is_bookkeeping = matches!(
                edit.prose.predicate,
                Some(
                    CREATED | MODIFIED | ISSUED | HAS_VERSION | IS_VERSION_OF | STATUS | DEPRECATED
                )
            );
            !is_bookkeeping && !self.is_about_successors(dictionary, edit)
        };
        let mut edits = StatementEdit::in_reading_order(&subject.edits);
        edits.retain(is_news);
        let settings = self.scope.settings;
        let about = self.plain.about(id);
        let mut definitions = TextKind::Definition.properties(dictionary, settings).into_iter();
        let definition = definitions.find(|&property| about.object(property).is_some());
        let wording = Wording {
            language: &settings.language,
            definition: definition.filter(|_| subject.is_term),
        };
        phrases::of(&edits, wording)
    }
}

impl Entries {
    /// Adds the `subjects` that have changed in one list.
    pub fn add(
        &mut self,
        snapshot: &mut RegistrySnapshot,
        list: &ReviewedList<'_>,
        subjects: &[&SubjectChange],
    ) -> Result<()> {
        for subject in subjects {
            let id = snapshot.dictionary_mut().intern_iri(&subject.iri);
            let entry = list.entry(snapshot, subject)?;
            let dictionary = snapshot.dictionary();
            if subject.is_term {
                self.add_term(dictionary, list, id, subject, entry);
            } else if list.headers.contains(&id) {
                self.add_header(list, subject, list.phrases(dictionary, id, subject), entry);
            } else {
                self.other_subjects += 1;
            }
        }
        Ok(())
    }

    fn add_header(
        &mut self,
        list: &ReviewedList<'_>,
        subject: &SubjectChange,
        phrases: Vec<String>,
        entry: Entry,
    ) {
        let phrases = match subject.transition {
            // An imported history does not say when its list was first described.
            Transition::Added if list.release.details.imported.is_some() => Vec::new(),
            Transition::Added => vec!["description added".to_owned()],
            Transition::Removed => vec!["description removed".to_owned()],
            _ => phrases,
        };
        if !phrases.is_empty() {
            self.headers.push(Entry { phrases, ..entry });
        }
    }

    fn add_term(
        &mut self,
        dictionary: &Dictionary,
        list: &ReviewedList<'_>,
        term: Id,
        subject: &SubjectChange,
        mut entry: Entry,
    ) {
        match subject.transition {
            Transition::Removed => self.removed.push(entry),
            Transition::Deprecated => {
                entry.successors = list.successors(dictionary, term);
                self.deprecated.push(entry);
            }
            Transition::Added => {
                if subject.also == Some(Transition::Deprecated) {
                    entry.phrases.push("already deprecated".to_owned());
                    entry.successors = list.successors(dictionary, term);
                }
                self.added.push(entry);
            }
            Transition::Reinstated => {
                entry.phrases = list.phrases(dictionary, term, subject);
                self.reinstated.push(entry);
            }
            Transition::Changed | Transition::Updated => {
                entry.phrases = list.phrases(dictionary, term, subject);
                if subject.edits.iter().any(|edit| list.is_about_successors(dictionary, edit)) {
                    entry.successors = list.successors(dictionary, term);
                    if entry.successors.is_empty() {
                        entry.phrases.push("no longer has a successor".to_owned());
                    }
                }
                if !subject.breaks.is_empty() {
                    entry.phrases.retain(|phrase| !subject.breaks.contains(&phrase.as_str()));
                    entry.phrases.insert(0, subject.breaks.join("; "));
                    self.breaking.push(entry);
                } else if subject
                    .edits
                    .iter()
                    .any(|edit| edit.prose.predicate == Some(DEPRECATE_ON) && edit.new.is_some())
                {
                    self.announced.push(entry);
                } else if !entry.phrases.is_empty() || !entry.successors.is_empty() {
                    self.changed.push(entry);
                }
            }
        }
    }
}
