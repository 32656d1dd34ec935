//! Ranks the terms that a text may mean, and decides whether one of them is a match.

use super::entities::{Entities, EntityName, type_named};
use super::messages::{Candidate, Named, ReconciliationQuery};
use super::properties::{Property, WantedValues};
use super::spelling::{Difference, Likeness, Spelling};
use crate::registry::search::{Field, fold};
use rustc_hash::FxHashMap;

const USUAL_LIMIT: f64 = 5.0;
const LARGEST_LIMIT: f64 = 100.0;
const LOWEST_SCORE: f64 = 40.0;

/// A reconciliation query may ask for types and for values of properties. A candidate term's score
/// drops by this much for each such property that it does not match, and for having none of the
/// types. This is just enough to settle a tie.
const UNMET_HINT: f64 = 3.0;
const MOST_HINTS: usize = 3;
/// The points that a candidate term loses if the query's text matches it only indirectly: through a
/// synonym, a former label, or a name of a deprecated term that it replaces.
const INDIRECT: f64 = 4.0;
/// The points that a candidate loses if it is deprecated.
const DEPRECATED: f64 = 10.0;

/// The score of a term that has the query's notation, but does not resemble its text.
const BY_NOTATION_ALONE: f64 = 80.0;

/// The best candidate is a match only if it is at least `LEAD` points ahead of the next. If it
/// scores below `MISSPELT`, the text is probably misspelt, and it must be `LEAD_IF_MISSPELT` points
/// ahead.
const LEAD: f64 = 3.0;
const LEAD_IF_MISSPELT: f64 = 12.0;
const MISSPELT: f64 = 88.0;

/// A term that is a candidate for a query's text, before the candidates are ranked.
#[derive(Clone, Copy)]
struct Found<'a> {
    entity: usize,
    /// The label, synonym or other name of the term that resembles the query's text. This is `None`
    /// if the text is the term's IRI, CURIE or OBO id.
    name: Option<&'a EntityName>,
    likeness: Likeness,
    /// How much the term's score was lowered because it is deprecated, or was found as the
    /// successor of a deprecated term.
    loss: f64,
    /// The deprecated term that matched the text, if this term was found as its successor.
    predecessor: Option<usize>,
}

impl Entities {
    pub fn candidates(&self, query: &ReconciliationQuery, languages: &[&str]) -> Vec<Candidate> {
        let hints = query.properties.iter().filter_map(|hint| {
            // A query may give properties to narrow the match. Any that this service does not know
            // is ignored.
            let property = Property::with_id(&hint.pid).ok()?;
            let is_in_memory = property != Property::NewestVersion;
            is_in_memory.then(|| (property, WantedValues::of(&hint.texts())))
        });
        let hints = Vec::from_iter(hints.take(MOST_HINTS));
        let naming = hints.iter().find(|(property, _)| property.names_a_term());
        let text = query
            .query
            .as_ref()
            .filter(|text| !text.trim().is_empty())
            .or_else(|| naming?.1.first.as_ref());
        let mut ranked = self.find(text.map_or("", |text| text.trim()));
        for found in &mut ranked {
            let entity = &self.all[found.entity];
            let types = query.types();
            let has_type = types.is_empty()
                || entity.types.iter().any(|own| types.iter().any(|id| id == own.as_str()));
            let unmet = hints.iter().filter(|(property, wanted)| {
                let values = self.values(entity, *property, languages);
                !values.iter().any(|value| value.is_among(wanted))
            });
            found.likeness.score -= UNMET_HINT * (unmet.count() + usize::from(!has_type)) as f64;
        }
        self.sort(&mut ranked);
        let mut winner = self.clear_winner(&ranked, languages);
        // A term that has the query's notation is a candidate whatever the text says, but only a person can
        // tell which of the two is right.
        let notations = hints.iter().filter(|(property, _)| *property == Property::Notation);
        for found in notations.flat_map(|(_, wanted)| self.with_notation(wanted)) {
            if ranked.iter().all(|other| other.entity != found.entity) {
                ranked.push(found);
                winner = None;
            }
        }
        self.sort(&mut ranked);
        let candidate = |found: &Found| Candidate {
            entity: self.show(found, languages),
            types: self.all[found.entity].types.iter().map(type_named).collect(),
            score: (found.likeness.score * 10.0).round() / 10.0,
            is_match: winner == Some(found.entity),
        };
        let limit = query.limit.unwrap_or(USUAL_LIMIT).min(LARGEST_LIMIT);
        ranked.iter().take(limit as usize).map(candidate).collect()
    }

