//! A mapping, which is a link with what is known about its making. That is kept as an `owl:Axiom`.

use super::Contents;
use super::announcements::day_in;
use crate::date::Date;
use crate::rdf::well_known::*;
use crate::rdf::{Dictionary, Id, OWL, Triple};
use oxigraph::model::LiteralRef;
use oxigraph::model::vocab::xsd;

/// The justification that says nothing, and so is not stored.
pub const UNSPECIFIED: &str = "https://w3id.org/semapv/vocab/UnspecifiedMatching";

/// The properties that can give a mapping's date on its axiom. The first is written. Older files of SSSOM have the second.
const DATES: [&str; 3] = [
    "http://purl.org/dc/terms/created",
    "http://purl.org/pav/authoredOn",
    "http://purl.org/dc/terms/date",
];

/// A column of SSSOM that is kept with a mapping.
pub struct Column {
    pub header: &'static str,
    pub property: &'static str,
    pub holds_iris: bool,
}

pub const COLUMNS: [Column; 5] = [
    Column {
        header: "mapping_justification",
        property: "https://w3id.org/sssom/mapping_justification",
        holds_iris: true,
    },
    Column { header: "author_id", property: "http://purl.org/pav/authoredBy", holds_iris: true },
    Column {
        header: "reviewer_id",
        property: "https://w3id.org/sssom/reviewer_id",
        holds_iris: true,
    },
    Column {
        header: "confidence",
        property: "https://w3id.org/sssom/confidence",
        holds_iris: false,
    },
    Column {
        header: "comment",
        property: "http://www.w3.org/2000/01/rdf-schema#comment",
        holds_iris: false,
    },
];

impl Column {
    /// Makes a value for a column that holds no IRIs.
    pub fn literal(&self, dictionary: &mut Dictionary, text: &str) -> Result<Id, String> {
        if self.header != "confidence" {
            return Ok(dictionary.intern_string(text));
        }
        // A spreadsheet program may have saved it with a decimal comma, or without its last zeros.
        let number = text
            .replace(',', ".")
            .parse::<f64>()
            .ok()
            .filter(|number| (0.0..=1.0).contains(number));
        let number =
            number.ok_or_else(|| format!("its confidence {text:?} is not a number from 0 to 1"))?;
        Ok(dictionary.intern(LiteralRef::new_typed_literal(&format!("{number:?}"), xsd::DOUBLE)))
    }
}

pub struct Mapping {
    pub link: Triple,
    pub day: Option<Date>,
    /// The property and the value of each statement about the mapping, apart from its date.
    pub details: Vec<(Id, Id)>,
}

impl Mapping {
    /// Returns a mapping for each axiom on a `link`.
    pub fn all_on(dictionary: &Dictionary, contents: &Contents<'_>, link: Triple) -> Vec<Self> {
        let of_axiom = |axiom| {
            let statements = contents
                .graph
                .about(axiom)
                .iter()
                .filter(|triple| !frames_an_axiom(triple.predicate));
            let (dates, details): (Vec<_>, Vec<_>) =
                statements.partition(|triple| DATES.contains(&dictionary.text(triple.predicate)));
            Self {
                link,
                day: dates.iter().filter_map(|date| day_in(dictionary, date.object)).max(),
                details: details.iter().map(|detail| (detail.predicate, detail.object)).collect(),
            }
        };
        contents.axioms_on(link).map(of_axiom).collect()
    }

    pub fn statements(&self, dictionary: &mut Dictionary) -> Vec<Triple> {
        let mut about = self.details.clone();
        about.extend(self.day.map(|day| (CREATED, dictionary.intern(&day.literal()))));
        if about.is_empty() {
            return vec![self.link];
        }
        let Triple { subject, predicate, object } = self.link;
        about.extend([
            (TYPE, AXIOM),
            (ANNOTATED_SOURCE, subject),
            (ANNOTATED_PROPERTY, predicate),
            (ANNOTATED_TARGET, object),
        ]);
        let axiom = dictionary.fresh_blank();
        about
            .into_iter()
            .map(|(property, value)| Triple::new(axiom, property, value))
            .chain([self.link])
            .collect()
    }
}

/// Whether a property says that two terms match, whatever else is known about the link.
pub fn is_mapping_property(dictionary: &Dictionary, property: Id) -> bool {
    let name = dictionary.text(property).strip_prefix(OWL);
    matches!(property, EXACT_MATCH | CLOSE_MATCH | RELATED_MATCH | BROAD_MATCH | NARROW_MATCH)
        || matches!(name, Some("equivalentClass" | "equivalentProperty" | "sameAs"))
}

/// Returns the link from a link's object to its subject that says the same, if there is one.
pub fn turned_round(dictionary: &Dictionary, link: Triple) -> Option<Triple> {
    let inverse = match link.predicate {
        BROAD_MATCH => NARROW_MATCH,
        NARROW_MATCH => BROAD_MATCH,
        symmetric => is_mapping_property(dictionary, symmetric).then_some(symmetric)?,
    };
    Some(Triple::new(link.object, inverse, link.subject))
}
