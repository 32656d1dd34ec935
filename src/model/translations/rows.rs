//! Applies a translator's rows, from a sheet or from a form, to a graph.

use super::{Confirmation, PropertyTexts, Text, digest, wordings};
use crate::model::labels::TextKind;
use crate::model::rewriting::Rewriting;
use crate::model::{Contents, Scope, is_described};
use crate::rdf::well_known::{
    LITERAL_FORM, TYPE, VALUE, XL_ALT_LABEL, XL_HIDDEN_LABEL, XL_LABEL, XL_PREF_LABEL,
};
use crate::rdf::{Dictionary, Graph, Id, Triple};
use oxigraph::model::LiteralRef;
use std::collections::BTreeMap;

/// One source text, and what a translator has made of it.
#[derive(Debug, Clone)]
pub struct TranslationRow {
    pub subject: Id,
    pub property: Id,
    /// A valid language tag, in lower case.
    pub language: String,
    pub source: String,
    /// What the source text was when it was translated. This is empty unless the row was marked as changed.
    pub former_source: String,
    pub translation: String,
    /// The [hash](digest) of the translation that the row had when it was given to the translator, if that is known.
    pub shown: Option<String>,
    /// Whether the translator says that the translation is right as it stands, if they say anything.
    pub confirms: Option<bool>,
}

/// Why some rows are not applied.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum RowFault {
    NoTerm,
    /// The term has been deprecated since the rows were given to the translator.
    Retired,
    /// The property has no text to translate.
    NoSource,
    /// The language is that of the source text.
    SourceLanguage,
    /// The rows showed another translation than the one that they would replace.
    Overtaken,
    /// The property has several translations, and the rows of some are missing.
    Incomplete,
    /// There are several rows for a label or a definition, which have different translations.
    SeveralLabels,
}

impl RowFault {
    pub fn explain(self) -> &'static str {
        match self {
            Self::NoTerm => "the vocabulary has no such term",
            Self::Retired => {
                "the term is no longer in use, and a new sheet or form has its successor"
            }
            Self::NoSource => "the term has no text to translate under that property",
            Self::SourceLanguage => "the language is that of the source text",
            Self::Overtaken => {
                "another translation has been published meanwhile, which a new sheet or form shows"
            }
            Self::Incomplete => {
                "the property has several texts, and all their rows are needed together"
            }
            Self::SeveralLabels => "one label or definition is given several translations",
        }
    }
}

pub struct Translated {
    pub graph: Graph,
    /// Says from which source texts each added or confirmed translation was made.
    pub claims: Vec<Confirmation>,
    /// The position of each row that is not applied, with the cause.
    pub faults: Vec<(usize, RowFault)>,
    /// The position of a row for each published translation that is replaced, if nothing says that its translator saw it.
    pub replacing_unseen: Vec<usize>,
    /// The position of a row for each property that is left with fewer translations than source texts.
    pub partial: Vec<usize>,
    /// The translations that such a property loses. Each may have stood beside another text than its own.
    pub displaced: Vec<String>,
}

impl TranslationRow {
    fn is_edited(&self) -> bool {
        let text = digest([self.translation.as_str()]);
        self.shown.as_ref().is_some_and(|shown| *shown != text)
    }

    /// Returns the source text that the row's translation stands for. That is still the former one if the translator has
    /// neither corrected nor confirmed this row.
    fn translated_source(&self) -> &str {
        let is_passed_over =
            self.shown.is_some() && !self.is_edited() && self.confirms != Some(true);
        if is_passed_over && !self.former_source.is_empty() && !self.translation.is_empty() {
            &self.former_source
        } else {
            &self.source
        }
    }
}