    /// Suggests terms for a `prefix` that the user has typed. First come the terms with a label,
    /// synonym or name in which a word starts with `prefix`. Then come those that only have a
    /// similar spelling.
    pub fn completions(&self, prefix: &str, languages: &[&str]) -> impl Iterator<Item = Named> {
        let typed = fold(prefix.trim());
        let mut best = FxHashMap::default();
        let as_later_word = format!(" {typed}");
        for name in self.names.iter().chain(self.codes.values().flatten()) {
            let text = &name.spelling.folded;
            let start = if text.starts_with(&typed) { 300.0 } else { 200.0 };
            if !typed.is_empty() && (text.starts_with(&typed) || text.contains(&as_later_word)) {
                let score = start + 50.0 * typed.len() as f64 / text.len() as f64;
                let likeness = Likeness { score, difference: Difference::More };
                self.consider(name.entity, Some(name), likeness, &mut best);
            }
        }
        for found in self.find(prefix.trim()) {
            best.entry(found.entity).or_insert(found);
        }
        let mut ranked = Vec::from_iter(best.into_values());
        self.sort(&mut ranked);
        ranked.into_iter().map(move |found| self.show(&found, languages))
    }

    fn with_notation(&self, wanted: &WantedValues) -> impl Iterator<Item = Found<'_>> {
        let codes =
            wanted.first.as_ref().and_then(|text| self.codes.get(&Spelling::of(text).folded));
        let likeness = Likeness { score: BY_NOTATION_ALONE, difference: Difference::More };
        let notations = codes.into_iter().flatten().filter(|code| code.field == Field::Notation);
        notations.map(move |code| Found {
            entity: code.entity,
            name: Some(code),
            likeness,
            loss: 0.0,
            predecessor: None,
        })
    }

    fn find(&self, text: &str) -> Vec<Found<'_>> {
        let typed = Spelling::of(text);
        let mut best = FxHashMap::default();
        if let Some(entity) = self.identified_by(text) {
            let likeness = Likeness { score: 100.0, difference: Difference::None };
            self.consider(entity, None, likeness, &mut best);
            return best.into_values().collect();
        }
        let codes = self.codes.get(&typed.folded).into_iter().flatten();
        let codes = codes.filter_map(|code| Some((code, typed.like_code(&code.spelling)?)));
        let nearest = if typed.has_letters() { self.pairs.nearest(&typed) } else { Vec::new() };
        let names = nearest.into_iter().map(|(at, overlap)| {
            (&self.names[at], typed.like_name(&self.names[at].spelling, overlap))
        });
        for (name, likeness) in codes.chain(names).filter(|found| found.1.score >= LOWEST_SCORE) {
            self.consider(name.entity, Some(name), likeness, &mut best);
        }
        best.into_values().collect()
    }

    /// Records a term as a candidate for the query, unless `best` already has a better match for
    /// that term. `entity` is the term's position in `self.all`, and `name` is the label, synonym
    /// or name that resembles the query's text. A deprecated term's successors become candidates
    /// too.
    fn consider<'a>(
        &self,
        entity: usize,
        name: Option<&'a EntityName>,
        likeness: Likeness,
        best: &mut FxHashMap<usize, Found<'a>>,
    ) {
        let is_indirect =
            name.is_some_and(|name| matches!(name.field, Field::OtherLabel | Field::FormerLabel));
        let mut note = |entity, loss: f64, predecessor| {
            let score = likeness.score - loss - if is_indirect { INDIRECT } else { 0.0 };
            let found =
                Found { entity, name, likeness: Likeness { score, ..likeness }, loss, predecessor };
            let known = best.entry(entity).or_insert(found);
            if (known.likeness.score, likeness.difference) < (score, known.likeness.difference) {
                *known = found;
            }
        };
        note(entity, if self.all[entity].is_deprecated { DEPRECATED } else { 0.0 }, None);
        for &successor in &self.all[entity].successors {
            note(successor, INDIRECT, Some(entity));
        }
    }

    fn sort(&self, found: &mut [Found]) {
        let iri = |found: &Found| &self.all[found.entity].iri;
        found.sort_by(|a, b| {
            b.likeness.score.total_cmp(&a.likeness.score).then_with(|| iri(a).cmp(iri(b)))
        });
    }

    /// Returns the best candidate, if it is so clearly meant that a client may take it as a match
    /// without asking.
    fn clear_winner(&self, ranked: &[Found], languages: &[&str]) -> Option<usize> {
        let (first, others) = ranked.split_first()?;
        let is_one_of_several =
            first.predecessor.is_some_and(|old| self.all[old].successors.len() > 1);
        let lead = if first.likeness.score < MISSPELT { LEAD_IF_MISSPELT } else { LEAD };
        let mut rivals =
            others.iter().filter(|other| self.all[other.entity].successors != [first.entity]);
        let is_ahead = (rivals.clone().next())
            .is_none_or(|rival| first.likeness.score - rival.likeness.score >= lead);
        let is_sure = match first.likeness.difference {
            Difference::None | Difference::PlainSlip => true,
            // A text that differs from the best candidate only in spacing is no certain match if
            // another candidate is one typing mistake away. For example, "Bwstars" is as near to "B
            // stars" as to "BW stars".
            Difference::Spacing => !rivals.clone().any(|rival| {
                matches!(rival.likeness.difference, Difference::PlainSlip | Difference::OneSlip)
            }),
            Difference::OneSlip | Difference::More => false,
        };
        // A match on a synonym of one letter is often a coincidence. For example, an "M" that means
        // "male" in the user's data is also a synonym of some term in many vocabularies.
        let is_one_letter = first.name.is_some_and(|name| {
            name.field == Field::OtherLabel && matches!(name.spelling.folded.as_bytes(), [_])
        });
        // The best candidate is no certain match if the text is its label only in a foreign
        // language, and also matches another term in the user's language.
        let is_foreign = |found: &Found| self.foreign_name(found, languages).is_some();
        let is_false_friend = is_foreign(first)
            && rivals.clone().any(|rival| {
                rival.likeness.difference <= Difference::Spacing && !is_foreign(rival)
            });
        // There is no certain match if the text fits a deprecated term better than it fits the best
        // candidate. Old data may well mean that term, although being deprecated ranks it lower.
        // Nor is there a match if the text fits two deprecated terms equally well.
        let fit = |found: &Found| found.likeness.score + found.loss;
        let may_mean_another = rivals.any(|rival| {
            rival.loss > 0.0
                && (fit(rival) > fit(first) || fit(rival) == fit(first) && first.loss > 0.0)
        });
        let is_in_use = !self.all[first.entity].is_deprecated;
        let is_clear = is_ahead && !is_one_of_several && !may_mean_another;
        let is_chance = is_one_letter || is_false_friend;
        (is_sure && is_clear && is_in_use && !is_chance).then_some(first.entity)
    }

    /// Returns the label or synonym that matched the query, with its language. Returns `None`
    /// unless it differs in both text and language from the label that the user is shown.
    fn foreign_name<'a>(
        &self,
        found: &Found<'a>,
        languages: &[&str],
    ) -> Option<(&'a str, &'a str)> {
        let name = found.name?;
        let entity = &self.all[name.entity];
        let text = name.spelling.written.as_str();
        let language = entity.other_language(name, languages)?;
        (fold(&entity.name(languages)) != name.spelling.folded).then_some((text, language))
    }

    fn show(&self, found: &Found, languages: &[&str]) -> Named {
        let entity = &self.all[found.entity];
        let mark = if entity.is_deprecated { " (deprecated)" } else { "" };
        let replaces =
            found.predecessor.map(|old| format!("Replaces “{}”.", self.all[old].name(languages)));
        let foreign = self.foreign_name(found, languages);
        let foreign = foreign.map(|(name, language)| format!("Found as “{name}” ({language})."));
        let sentences = [foreign, replaces, entity.text(Field::Definition, languages)];
        let sentences = Vec::from_iter(sentences.into_iter().flatten());
        let description = Some(sentences.join(" ")).filter(|text| !text.is_empty());
        Named { id: entity.iri.to_string(), name: entity.name(languages) + mark, description }
    }
}
