//! The kinds of value that a cell can hold, and which of them a column holds.

use super::{languages, properties};
use crate::rdf::{Dictionary, Graph, Id, IdMap, Prefixes};
use crate::settings::Settings;
use oxigraph::model::vocab::xsd;
use oxigraph::model::{NamedNodeRef, TermRef};
use rustc_hash::FxHashSet;

/// The datatypes that a header may name without a prefix.
const XSD_TYPES: &str = "string boolean integer decimal double float date dateTime dateTimeStamp time \
    gYear gYearMonth gMonth gMonthDay gDay duration dayTimeDuration yearMonthDuration anyURI long int \
    short byte nonNegativeInteger positiveInteger nonPositiveInteger negativeInteger unsignedLong \
    unsignedInt unsignedShort unsignedByte token normalizedString language Name NCName NMTOKEN \
    hexBinary base64Binary";

/// The datatypes that a date can have. The usual one, `xsd:date`, comes first.
pub const DATE_TYPES: [NamedNodeRef<'_>; 4] =
    [xsd::DATE, xsd::DATE_TIME, xsd::G_YEAR_MONTH, xsd::G_YEAR];

/// The kind of value that a cell holds.
#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord)]
pub enum ValueKind {
    Iri,
    /// Text with the given language tag.
    Text(String),
    /// A literal of the given datatype, which for a plain string is `xsd:string`.
    Typed(String),
}

impl ValueKind {
    /// Returns the kind of an RDF term, or `None` for a blank node, which no cell can hold.
    pub fn of(dictionary: &Dictionary, id: Id) -> Option<Self> {
        match dictionary.term(id) {
            TermRef::NamedNode(_) => Some(Self::Iri),
            TermRef::BlankNode(_) => None,
            TermRef::Literal(literal) => Some(match literal.language() {
                Some(language) => Self::Text(language.to_owned()),
                None => Self::Typed(literal.datatype().as_str().to_owned()),
            }),
        }
    }

    pub fn typed(datatype: NamedNodeRef<'_>) -> Self {
        Self::Typed(datatype.as_str().to_owned())
    }

    pub fn string() -> Self {
        Self::typed(xsd::STRING)
    }

    pub fn has_type(&self, wanted: NamedNodeRef<'_>) -> bool {
        matches!(self, Self::Typed(datatype) if datatype == wanted.as_str())
    }

    /// Whether values of this kind are text, with or without a language tag.
    pub fn is_text(&self) -> bool {
        matches!(self, Self::Text(_)) || self.has_type(xsd::STRING)
    }
}

/// The kind of value that a spreadsheet column gives, such as IRIs or text in one language.
#[derive(Debug, Clone)]
pub struct ColumnKind {
    /// The language or type that a new value in this column gets. A value is new if the cell's text
    /// matches no value of the last release.
    pub kind: ValueKind,
    /// Other languages or types, besides `kind`, that this column's values may have in the last
    /// release. If a cell's text matches such a value, the value is kept as it is. This way, terms
    /// that nobody has edited do not change when a newer edition gives the column a different
    /// `kind`.
    pub also: Vec<ValueKind>,
    /// Whether the header or the settings state the language or the type.
    pub is_explicit: bool,
    /// Whether a new value may have any of the [`DATE_TYPES`].
    pub takes_any_date: bool,
}

impl ColumnKind {
    /// Returns the kind of a column that can only hold links, whatever its property is.
    pub fn of_links() -> Self {
        Self { kind: ValueKind::Iri, also: Vec::new(), is_explicit: true, takes_any_date: false }
    }
}

/// Maps each property of a graph to the kind of its values, or to `None` if it has several kinds.
pub type Usage = IdMap<Option<ValueKind>>;

pub fn usage(dictionary: &Dictionary, graph: &Graph) -> Usage {
    let mut usage = Usage::default();
    let mut seen = FxHashSet::default();
    for triple in graph.iter().filter(|triple| seen.insert((triple.predicate, triple.object))) {
        if let Some(kind) = ValueKind::of(dictionary, triple.object) {
            let known = usage.entry(triple.predicate).or_insert_with(|| Some(kind.clone()));
            known.take_if(|known| *known != kind);
        }
    }
    usage
}

/// The facts from which the kind of a column's values is decided.
pub struct Clues<'a> {
    pub language: Option<String>,
    pub stated_type: Option<&'a str>,
    /// The IRI of the column's property.
    pub property: &'a str,
    /// Whether the property is a well-known one whose values are IRIs, such as `skos:broader`.
    pub takes_iris: bool,
    /// The kind of the property's values in the last release, if they are all of one kind.
    pub usual_kind: Option<&'a ValueKind>,
    /// Whether a well-known property decides the type of the values, so that `dcterms:created`
    /// gives dates, for example. This is so from edition 2.
    pub types_by_property: bool,
    /// Whether the column announces a deprecation, and so holds dates.
    pub is_announcement: bool,
}

