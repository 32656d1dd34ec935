//! How far a vocabulary is translated, and what a translator has to do.

use crate::date::Date;
use crate::error::{InvalidRequest, Result};
use crate::model::Part;
use crate::model::labels::{TextKind, Texts};
use crate::model::translations::{
    Outdated, PropertyTexts, Text, TranslationState, digest, properties_of, translated, wordings,
};
use crate::rdf::well_known::{EXAMPLE, NOTE, SCOPE_NOTE};
use crate::rdf::{Dictionary, Graph, Id, IdSet, headings};
use crate::registry::core::cache::Cached;
use crate::registry::lookup::translations;
use crate::registry::{Cache, RegistrySnapshot, Vocabulary};
use crate::settings::Settings;
use crate::sorting::SharedSort;
use rustc_hash::FxHashMap;
use schemars::JsonSchema;
use serde::Serialize;
use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::sync::Arc;

/// How much of a vocabulary's newest release is translated into each language.
#[derive(Serialize, JsonSchema)]
pub struct Coverage {
    pub source_language: String,
    /// How many texts there are to translate. All the values of one property of one term count as one.
    pub texts: usize,
    pub languages: Vec<LanguageCounts>,
    /// The last day of the vocabulary's imported history, if it has one. A translation that came with that, and is in
    /// no version, has no date, and so counts as made on this day.
    pub imported_until: Option<Date>,
}

/// The three counts add up to the number of texts.
#[derive(Default, Serialize, JsonSchema)]
pub struct LanguageCounts {
    pub language: String,
    pub up_to_date: usize,
    pub out_of_date: usize,
    pub missing: usize,
}

/// The texts of one property of one term, with their translations into one language.
pub struct Task {
    /// The IRI of the term, or of the list.
    pub term: String,
    /// The term's label in the source language. It is empty if there is none.
    pub label: String,
    pub property: String,
    pub state: TranslationState,
    /// There is at least one row.
    pub rows: Vec<TaskRow>,
}

/// A source text with its translation. A text that does not exist is empty.
pub struct TaskRow {
    pub source: String,
    /// What the source text was when it was translated, if it has changed since.
    pub former_source: String,
    pub translation: String,
}

/// Every text of a vocabulary that can be translated into one language, in order of IRI.
pub struct Tasks(pub Vec<Task>);

impl Tasks {
    /// Returns what one `source` text of a term's property was when it was translated, or nothing if it is the same.
    pub fn former_source(&self, term: &str, property: &str, source: &str) -> &str {
        let tasks = self.0.iter().filter(|task| task.term == term && task.property == property);
        let row = tasks
            .flat_map(|task| &task.rows)
            .find(|row| digest([&*row.source]) == digest([source]));
        row.map_or("", |row| &row.former_source)
    }
}

impl Cached for Coverage {
    /// The vocabulary's name.
    type Key = String;

    fn new_cache() -> Cache<Self::Key, Arc<Self>> {
        Cache::of_entries(256)
    }
}

impl Cached for Tasks {
    /// The vocabulary's name and the language.
    type Key = [String; 2];

    fn new_cache() -> Cache<Self::Key, Arc<Self>> {
        Cache::of_entries(2)
    }
}

/// A vocabulary's newest release, with what is known about its translations.
struct Survey {
    plain: Graph,
    subjects: Vec<Id>,
    /// The properties of labels, definitions and the usual notes, and any other that has a translation somewhere.
    properties: IdSet,
    outdated: FxHashMap<(Id, Id, String), Outdated>,
}

impl Survey {
    fn of(snapshot: &mut RegistrySnapshot, vocabulary: &Vocabulary) -> Result<Self> {
        let plain = snapshot.load_part(vocabulary, Some(vocabulary.newest()), Part::Plain)?;
        let subjects = translations::subjects(snapshot, vocabulary, &plain);
        let outdated = translations::outdated(snapshot, vocabulary, &plain, &subjects)?.into_iter();
        let outdated =
            outdated.map(|one| ((one.subject, one.property, one.language.clone()), one)).collect();
        let mut properties = IdSet::from_iter([NOTE, SCOPE_NOTE, EXAMPLE]);
        for kind in [TextKind::Label, TextKind::Definition] {
            properties.extend(snapshot.text_properties(vocabulary, kind));
        }
        for &subject in &subjects {
            let own = translated(snapshot.dictionary(), vocabulary.settings(), &plain, subject);
            properties.extend(own.into_iter().map(|(property, _)| property));
        }
        Ok(Self { plain, subjects, properties, outdated })
    }

    /// Returns each property of a subject that has something to translate, with its texts, in the order of a term's page.
    fn texts_of(
        &self,
        dictionary: &Dictionary,
        settings: &Settings,
        subject: Id,
    ) -> Vec<(Id, PropertyTexts)> {
        let mut properties = properties_of(dictionary, settings, &self.plain, subject);
        properties.retain(|property| self.properties.contains(property));
        properties.shared_sort_by_key(|&property| {
            (headings::position(dictionary.text(property)), dictionary.text(property))
        });
        let all = properties.into_iter().map(|property| {
            (property, PropertyTexts::of(dictionary, settings, &self.plain, subject, property))
        });
        all.filter(|(_, texts)| !texts.sources.is_empty()).collect()
    }
}

