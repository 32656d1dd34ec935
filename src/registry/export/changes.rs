//! Writes what changed in a vocabulary between two dates, as a review, ChangeSets or a patch.

use crate::change::review::{Review, SubjectChange, markdown, text};
use crate::change::{ChangeFormat, NetChange, changeset};
use crate::date::Date;
use crate::error::Result;
use crate::language::{Fit, fit};
use crate::model::Part;
use crate::model::review::{VocabularyState, add_moved_versions, compare_for_reader};
use crate::rdf::skolem::Skolems;
use crate::rdf::{self, Graph, Prefixes};
use crate::registry::browse::borrowing::held_versions;
use crate::registry::browse::languages::{self, LanguageCoverage};
use crate::registry::browse::undated;
use crate::registry::core::cache::Cached;
use crate::registry::{Cache, RegistrySnapshot, Release, Vocabulary};
use crate::sorting::SharedSort;
use std::io::Write;
use std::sync::Arc;

/// Two releases of a vocabulary to compare, in either order. `None` stands for the time before the
/// first release.
#[derive(Debug, Clone, Copy)]
pub struct Interval<'a> {
    vocabulary: &'a Vocabulary,
    from: Option<&'a Release>,
    to: Option<&'a Release>,
}

impl Vocabulary {
    /// Chooses the releases in force on two dates. `to` defaults to the newest release, and `from`
    /// to the one before `to`.
    pub fn interval(&self, from: Option<Date>, to: Option<Date>) -> Interval<'_> {
        let to = self.until(to).last();
        let from = match from {
            Some(date) => self.until(Some(date)).last(),
            None => to.and_then(|release| self.before(release.date)),
        };
        Interval { vocabulary: self, from, to }
    }
}

impl Interval<'_> {
    fn prefixes(&self) -> Prefixes {
        self.to.or(self.from).unwrap_or(self.vocabulary.newest()).prefixes()
    }

    fn prefixes_with_parts(&self, snapshot: &RegistrySnapshot) -> Prefixes {
        let parts = self.parts(snapshot);
        let all: Vec<Prefixes> = [*self]
            .into_iter()
            .chain(parts.iter().map(HeldPart::interval))
            .map(|interval| interval.prefixes())
            .collect();
        all.iter().flat_map(Prefixes::iter).collect()
    }

    fn is_empty(&self) -> bool {
        self.from.map(|release| release.date) == self.to.map(|release| release.date)
    }

    /// Returns the lists and groups that a group holds, at any depth, in either of the two releases
    /// that are being compared.
    fn parts(&self, snapshot: &RegistrySnapshot) -> Vec<HeldPart> {
        let mut parts: Vec<HeldPart> = Vec::new();
        if let Some(to) = self.to {
            for list in snapshot.with_all_parts(self.vocabulary, Some(to.date)).into_iter().skip(1)
            {
                parts.push(HeldPart { list, from: None, to: Some(to.date) });
            }
        }
        if let Some(from) = self.from {
            for list in
                snapshot.with_all_parts(self.vocabulary, Some(from.date)).into_iter().skip(1)
            {
                match parts.iter_mut().find(|part| part.list.name() == list.name()) {
                    Some(part) => part.from = Some(from.date),
                    None => parts.push(HeldPart { list, from: Some(from.date), to: None }),
                }
            }
        }
        parts
    }
}

/// A list that is a part of a group in at least one of the two releases of that group that are
/// being compared.
struct HeldPart {
    list: Arc<Vocabulary>,
    /// The date of the group's release that is compared from, or `None` if the list is not a part
    /// of the group in that release.
    from: Option<Date>,
    /// The date of the group's release that is compared to, or `None` if the list is not a part of
    /// the group in that release.
    to: Option<Date>,
}

impl HeldPart {
    fn interval(&self) -> Interval<'_> {
        let [from, to] = [self.from, self.to].map(|day| self.list.until(Some(day?)).last());
        Interval { vocabulary: &self.list, from, to }
    }
}