impl Clues<'_> {
    pub fn column_kind(
        &self,
        settings: &Settings,
        prefixes: &Prefixes,
    ) -> Result<ColumnKind, String> {
        let is_explicit = self.language.is_some() || self.stated_type.is_some();
        let kind = self.kind_in_edition_1(settings, prefixes)?;
        let plain =
            ColumnKind { kind: kind.clone(), also: Vec::new(), is_explicit, takes_any_date: false };
        if !self.types_by_property || self.stated_type.is_some() {
            return Ok(plain);
        }
        let is_language_text = matches!(kind, ValueKind::Text(_));
        let is_some_date = DATE_TYPES.iter().any(|&datatype| kind.has_type(datatype));
        Ok(if self.takes_iris && is_language_text {
            ColumnKind { kind: ValueKind::Iri, also: vec![kind], ..plain }
        } else if is_explicit {
            plain
        } else if is_language_text && properties::is_identifier(self.property) {
            ColumnKind { kind: ValueKind::string(), also: vec![kind], ..plain }
        } else if (is_language_text || is_some_date)
            && (properties::is_date(self.property) || self.is_announcement)
        {
            let mut also = Vec::from_iter(DATE_TYPES[1..].iter().copied().map(ValueKind::typed));
            also.push(ValueKind::Text(settings.language.clone()));
            ColumnKind { kind: ValueKind::typed(xsd::DATE), also, takes_any_date: true, ..plain }
        } else {
            plain
        })
    }

    fn kind_in_edition_1(
        &self,
        settings: &Settings,
        prefixes: &Prefixes,
    ) -> Result<ValueKind, String> {
        let text = |language: &str| languages::tag(language).map(ValueKind::Text);
        match (&self.language, self.stated_type.map(str::to_ascii_lowercase).as_deref()) {
            (Some(language), None | Some("text")) => text(language),
            (Some(_), Some(other)) => {
                Err(format!("a column of the type {other} cannot have a language"))
            }
            (None, Some("text")) => text(&settings.language),
            (None, Some("iri")) => Ok(ValueKind::Iri),
            (None, Some(_)) => {
                datatype(self.stated_type.unwrap_or_default(), prefixes).map(ValueKind::Typed)
            }
            (None, None) if self.property == properties::expand("owl:deprecated") => {
                Ok(ValueKind::typed(xsd::BOOLEAN))
            }
            (None, None) if self.takes_iris => Ok(ValueKind::Iri),
            (None, None) => match self.usual_kind {
                Some(kind @ (ValueKind::Iri | ValueKind::Typed(_))) => Ok(kind.clone()),
                _ => text(&settings.language),
            },
        }
    }
}

/// Resolves the name of a datatype. The name of an XSD type may lack its prefix and may be in any
/// letter case. An IRI in angle brackets is taken as it is written.
pub fn datatype(name: &str, prefixes: &Prefixes) -> Result<String, String> {
    let is_xsd = |&(prefix, _): &(&str, &str)| prefix.eq_ignore_ascii_case("xsd");
    let in_xsd = name.split_once(':').filter(is_xsd).map(|(_, local)| local);
    let known = XSD_TYPES
        .split_whitespace()
        .find(|known| known.eq_ignore_ascii_case(in_xsd.unwrap_or(name)));
    let iri = match known {
        Some(known) => prefixes.expand(&format!("xsd:{known}")),
        None => prefixes.expand(name).filter(|_| in_xsd.is_none()),
    };
    iri.map(String::from).ok_or_else(|| {
        format!("{name:?} is not a type; use text, string, iri or one such as xsd:date")
    })
}