pub fn coverage(snapshot: &mut RegistrySnapshot, vocabulary: &Vocabulary) -> Result<Arc<Coverage>> {
    snapshot.cache::<Coverage>().get_or_make(&vocabulary.name().to_owned(), || {
        let survey = Survey::of(snapshot, vocabulary)?;
        let mut texts = 0;
        let mut languages = BTreeMap::<String, LanguageCounts>::new();
        for &subject in &survey.subjects {
            for (property, own) in
                survey.texts_of(snapshot.dictionary(), vocabulary.settings(), subject)
            {
                texts += 1;
                let needed = own.needed();
                for (language, translations) in own.translations {
                    let counts = languages.entry(language.clone()).or_default();
                    if survey.outdated.contains_key(&(subject, property, language)) {
                        counts.out_of_date += 1;
                    } else if translations.len() >= needed {
                        counts.up_to_date += 1;
                    }
                }
            }
        }
        let complete = |(language, counts): (String, LanguageCounts)| LanguageCounts {
            language,
            missing: texts - counts.up_to_date - counts.out_of_date,
            ..counts
        };
        let source_language = vocabulary.settings().language.clone();
        Ok(Arc::new(Coverage {
            source_language,
            imported_until: vocabulary.last_imported().map(|release| release.date),
            texts,
            languages: languages.into_iter().map(complete).collect(),
        }))
    })
}

/// Returns the tasks for a `language`, which is a tag in lower case. Fails if that is the source language.
pub fn tasks(
    snapshot: &mut RegistrySnapshot,
    vocabulary: &Vocabulary,
    language: &str,
) -> Result<Arc<Tasks>> {
    let settings = vocabulary.settings();
    if language.eq_ignore_ascii_case(&settings.language) {
        let cause = format!("is the one that {} is written in; choose another", vocabulary.name());
        return Err(InvalidRequest::Field { field: "that language", cause }.into());
    }
    snapshot.cache::<Tasks>().get_or_make(&[vocabulary.name(), language].map(str::to_owned), || {
        let survey = Survey::of(snapshot, vocabulary)?;
        let dictionary = snapshot.dictionary();
        let labels = Texts::new(dictionary, settings, &survey.plain, TextKind::Label);
        let mut tasks = Vec::new();
        for &subject in &survey.subjects {
            let label = labels
                .best(subject, &[&settings.language])
                .map_or("", |label| dictionary.text(label));
            for (property, texts) in survey.texts_of(dictionary, settings, subject) {
                let outdated = survey.outdated.get(&(subject, property, language.to_owned()));
                let translations = texts.in_language(language);
                let state = match outdated {
                    Some(_) => TranslationState::Outdated,
                    None if translations.len() < texts.needed() => TranslationState::Missing,
                    None => TranslationState::Current,
                };
                let former = outdated.map_or(&[][..], |outdated| &outdated.former_sources);
                tasks.push(Task {
                    term: dictionary.text(subject).to_owned(),
                    label: label.to_owned(),
                    property: dictionary.text(property).to_owned(),
                    state,
                    rows: rows(dictionary, &texts.sources, former, translations),
                });
            }
        }
        tasks.shared_sort_by(|a, b| a.term.cmp(&b.term));
        Ok(Arc::new(Tasks(tasks)))
    })
}

/// Pairs source texts with their translations. Nothing says which of several belong together, so they are paired
/// in order of length. A changed text takes the place of the one that was translated.
fn rows(
    dictionary: &Dictionary,
    sources: &[Text],
    former: &[Text],
    translations: &[Text],
) -> Vec<TaskRow> {
    let [sources, former, translations] = [sources, former, translations].map(|texts| {
        let mut texts = Vec::from_iter(wordings(dictionary, texts));
        texts.shared_sort_by_key(|text| (text.chars().count(), *text));
        texts
    });
    let pairs = with_former_texts(&sources, &former);
    let row = |position: usize| {
        let (source, former_source) = pairs.get(position).copied().unwrap_or_default();
        TaskRow {
            source: source.to_owned(),
            former_source: former_source.to_owned(),
            translation: translations.get(position).copied().unwrap_or_default().to_owned(),
        }
    };
    let rows = (0..pairs.len().max(translations.len())).map(row);
    rows.filter(|row| !row.source.is_empty() || !row.translation.is_empty()).collect()
}

/// Returns each source text with what it was, in the order of the `former` texts. A text that has gone is paired with the
/// new one that shares most of its words. What does not exist, or has not changed, is empty.
fn with_former_texts<'a>(sources: &[&'a str], former: &[&'a str]) -> Vec<(&'a str, &'a str)> {
    let kept_or_gone =
        |&text: &&'a str| if sources.contains(&text) { (text, "") } else { ("", text) };
    let mut pairs = Vec::from_iter(former.iter().map(kept_or_gone));
    let mut new = Vec::from_iter(sources.iter().copied().filter(|text| !former.contains(text)));
    let mut candidates = Vec::new();
    for (position, &(_, gone)) in
        pairs.iter().enumerate().filter(|(_, (source, _))| source.is_empty())
    {
        for &text in &new {
            let shared = text
                .split_whitespace()
                .filter(|&word| gone.split_whitespace().any(|old| old == word));
            candidates.push((Reverse(shared.count()), position, text));
        }
    }
    candidates.shared_sort_by_key(|&(shared, position, _)| (shared, position));
    for (_, position, text) in candidates {
        if pairs[position].0.is_empty() && new.contains(&text) {
            pairs[position].0 = text;
            new.retain(|&other| other != text);
        }
    }
    pairs.extend(new.into_iter().map(|text| (text, "")));
    pairs
}
