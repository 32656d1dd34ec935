//! Judges each link from a vocabulary to a term of another one in the registry. This is advice, and is never stored.

mod finding;
mod judging;

pub use judging::judge;

use super::browse::meaning::ValueChange;
use super::core::cache::Cached;
use super::migrate::ShownTerm;
use super::{Cache, RegistrySnapshot};
use crate::date::Date;
use crate::error::Result;
use crate::rdf::Iri;
use schemars::JsonSchema;
use serde::Serialize;
use std::sync::Arc;

const KEPT_REPORTS: usize = 16;

/// Its keys are those of `links --json`.
#[derive(Debug, Serialize, JsonSchema)]
pub struct LinksReport {
    pub vocabulary: String,
    /// The links, with the worst verdicts first.
    pub links: Vec<JudgedLink>,
    /// How many mappings lead to something that no vocabulary of the registry has, and so are not judged.
    pub unjudged_mappings: usize,
    pub notes: Vec<String>,
}

/// The verdicts, from worst to best. A link gets the worst that is true of its target.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
pub enum Verdict {
    Unknown,
    Deprecated,
    Announced,
    Changed,
    Sound,
}

#[derive(Debug, Serialize, JsonSchema)]
pub struct JudgedLink {
    pub verdict: Verdict,
    /// The term that links, or the list.
    pub subject: ShownTerm,
    /// The property, as a CURIE. It starts with `^` if the target is the statement's subject. This is null
    /// if the vocabulary uses the target itself as a property.
    pub property: Option<String>,
    pub target: ShownTerm,
    /// The mapping's own date, or else that of the release that added the link.
    pub made: Date,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub deprecated_on: Option<Date>,
    /// The ends of the target's chains of successors.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub successors: Vec<ShownTerm>,
    /// What the target's maintainer suggests in its place. For an unknown target, the terms with near names.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub suggestions: Vec<ShownTerm>,
    /// Whether the only successor can simply take the target's place.
    pub is_clear: bool,
    /// The day on or after which the target will be deprecated.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub deprecate_on: Option<Date>,
    /// How the meaning of a target in use has changed since the link was made.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub changes: Vec<ValueChange>,
}

impl LinksReport {
    pub fn with_verdict(&self, verdict: Verdict) -> impl Iterator<Item = &JudgedLink> {
        self.links.iter().filter(move |link| link.verdict == verdict)
    }

    /// Whether a target is unknown or deprecated.
    pub fn has_broken_links(&self) -> bool {
        self.links.iter().any(|link| link.verdict <= Verdict::Deprecated)
    }

    pub fn clear_replacements(&self) -> usize {
        self.links.iter().filter(|link| link.is_clear).count()
    }
}

impl JudgedLink {
    /// Whether the same is said of both links' targets, so that it need be shown only once.
    pub fn is_judged_like(&self, other: &Self) -> bool {
        self.target.iri == other.target.iri && self.changes == other.changes
    }

    pub fn replacement(&self) -> Option<&Iri> {
        self.successors.first().filter(|_| self.is_clear).map(|successor| &successor.iri)
    }
}

impl Cached for LinksReport {
    /// A report is cached under the name of its vocabulary.
    type Key = String;

    fn new_cache() -> Cache<Self::Key, Arc<Self>> {
        Cache::of_entries(KEPT_REPORTS)
    }
}

/// Judges the links of a vocabulary, or of each list in a group.
pub fn report(snapshot: &mut RegistrySnapshot, name: &str) -> Result<Arc<LinksReport>> {
    let vocabulary = snapshot.vocabulary(name)?;
    let reports = snapshot.cache::<LinksReport>();
    reports.get_or_make(&name.to_owned(), || {
        judge(snapshot, &vocabulary).map(|(report, _)| Arc::new(report))
    })
}
