//! Finds the mappings of a release, for a table of them.

use crate::date::Date;
use crate::error::Result;
use crate::model::labels::{TextKind, Texts};
use crate::model::mappings::{COLUMNS, Column, Mapping, UNSPECIFIED, is_mapping_property};
use crate::model::{Contents, Part};
use crate::rdf::well_known::{BROAD_MATCH, CLOSE_MATCH, EXACT_MATCH, NARROW_MATCH, RELATED_MATCH};
use crate::rdf::{Id, Triple};
use crate::registry::lookup::describe;
use crate::registry::lookup::link_days::{self, LinkTrace};
use crate::registry::{RegistrySnapshot, Release, Vocabulary};
use crate::text::collapse_whitespace;

#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub struct MappingRow {
    /// The subject, the predicate and the object.
    pub iris: [String; 3],
    /// The labels of the subject and of the object, if the registry has them.
    pub labels: [String; 2],
    /// The values for each of the [`COLUMNS`].
    pub details: Vec<Vec<String>>,
    /// The mapping's own date.
    pub made: Option<Date>,
    /// The day since which the vocabulary has had it.
    pub published: Date,
}

/// Returns the mappings, in order. Those are the links of terms by a property for mappings, and any other link that
/// has a justification or that leads out of the vocabulary with a date.
pub fn of(
    snapshot: &mut RegistrySnapshot,
    vocabulary: &Vocabulary,
    release: &Release,
) -> Result<Vec<MappingRow>> {
    let mut rows = Vec::new();
    for list in snapshot.lists_in(vocabulary, Some(release.date)) {
        rows.extend(of_list(snapshot, &list, list.at(Some(release.date))?)?);
    }
    rows.sort();
    Ok(rows)
}

fn of_list(
    snapshot: &mut RegistrySnapshot,
    list: &Vocabulary,
    release: &Release,
) -> Result<Vec<MappingRow>> {
    let plain = snapshot.load_part(list, Some(release), Part::Plain)?;
    let scope = release.scope(snapshot.dictionary_mut());
    let properties =
        COLUMNS.each_ref().map(|column| snapshot.dictionary_mut().intern_iri(column.property));
    let dictionary = snapshot.dictionary();
    let contents = Contents::of(dictionary, &plain);
    let is_own = |id| scope.covers(dictionary, id);
    let is_link = |link: &Triple| {
        dictionary.is_iri(link.subject)
            && dictionary.is_iri(link.object)
            && (is_own(link.subject) || is_own(link.object))
    };
    let mut mappings = Vec::new();
    for link in plain.iter().filter(is_link) {
        let mut own = Mapping::all_on(dictionary, &contents, link);
        if !is_mapping_property(dictionary, link.predicate) {
            let has_a_justification = |mapping: &Mapping| {
                mapping.details.iter().any(|&(property, _)| property == properties[0])
            };
            own.retain(|mapping| {
                has_a_justification(mapping) || mapping.day.is_some() && !is_own(link.object)
            });
        } else if own.is_empty() {
            own.push(Mapping { link, day: None, details: Vec::new() });
        }
        mappings.extend(own);
    }

    let published = link_days::first_days(
        snapshot,
        list,
        release,
        mappings.iter().map(|mapping| LinkTrace::Statement(mapping.link)).collect(),
    )?;
    let languages = [scope.settings.language.as_str()];
    let mut rows = Vec::new();
    for (Mapping { link, day, details }, published) in mappings.into_iter().zip(published) {
        let mut label = |id: Id| -> Result<String> {
            let dictionary = snapshot.dictionary();
            let iri = dictionary.iri(id);
            let label = match Texts::new(dictionary, scope.settings, &plain, TextKind::Label)
                .best(id, &languages)
            {
                None => describe::newest_label(snapshot, &iri, &languages)?,
                own => own,
            };
            Ok(label
                .map(|label| collapse_whitespace(snapshot.dictionary().text(label)))
                .unwrap_or_default())
        };
        let labels = [label(link.subject)?, label(link.object)?];
        let dictionary = snapshot.dictionary();
        let values = |(column, wanted): (&Column, Id)| {
            let fitting = details.iter().filter(|&&(property, value)| {
                property == wanted
                    && dictionary.is_iri(value) == column.holds_iris
                    && !dictionary.is_blank(value)
            });
            let mut values =
                Vec::from_iter(fitting.map(|&(_, value)| dictionary.text(value).to_owned()));
            values.sort();
            values
        };
        let mut details = Vec::from_iter(COLUMNS.iter().zip(properties).map(values));
        // SSSOM wants a justification in every row.
        if details[0].is_empty() {
            details[0].push(UNSPECIFIED.to_owned());
        }
        let iris = link.ids().map(|id| dictionary.text(id).to_owned());
        rows.push(MappingRow { iris, labels, details, made: day, published });
    }
    Ok(rows)
}

/// Counts the mappings whose value is a text. SSSOM needs an IRI, and a text such as `MESH:123` does not say which.
pub fn count_texts(
    snapshot: &mut RegistrySnapshot,
    vocabulary: &Vocabulary,
    release: &Release,
) -> Result<usize> {
    let mut count = 0;
    for list in snapshot.lists_in(vocabulary, Some(release.date)) {
        let plain = list.layers(list.at(Some(release.date))?, &[Part::Plain]);
        for property in [EXACT_MATCH, CLOSE_MATCH, RELATED_MATCH, BROAD_MATCH, NARROW_MATCH] {
            let links = snapshot.matching(&plain, [None, Some(property), None])?;
            count +=
                links.iter().filter(|link| snapshot.dictionary().is_literal(link.object)).count();
        }
    }
    Ok(count)
}