pub fn write(
    snapshot: &mut RegistrySnapshot,
    interval: Interval<'_>,
    format: ChangeFormat,
    out: &mut dyn Write,
) -> Result<()> {
    let prefixes = &interval.prefixes_with_parts(snapshot);
    match format {
        ChangeFormat::Text => text::write(&review(snapshot, interval)?, out)?,
        ChangeFormat::Markdown => markdown::write(&review(snapshot, interval)?, out)?,
        ChangeFormat::ChangeSet(syntax) => {
            let [from, to] = ends_with_parts(snapshot, interval, Part::ChangeSets)?;
            let dictionary = snapshot.dictionary_mut();
            // `from` and `to` hold the ChangeSets that existed at the two releases being compared.
            // If `to` is the later release, the result is the ChangeSets that were added in
            // between. If it is the earlier one, the result is the inverse of each of those. So one
            // side of the union is always empty.
            let chain = to
                .minus(&from)
                .union(&changeset::inverse_change_sets(dictionary, &from.minus(&to)));
            rdf::write(dictionary, &chain, prefixes, syntax, out)?;
        }
        _ => {
            let [old, new] = &ends_with_parts(snapshot, interval, Part::Plain)?;
            let dictionary = snapshot.dictionary_mut();
            let iri = &interval.vocabulary.settings().iri;
            let old_prefixes = &interval.from.map(Release::prefixes).unwrap_or_default();
            let list = dictionary.intern_iri(iri);
            let skolems = Skolems::at_origin_of(iri);
            let releases = [interval.from, interval.to].map(|release| Some(release?.id.as_str()));
            NetChange { dictionary, old, new, releases, old_prefixes, prefixes, skolems, list }
                .write(format, out)?;
        }
    }
    Ok(())
}

/// The most edits that the cached reviews have together.
const KEPT_EDITS: usize = 1_000_000;

impl Cached for Review {
    /// The vocabulary's name, the dates of the two releases, and the languages of the labels.
    type Key = (String, Option<Date>, Option<Date>, String);

    fn new_cache() -> Cache<Self::Key, Arc<Self>> {
        Cache::of_size(KEPT_EDITS, 16, |_, review| {
            1 + review.subjects.iter().map(|subject| 1 + subject.edits.len()).sum::<usize>()
        })
    }
}

/// Returns the [`review`] for the pages that show it. It is kept, so that its next page is quick.
pub fn review_for_pages(
    snapshot: &mut RegistrySnapshot,
    interval: Interval<'_>,
    readers_languages: &[&str],
) -> Result<Arc<Review>> {
    // Readers whose own languages have no labels share one review.
    let known = languages::of(snapshot, interval.vocabulary, LanguageCoverage::Any)?;
    let mut languages = readers_languages.to_vec();
    languages.retain(|wanted| {
        known.len() > 1 && known.iter().any(|tag| fit(wanted, tag) < Fit::OtherLanguage)
    });
    let [from, to] = [interval.from, interval.to].map(|release| Some(release?.date));
    let key = (interval.vocabulary.name().to_owned(), from, to, languages.join(","));
    snapshot.cache::<Review>().get_or_make(&key, || {
        let mut review = review_with_parts(snapshot, interval, |snapshot, of_list| {
            dated_review(snapshot, of_list, &languages)
        })?;
        if from.is_none() {
            review.is_from_nothing = true;
            review.subjects.iter_mut().for_each(|subject| subject.edits = Vec::new());
        }
        Ok(Arc::new(review))
    })
}

/// Makes the review of one list without its [undated statements](undated).
fn dated_review(
    snapshot: &mut RegistrySnapshot,
    interval: Interval<'_>,
    languages: &[&str],
) -> Result<Review> {
    let Interval { vocabulary, from, to } = interval;
    let [old, new] = ends(snapshot, interval, Part::Plain)?;
    let Some(to) = to.filter(|to| from.is_some() && undated::are_in(vocabulary, to)) else {
        return review_own(snapshot, interval, &[old, new], languages);
    };
    let undated = undated::of_terms(snapshot, vocabulary, to, [&old, &new])?;
    let mut review = review_own(snapshot, interval, &[old, new.minus(&undated)], languages)?;
    let all = review.subjects.len();
    review
        .subjects
        .retain(|subject| subject.is_term || subject.iri == vocabulary.settings().iri.as_str());
    review.undated_subjects = undated.descriptions().count() + all - review.subjects.len();
    Ok(review)
}

