//! Reads the dates that a release's header states.

use crate::date::Date;
use crate::model::header::DATE_PROPERTIES;
use crate::rdf::{Dictionary, Graph, Id, OBO_IN_OWL, well_known};

/// The properties that say when a file was last changed.
const MODIFIED_PROPERTIES: [(&str, &str); 6] = [
    ("http://purl.org/dc/terms/modified", "dcterms:modified"),
    ("http://purl.org/dc/elements/1.1/modified", "dc:modified"),
    ("https://schema.org/dateModified", "schema:dateModified"),
    ("http://schema.org/dateModified", "schema:dateModified"),
    ("http://purl.org/pav/lastUpdateOn", "pav:lastUpdateOn"),
    // PAV does not define this spelling, but a widely copied template for workbooks has it.
    ("http://purl.org/pav/lastUpdatedOn", "pav:lastUpdatedOn"),
];

/// The properties whose date may be that of the first release, and not of this one.
const VAGUE_PROPERTIES: [(&str, &str); 5] = [
    ("http://purl.org/dc/terms/date", "dcterms:date"),
    ("http://purl.org/dc/elements/1.1/date", "dc:date"),
    ("http://purl.org/dc/terms/created", "dcterms:created"),
    ("https://schema.org/dateCreated", "schema:dateCreated"),
    ("https://schema.org/datePublished", "schema:datePublished"),
];

/// A date, with the place where it was found in words for a message, such as "its dcterms:issued".
#[derive(Clone, PartialEq, Eq)]
pub struct FoundDate {
    pub date: Date,
    pub place: String,
}

impl FoundDate {
    pub fn new(date: Date, place: &str) -> Self {
        Self { date, place: place.to_owned() }
    }
}

#[derive(Clone, Default, PartialEq, Eq)]
pub struct HeaderDates {
    /// The date that each of the [`DATE_PROPERTIES`] gives, in the same order.
    pub stated: [Option<FoundDate>; DATE_PROPERTIES.len()],
    /// The last day on which the header or a module says that it was changed.
    pub modified: Option<FoundDate>,
    /// A date that never dates a release, because it may be that of an earlier one.
    pub vague: Option<FoundDate>,
    /// The last day on which an OBO term says that it was made. This too never dates a release.
    pub newest_term: Option<Date>,
}

impl HeaderDates {
    /// Reads the dates of a `header`, and of the `modules` of the same release. A date in the future
    /// is passed over.
    pub fn read(
        dictionary: &Dictionary,
        graph: &Graph,
        header: Option<Id>,
        modules: &[Id],
    ) -> Self {
        let latest = |subjects: &[Id], property: Id, name: &str| {
            let values = subjects.iter().flat_map(|&id| graph.about(id).objects(property));
            let dates = values.filter_map(|value| date_in(dictionary.text(value)));
            let date = dates.filter(|&date| date <= Date::today().next()).max()?;
            Some(FoundDate::new(date, &format!("its {name}")))
        };
        let of_properties = |subjects: &[Id], properties: &[(&str, &str)]| -> Vec<FoundDate> {
            let found =
                |(iri, name): &(&str, &str)| latest(subjects, dictionary.find_iri(iri)?, name);
            properties.iter().filter_map(found).collect()
        };
        let header = header.as_slice();
        let changes = of_properties(&[header, modules].concat(), &MODIFIED_PROPERTIES);
        let modified = changes.into_iter().rev().max_by_key(|found| found.date);
        let stated = DATE_PROPERTIES.map(|(property, name)| match property {
            well_known::MODIFIED => modified.clone(),
            _ => latest(header, property, name),
        });
        let vague = of_properties(header, &VAGUE_PROPERTIES).into_iter().next();
        Self { stated, modified, vague, newest_term: newest_term(dictionary, graph) }
    }
}

fn newest_term(dictionary: &Dictionary, graph: &Graph) -> Option<Date> {
    let property = dictionary.find_iri(&format!("{OBO_IN_OWL}creation_date"))?;
    let statements = graph.iter().filter(|triple| triple.predicate == property);
    let dates =
        statements.filter_map(|triple| Some(Date::find_in(dictionary.text(triple.object))?.0));
    let today = Date::today();
    dates.filter(|&date| date <= today).max()
}

/// Finds a date in a text. Besides the usual forms, this reads `March 3rd 2021` and `3rd March 2021`.
pub fn date_in(text: &str) -> Option<Date> {
    if let Some((date, _)) = Date::find_in(text) {
        return Some(date);
    }
    let words = text.split([' ', ',']).filter(|word| !word.is_empty() && *word != "of");
    let words = Vec::from_iter(words.take(200).map(without_ordinal_ending));
    words.windows(3).find_map(|three| {
        let day_first = three.join(" ");
        let month_first = format!("{} {}, {}", three[0], three[1], three[2]);
        let (date, _) = Date::find_in(&day_first).or_else(|| Date::find_in(&month_first))?;
        Some(date)
    })
}

/// Turns `23rd` into `23`, and leaves any other word as it is.
fn without_ordinal_ending(word: &str) -> &str {
    let number = ["st", "nd", "rd", "th"].iter().find_map(|ending| word.strip_suffix(ending));
    number.filter(|number| number.parse::<u8>().is_ok()).unwrap_or(word)
}
