//! What changed between two dates.

use crate::change::review::{Review, markdown, text};
use crate::change::{ChangeFormat, NetChange, changeset};
use crate::date::Date;
use crate::error::Result;
use crate::model::Part;
use crate::model::review::{VocabularyState, compare};
use crate::rdf::skolem::Skolems;
use crate::rdf::{self, Graph, Prefixes};
use crate::registry::{RegistryView, Release, Vocabulary};
use std::io::Write;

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
}

pub fn write(
    registry_view: &mut RegistryView,
    interval: Interval<'_>,
    format: ChangeFormat,
    out: &mut dyn Write,
) -> Result<()> {
    let prefixes = &interval.prefixes();
    match format {
        ChangeFormat::Text => text::write(&review(registry_view, interval)?, out)?,
        ChangeFormat::Markdown => markdown::write(&review(registry_view, interval)?, out)?,
        ChangeFormat::ChangeSet(syntax) => {
            let [from, to] = ends(registry_view, interval, Part::ChangeSets)?;
            let dictionary = registry_view.dictionary_mut();
            // Going forward gives the ChangeSets that were added. Going back gives the inverse of
            // each. Only one of the two sides holds anything.
            let chain = to
                .minus(&from)
                .union(&changeset::inverse_change_sets(dictionary, &from.minus(&to)));
            rdf::write(dictionary, &chain, prefixes, syntax, out)?;
        }
        _ => {
            let [old, new] = &ends(registry_view, interval, Part::Plain)?;
            let (dictionary, iri) =
                (registry_view.dictionary_mut(), &interval.vocabulary.settings().iri);
            let old_prefixes = &interval.from.map(Release::prefixes).unwrap_or_default();
            let (list, skolems) = (dictionary.intern_iri(iri), Skolems::at_origin_of(iri));
            let releases = [interval.from, interval.to].map(|release| Some(release?.id.as_str()));
            NetChange { dictionary, old, new, releases, old_prefixes, prefixes, skolems, list }
                .write(format, out)?;
        }
    }
    Ok(())
}

pub fn review(registry_view: &mut RegistryView, interval: Interval<'_>) -> Result<Review> {
    let Interval { vocabulary, from, to } = interval;
    let [old, new] = &ends(registry_view, interval, Part::Plain)?;
    let dictionary = registry_view.dictionary_mut();
    let [old, new] = [(from, old), (to, new)].map(|(release, graph)| {
        let scope = release.unwrap_or(vocabulary.newest()).scope(dictionary);
        VocabularyState::new(dictionary, scope, graph)
    });
    let start = match &vocabulary.settings().succeeds {
        Some(old) => format!("nothing (its earlier history is that of {old})"),
        None => "nothing".to_owned(),
    };
    let [from, to] = [from, to].map(|r| r.map_or(start.clone(), |r| r.date.to_string()));
    let heading = format!("{} from {from} to {to}", vocabulary.name());
    Ok(compare(dictionary, &interval.prefixes(), heading, &old, &new))
}

fn ends(
    registry_view: &mut RegistryView,
    Interval { vocabulary, from, to }: Interval<'_>,
    part: Part,
) -> Result<[Graph; 2]> {
    Ok([
        registry_view.load_part(vocabulary, from, part)?,
        registry_view.load_part(vocabulary, to, part)?,
    ])
}