/// Makes the review of a list's changes. For a group, it includes the changes of everything that
/// the group holds.
pub fn review(snapshot: &mut RegistrySnapshot, interval: Interval<'_>) -> Result<Review> {
    review_with_parts(snapshot, interval, |snapshot, of_list| {
        let graphs = ends(snapshot, of_list, Part::Plain)?;
        review_own(snapshot, of_list, &graphs, &[])
    })
}

fn review_with_parts(
    snapshot: &mut RegistrySnapshot,
    interval: Interval<'_>,
    review_own: impl Fn(&mut RegistrySnapshot, Interval<'_>) -> Result<Review>,
) -> Result<Review> {
    let mut review = review_own(snapshot, interval)?;
    let parts = interval.parts(snapshot);
    for of_part in parts.iter().map(|part| part.interval()).filter(|of_part| !of_part.is_empty()) {
        let Review { subjects, has_respaced_text, undated_subjects, .. } =
            review_own(snapshot, of_part)?;
        let part = Some(of_part.vocabulary.name().to_owned());
        review.subjects.extend(
            subjects.into_iter().map(|subject| SubjectChange { part: part.clone(), ..subject }),
        );
        review.undated_subjects += undated_subjects;
        review.has_respaced_text |= has_respaced_text;
    }
    review.subjects.shared_sort_by_key(|subject| !subject.is_term);
    Ok(review)
}

fn review_own(
    snapshot: &mut RegistrySnapshot,
    interval: Interval<'_>,
    [old, new]: &[Graph; 2],
    languages: &[&str],
) -> Result<Review> {
    let Interval { vocabulary, from, to } = interval;
    let dictionary = snapshot.dictionary_mut();
    let [old, new] = [(from, old), (to, new)].map(|(release, graph)| {
        let scope = release.unwrap_or(vocabulary.newest()).scope(dictionary);
        VocabularyState::new(dictionary, scope, graph)
    });
    let start = match &vocabulary.settings().succeeds {
        Some(old) => format!("nothing (its earlier history is that of {old})"),
        None => "nothing".to_owned(),
    };
    let days = [from, to].map(|r| r.map_or(start.clone(), |r| r.date.to_string()));
    let heading = format!("{} from {} to {}", vocabulary.name(), days[0], days[1]);
    let mut review =
        compare_for_reader(dictionary, &interval.prefixes(), heading, [&old, &new], languages);
    if let (Some(from), Some(to)) = (from, to) {
        let old = held_versions(snapshot, vocabulary, from)?;
        let new = held_versions(snapshot, vocabulary, to)?;
        add_moved_versions(snapshot.dictionary(), &interval.prefixes(), &mut review, &old, &new);
    }
    Ok(review)
}

/// Loads one of a vocabulary's stored graphs, which `part` chooses, as it was at each of the two
/// releases in `interval`. For a group, the corresponding graph of each list that it holds is
/// merged in.
fn ends_with_parts(
    snapshot: &mut RegistrySnapshot,
    interval: Interval<'_>,
    part: Part,
) -> Result<[Graph; 2]> {
    let [mut old, mut new] = ends(snapshot, interval, part)?;
    for held in interval.parts(snapshot) {
        let mut of_part = held.interval();
        // A list that joins or leaves the group during the interval contributes only its ChangeSets
        // from within the interval, and not its whole past.
        if part == Part::ChangeSets
            && let (Some(from), Some(to)) = (interval.from, interval.to)
        {
            of_part = held.list.interval(Some(from.date), Some(to.date));
        }
        let [from, to] = ends(snapshot, of_part, part)?;
        old = old.union(&from);
        new = new.union(&to);
    }
    Ok([old, new])
}

fn ends(snapshot: &mut RegistrySnapshot, interval: Interval<'_>, part: Part) -> Result<[Graph; 2]> {
    let Interval { vocabulary, from, to } = interval;
    Ok([snapshot.load_part(vocabulary, from, part)?, snapshot.load_part(vocabulary, to, part)?])
}