/// Applies `rows` to a `graph`. The rows of one property and language together replace its translations, but
/// synonyms are only added. `published` is the graph from which the rows should have been made.
pub fn apply(
    dictionary: &mut Dictionary,
    scope: &Scope<'_>,
    published: &Graph,
    graph: &Graph,
    rows: &[TranslationRow],
) -> Translated {
    let mut groups = BTreeMap::<_, Vec<usize>>::new();
    for (position, row) in rows.iter().enumerate() {
        groups.entry((row.subject, row.property, &row.language)).or_default().push(position);
    }
    let synonyms = TextKind::Synonym.properties(dictionary, scope.settings);
    let labels = [TextKind::Label, TextKind::Definition]
        .map(|kind| kind.properties(dictionary, scope.settings))
        .concat();
    let mut rewriting = Rewriting::of(dictionary, graph);
    let mut claims = Vec::new();
    let mut faults = Vec::new();
    let mut replacing_unseen = Vec::new();
    let mut partial = Vec::new();
    let mut displaced = Vec::new();
    for ((subject, property, language), positions) in groups {
        let mut group = Group(positions.iter().map(|&position| rows[position].clone()).collect());
        let [as_published, texts] = [published, graph]
            .map(|graph| PropertyTexts::of(dictionary, scope.settings, graph, subject, property));
        group.keep_emptied(dictionary, as_published.in_language(language));
        if !group.asks_for_something(dictionary, texts.in_language(language)) {
            continue;
        }
        let is_synonym = synonyms.contains(&property);
        let is_in_language =
            |text: &Text| dictionary.language(text.wording.object) == Some(language);
        let fault = if !is_described(graph.about(subject)) {
            Some(RowFault::NoTerm)
        } else if group.0[0].shown.is_some()
            && scope.is_deprecated(dictionary, graph.about(subject))
        {
            Some(RowFault::Retired)
        } else if language.eq_ignore_ascii_case(&scope.settings.language)
            || texts.sources.iter().any(is_in_language)
        {
            Some(RowFault::SourceLanguage)
        } else if is_synonym {
            None
        } else if texts.sources.is_empty() {
            Some(RowFault::NoSource)
        } else if labels.contains(&property) && group.translations().len() > texts.sources.len() {
            Some(RowFault::SeveralLabels)
        } else {
            let published = as_published.in_language(language);
            let has_too_few = group.0.len() < published.len().min(texts.sources.len());
            let fault = if has_too_few { RowFault::Incomplete } else { RowFault::Overtaken };
            group.misses_some_of(dictionary, published).then_some(fault)
        };
        if let Some(fault) = fault {
            faults.extend(positions.iter().map(|&position| (position, fault)));
            continue;
        }
        let stored = texts.in_language(language);
        let mut outgoing = Vec::new();
        if !is_synonym {
            claims.push(group.claim(dictionary, &texts));
            outgoing.extend(
                stored.iter().filter(|text| !group.has(dictionary.text(text.wording.object))),
            );
            if !outgoing.is_empty() && group.0.iter().any(|row| row.shown.is_none()) {
                replacing_unseen.push(positions[0]);
            }
            if group.translations().len() < texts.needed() {
                partial.push(positions[0]);
                displaced.extend(
                    outgoing
                        .iter()
                        .map(|text: &&Text| dictionary.text(text.wording.object).to_owned()),
                );
            }
        }
        let known = Vec::from_iter(wordings(dictionary, stored).map(|text| digest([text])));
        for text in
            group.translations().into_iter().filter(|text| !known.contains(&digest([*text])))
        {
            let literal = dictionary
                .intern(LiteralRef::new_language_tagged_literal_unchecked(text, language));
            // A corrected text stays the same resource, with its IRI and all else that is said of it.
            match outgoing.pop_if(|old: &mut &Text| old.wording != old.link) {
                Some(old) => rewriting.replace(dictionary, old.wording, Some(literal)),
                None => rewriting.add(statements_for(
                    dictionary,
                    Triple::new(subject, property, literal),
                    &texts,
                )),
            }
        }
        outgoing.into_iter().for_each(|text| remove(dictionary, &mut rewriting, *text));
    }
    let graph = scope.without_abandoned_resources(dictionary, graph, rewriting.finish());
    Translated { graph, claims, faults, replacing_unseen, partial, displaced }
}

/// Gives each of some `places` in a `graph` the translations that it has in the `published` one. A place is a
/// subject, a property and a language.
pub fn restore(
    dictionary: &Dictionary,
    scope: &Scope<'_>,
    published: &Graph,
    graph: &Graph,
    places: &[(Id, Id, &str)],
) -> Graph {
    let contents = Contents::of(dictionary, published);
    let mut rewriting = Rewriting::of(dictionary, graph);
    for &(subject, property, language) in places {
        let [old, new] = [published, graph]
            .map(|graph| PropertyTexts::of(dictionary, scope.settings, graph, subject, property));
        let [old, new] = [old.in_language(language), new.in_language(language)];
        for text in new.iter().filter(|text| !old.contains(text)) {
            let is_reworded = text.link != text.wording && published.contains(text.link);
            rewriting.remove_value(dictionary, if is_reworded { text.wording } else { text.link });
        }
        for text in old.iter().filter(|text| !new.contains(text)) {
            rewriting.add(contents.reach(dictionary, vec![text.link, text.wording], &[]).iter());
        }
    }
    scope.without_abandoned_resources(dictionary, graph, rewriting.finish())
}

/// The rows of one property of one subject in one language. There is at least one.
struct Group(Vec<TranslationRow>);

