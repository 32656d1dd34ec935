//! The result of checking a whole history.

use super::{CheckError, Finding, Severity, Views};
use crate::date::Date;
use crate::hint::HintWording;
use crate::model::Scope;
use crate::rdf::{Dictionary, Graph, Prefixes};
use crate::settings::{ListKind, Settings};
use crate::text::counted;
use schemars::JsonSchema;
use serde::Serialize;

#[derive(Debug, Serialize, JsonSchema)]
pub struct CheckReport {
    pub vocabulary: String,
    pub terms: usize,
    pub term_versions: usize,
    #[serde(skip)]
    pub kind: ListKind,
    #[serde(skip)]
    pub findings: Vec<Finding>,
}

/// A finding as the JSON reports give it.
#[derive(Serialize, JsonSchema)]
pub struct FindingJson<'a> {
    /// Present and true for an error that came with an imported history.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    inherited: bool,
    severity: Severity,
    rule: &'a str,
    /// The IRI of what is at fault.
    subject: &'a str,
    /// What is wrong, and how to mend it.
    message: String,
    /// The IRI of the property at fault, if a house rule names one.
    #[serde(skip_serializing_if = "Option::is_none")]
    property: Option<&'a str>,
    /// The IRIs of the subjects that have the fault, if the finding stands for several.
    #[serde(default, skip_serializing_if = "<[String]>::is_empty")]
    places: &'a [String],
    vocabulary: &'a str,
    /// The release that was being published, if there was one.
    #[serde(skip_serializing_if = "Option::is_none")]
    release: Option<Date>,
}

impl<'a> FindingJson<'a> {
    pub fn new(
        finding: &'a Finding,
        vocabulary: &'a str,
        release: Option<Date>,
        wording: HintWording,
    ) -> Self {
        Self {
            inherited: finding.inherited,
            severity: finding.severity,
            rule: finding.rule.name(),
            subject: &finding.subject,
            message: finding.explain(wording),
            property: finding.property.as_deref(),
            places: &finding.places,
            vocabulary,
            release,
        }
    }
}

/// The result of checking one vocabulary or several.
#[derive(Serialize, JsonSchema)]
pub struct CheckJson<'a> {
    status: CheckStatus,
    vocabularies: &'a [CheckReport],
    findings: Vec<FindingJson<'a>>,
}

#[derive(Serialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
enum CheckStatus {
    Passed,
    Failed,
}

impl<'a> CheckJson<'a> {
    pub fn new(reports: &'a [CheckReport], wording: HintWording) -> Self {
        let findings = reports.iter().flat_map(|report| {
            report
                .findings
                .iter()
                .map(move |finding| FindingJson::new(finding, &report.vocabulary, None, wording))
        });
        let has_failed = reports.iter().any(CheckReport::has_failed);
        Self {
            status: if has_failed { CheckStatus::Failed } else { CheckStatus::Passed },
            vocabularies: reports,
            findings: findings.collect(),
        }
    }
}

impl CheckReport {
    /// Says what was checked, as in "3 terms and 5 term versions".
    pub fn extent(&self) -> String {
        match self.kind {
            ListKind::Defining => format!(
                "{} and {}",
                counted(self.terms, "term"),
                counted(self.term_versions, "term version")
            ),
            ListKind::Borrowing { .. } => counted(self.terms, "borrowed term"),
            ListKind::Group { .. } => "the group's own versions".to_owned(),
        }
    }

    pub fn has_failed(&self) -> bool {
        self.findings.iter().any(Finding::blocks)
    }

    pub fn of(
        dictionary: &mut Dictionary,
        settings: &Settings,
        prefixes: &Prefixes,
        views: Views,
        neighbours: Option<&Graph>,
    ) -> Result<Self, CheckError> {
        let history = &views.history.clone();
        super::validate(settings)?;
        let scope = Scope::new(settings, dictionary);
        let inventory = scope.inventory(dictionary, history).without_lenders_versions(&scope);
        let mut findings = super::history(dictionary, &scope, prefixes, views)?;
        findings.extend(super::release::no_terms(dictionary, &scope, &inventory, history));
        findings.extend(super::against_neighbours(dictionary, &scope, history, neighbours));
        findings.sort();
        Ok(Self {
            vocabulary: settings.name.to_string(),
            kind: settings.kind.clone(),
            terms: inventory.terms.len(),
            term_versions: inventory.versions.iter().filter(|&&(_, of)| of != scope.list).count(),
            findings,
        })
    }
}
