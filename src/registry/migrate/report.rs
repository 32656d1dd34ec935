//! The report on the terms that a data file uses. Its sentences are worded here, so that the
//! command line and the web page say the same.

use crate::data_files::{BareNames, Obstacle, Place, TablePart, WriteRefusal};
use crate::date::Date;
use crate::rdf::Iri;
use crate::registry::browse::meaning::ValueChange;
use crate::text::{comma_separated, counted, on_one_line, some_of};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use std::fmt;

/// Its keys are those of `migrate --json`.
#[derive(Debug, Serialize, Deserialize, JsonSchema)]
pub struct MigrationReport {
    pub file: String,
    pub format: String,
    pub vocabularies: Vec<VocabularyFit>,
    pub bare_names: Vec<BareNames>,
    pub deprecated: Vec<DeprecatedTerm>,
    pub unknown: Vec<UnknownTerm>,
    /// The terms in use whose deprecation is announced.
    pub announced: Vec<AnnouncedTerm>,
    pub since: Option<Date>,
    /// Whether the file is a mapping set whose own dates count, and `since` only for a mapping that has none.
    pub has_mapping_dates: bool,
    /// The terms whose meaning has changed since that day.
    pub changed: Vec<ChangedTerm>,
    /// The terms of which only such things as examples and synonyms have changed.
    pub changed_otherwise: Vec<ShownTerm>,
    pub notes: Vec<String>,
    /// How many uses of deprecated terms rewriting replaces.
    pub replaced: usize,
    /// How many uses of deprecated and unknown terms it leaves.
    pub left: usize,
    pub cannot_rewrite: Option<WriteRefusal>,
}

#[derive(Debug, Clone, Serialize, Deserialize, JsonSchema)]
pub struct ShownTerm {
    pub iri: Iri,
    /// Its OBO id or its CURIE, or else its IRI again.
    pub id: String,
    pub label: Option<String>,
    /// This is null for a term that is not in the registry.
    pub vocabulary: Option<String>,
}

#[derive(Debug, Serialize, Deserialize, JsonSchema)]
pub struct DeprecatedTerm {
    #[serde(flatten)]
    pub term: ShownTerm,
    pub count: usize,
    pub first_place: Place,
    pub deprecated_on: Option<Date>,
    /// Whether that is the day of the first release, so that it may have happened earlier.
    pub in_first_release: bool,
    /// The ends of its chains of successors.
    pub successors: Vec<ShownTerm>,
    pub suggestions: Vec<ShownTerm>,
    /// How many of its uses rewriting replaces.
    pub replaced: usize,
    pub left_because: Option<Obstacle>,
}

#[derive(Debug, Serialize, Deserialize, JsonSchema)]
pub struct UnknownTerm {
    pub vocabulary: String,
    pub name: String,
    pub count: usize,
    pub first_place: Place,
    pub near: Vec<ShownTerm>,
}

#[derive(Debug, Serialize, Deserialize, JsonSchema)]
pub struct VocabularyFit {
    pub vocabulary: String,
    /// How many of its terms the file uses.
    pub terms: usize,
    /// Each run of releases in which all of those were in use.
    pub fits: Vec<ReleaseRun>,
    pub fits_newest: bool,
    /// Why the file fits no release, if it fits none.
    pub misfit: Option<String>,
}

#[derive(Debug, Serialize, Deserialize, JsonSchema)]
pub struct ReleaseRun {
    pub first: Date,
    pub last: Date,
    pub releases: usize,
}

#[derive(Debug, Serialize, Deserialize, JsonSchema)]
pub struct ChangedTerm {
    #[serde(flatten)]
    pub term: ShownTerm,
    pub count: usize,
    /// The day since which it has changed. In a mapping set, that is the date of its oldest mapping.
    pub since: Date,
    pub changes: Vec<ValueChange>,
}

#[derive(Debug, Serialize, Deserialize, JsonSchema)]
pub struct AnnouncedTerm {
    #[serde(flatten)]
    pub term: ShownTerm,
    pub count: usize,
    pub first_place: Place,
    /// The day on or after which it will be deprecated.
    pub deprecate_on: Date,
}

impl MigrationReport {
    pub fn is_up_to_date(&self) -> bool {
        self.replaced + self.left == 0
    }