impl Group {
    /// Gives each emptied row the `published` translation that it showed, because an empty cell changes nothing. Only
    /// as many translations as have no source text any more can be removed that way.
    fn keep_emptied(&mut self, dictionary: &Dictionary, published: &[Text]) {
        let surplus = self.0.iter().filter(|row| row.source.is_empty()).count();
        let emptied =
            self.0.iter().filter(|row| row.translation.is_empty() && row.is_edited()).count();
        if self.translations().is_empty() || emptied <= surplus {
            return;
        }
        for row in
            self.0.iter_mut().filter(|row| row.translation.is_empty() && !row.source.is_empty())
        {
            let shown =
                wordings(dictionary, published).find(|text| row.shown == Some(digest([*text])));
            row.translation = shown.unwrap_or_default().to_owned();
        }
    }

    /// Returns the different translations in the rows.
    fn translations(&self) -> Vec<&str> {
        let mut texts = Vec::from_iter(self.0.iter().map(|row| row.translation.as_str()));
        texts.retain(|text| !text.is_empty());
        texts.sort_unstable();
        texts.dedup();
        texts
    }

    /// Whether the rows confirm or change the `stored` translations.
    fn asks_for_something(&self, dictionary: &Dictionary, stored: &[Text]) -> bool {
        let differs = digest(self.translations()) != digest(wordings(dictionary, stored));
        let changes = |row: &TranslationRow| row.is_edited() || row.shown.is_none() && differs;
        let is_doubted =
            |row: &TranslationRow| row.confirms == Some(false) && !row.translation.is_empty();
        let confirms =
            self.0.iter().any(|row| row.confirms == Some(true)) && !self.0.iter().any(is_doubted);
        !self.translations().is_empty() && (confirms || self.0.iter().any(changes))
    }

    fn has(&self, text: &str) -> bool {
        let wanted = digest([text]);
        self.0.iter().any(|row| digest([row.translation.as_str()]) == wanted)
    }

    /// Whether the rows would replace a `published` translation that their translator has not seen, or would bring
    /// back one that has gone. If it is not known what they showed, they must be as many as the published texts.
    fn misses_some_of(&self, dictionary: &Dictionary, published: &[Text]) -> bool {
        let is_seen = |text: &str| {
            let wanted = Some(digest([text]));
            self.has(text) || self.0.iter().any(|row| row.shown == wanted)
        };
        if self.0.iter().any(|row| row.shown.is_none()) {
            return self.0.len() < published.len() && !wordings(dictionary, published).all(is_seen);
        }
        let is_gone = |row: &TranslationRow| {
            let is_published = |text| Some(digest([text])) == row.shown;
            !row.translation.is_empty()
                && !row.is_edited()
                && !wordings(dictionary, published).any(is_published)
        };
        !wordings(dictionary, published).all(is_seen) || self.0.iter().any(is_gone)
    }

    fn claim(&self, dictionary: &Dictionary, texts: &PropertyTexts) -> Confirmation {
        let first = &self.0[0];
        let present =
            Vec::from_iter(wordings(dictionary, &texts.sources).map(|text| digest([text])));
        let mut seen = Vec::from_iter(self.0.iter().map(TranslationRow::translated_source));
        // A first translation of only some of the present texts is incomplete, but not out of date.
        let is_present = |text: &&str| text.is_empty() || present.contains(&digest([*text]));
        if seen.iter().all(is_present) && texts.in_language(&first.language).is_empty() {
            seen = wordings(dictionary, &texts.sources).collect();
        }
        Confirmation {
            term: dictionary.text(first.subject).to_owned(),
            property: dictionary.text(first.property).to_owned(),
            language: first.language.clone(),
            source: digest(seen),
            translation: digest(self.translations()),
            was_outdated: false,
        }
    }
}

/// Removes a text. A resource that has other texts too keeps those.
fn remove(dictionary: &Dictionary, rewriting: &mut Rewriting<'_>, Text { link, wording }: Text) {
    let resource = rewriting.contents.graph.about(link.object);
    let is_shared = wording != link && resource.objects(wording.predicate).count() > 1;
    rewriting.remove_value(dictionary, if is_shared { wording } else { link });
}

/// Returns the statements that give a subject a new text. Where the property's `texts` are resources, the new
/// one becomes a blank node like them.
fn statements_for(dictionary: &mut Dictionary, new: Triple, texts: &PropertyTexts) -> Vec<Triple> {
    let is_label = matches!(new.predicate, XL_PREF_LABEL | XL_ALT_LABEL | XL_HIDDEN_LABEL);
    if !is_label && texts.sources.iter().all(|text| text.link == text.wording) {
        return vec![new];
    }
    let node = dictionary.fresh_blank();
    let link = Triple { object: node, ..new };
    if is_label {
        vec![link, Triple::new(node, TYPE, XL_LABEL), Triple::new(node, LITERAL_FORM, new.object)]
    } else {
        vec![link, Triple::new(node, VALUE, new.object)]
    }
}