    /// Says in a sentence or two which terms the file uses, and how many of them are deprecated or
    /// unknown.
    pub fn summary(&self) -> String {
        let subject = format!("{} ({})", on_one_line(&self.file), self.format);
        let uses = self
            .vocabularies
            .iter()
            .map(|fit| format!("{} of {}", counted(fit.terms, "term"), fit.vocabulary));
        let uses = if self.vocabularies.is_empty() {
            "none of the terms that were looked for".to_owned()
        } else {
            comma_separated(&Vec::from_iter(uses))
        };
        let are = |count| if count == 1 { "is" } else { "are" };
        let deprecated = self.deprecated.len();
        let unknown = self.unknown.len();
        let deprecated = match deprecated {
            0 if self.vocabularies.is_empty() => String::new(),
            0 => " None is deprecated.".to_owned(),
            _ => format!(" {deprecated} {} deprecated.", are(deprecated)),
        };
        let unknown = match unknown {
            0 => String::new(),
            _ => format!(" {} {} unknown.", counted(unknown, "other name"), are(unknown)),
        };
        format!("{subject} uses {uses}.{deprecated}{unknown}")
    }

    /// Returns sentences that say which columns or headers of a table were read as bare names of
    /// terms, such as `Loan` for `herb:Loan`.
    pub fn columns_in_words(&self) -> Vec<String> {
        let in_words = |names: &BareNames| {
            let BareNames { vocabulary, columns, found_in } = names;
            let what = match found_in {
                TablePart::Values => format!("The values of {}", comma_separated(columns)),
                TablePart::Headers => {
                    let row = Place { column: None, header: None, ..columns[0].clone() };
                    let headers = columns.iter().filter_map(|place| place.header.as_deref());
                    let headers = Vec::from_iter(headers.map(on_one_line)).into_iter();
                    let headers = some_of(headers, 12);
                    if columns.len() == 1 {
                        return format!(
                            "The header {headers} in {row} was read as a name of {vocabulary}."
                        );
                    }
                    format!("The headers {headers} in {row}")
                }
            };
            format!("{what} were read as names of {vocabulary}.")
        };
        self.bare_names.iter().map(in_words).collect()
    }
}

impl fmt::Display for ShownTerm {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (&self.label, &self.vocabulary) {
            (Some(label), _) if !self.id.ends_with(&format!(":{label}")) => {
                write!(f, "{} ({})", self.id, on_one_line(label))
            }
            (_, None) => write!(f, "{} (not in this registry)", self.id),
            _ => f.write_str(&self.id),
        }
    }
}

impl DeprecatedTerm {
    /// Says when the term was deprecated, as in "on 2014-10-23".
    pub fn when(&self) -> String {
        let word = if self.in_first_release { "on or before" } else { "on" };
        self.deprecated_on.map(|day| format!("{word} {day}")).unwrap_or_default()
    }

    /// Says why migrating leaves some or all of the occurrences of this deprecated term in the data
    /// file unchanged.
    pub fn why_left(&self) -> Option<String> {
        let reason = match self.left_because? {
            Obstacle::NoSuccessor => "it has no successor",
            Obstacle::SeveralSuccessors => {
                "only someone who knows the data can choose its successor"
            }
            Obstacle::DuplicateColumn => "two columns would have the same term",
            Obstacle::CannotBeWritten => {
                "the file's encoding or separator cannot hold its successor"
            }
            Obstacle::DescribedAsDeprecated => {
                "the file itself describes it as deprecated, or links it to its successor"
            }
            Obstacle::OwnDescription => "what the file says about it describes the old term",
        };
        Some(match self.replaced {
            0 => format!("It is left, because {reason}."),
            replaced => format!(
                "It is left in {}, because {reason}.",
                counted(self.count - replaced, "place")
            ),
        })
    }
}

impl VocabularyFit {
    pub fn in_words(&self) -> String {
        let name = &self.vocabulary;
        if let Some(reason) = &self.misfit {
            return format!("The file fits no release of {name}: {reason}.");
        }
        let run = |run: &ReleaseRun| match run.releases {
            1 => format!("of {}", run.first),
            _ => format!("from {} to {}", run.first, run.last),
        };
        let runs = Vec::from_iter(self.fits.iter().map(run)).join(" and ");
        let releases = match self.fits.iter().map(|run| run.releases).sum() {
            1 => "release".to_owned(),
            count => counted(count, "release"),
        };
        let newest = if self.fits_newest {
            "That includes the newest."
        } else {
            "It does not fit the newest."
        };
        format!("The file fits {name}'s {releases} {runs}. {newest}")
    }
}
