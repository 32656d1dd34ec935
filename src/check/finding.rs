//! What a rule reports.

use crate::hint::{Hint, HintWording, with_hint};
use rustc_hash::FxHashMap;
use schemars::JsonSchema;
use serde::Serialize;
use std::fmt;

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
pub enum Severity {
    Error,
    Warning,
}

macro_rules! rules {
    ($($severity:ident { $($rule:ident = $name:literal,)* })*) => {
        #[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub enum Rule { $($($rule,)*)* House(Box<str>) }

        impl Rule {
            pub fn built_in(name: &str) -> Option<Self> {
                match name { $($($name => Some(Self::$rule),)*)* _ => None }
            }

            pub fn name(&self) -> &str {
                match self { $($(Self::$rule => $name,)*)* Self::House(name) => name }
            }

            pub fn severity(&self) -> Severity {
                match self { $($(Self::$rule)|* => Severity::$severity,)* Self::House(_) => Severity::Warning }
            }
        }
    };
}

rules! {
    Error {
        NoTerms = "no-terms",
        VersionLinks = "version-links",
        Issued = "issued",
        Modified = "modified",
        Status = "status",
        ReplacesChain = "replaces-chain",
        DanglingVersion = "dangling-version",
        LatestMatchesCurrent = "latest-matches-current",
        ListMembers = "list-members",
        GroupMembers = "group-members",
        UnknownBorrowedTerm = "unknown-borrowed-term",
        TermRemoved = "term-removed",
        HistoryRewritten = "history-rewritten",
        IriCollision = "iri-collision",
        ReleaseUndone = "release-undone",
        ChangeConflict = "change-conflict",
    }
    Warning {
        InverseLink = "inverse-link",
        MissingLabel = "missing-label",
        MissingDefinition = "missing-definition",
        DuplicateLabel = "duplicate-label",
        PaddedLabel = "padded-label",
        SeveralPreferredLabels = "several-preferred-labels",
        LabelInTwoRoles = "label-in-two-roles",
        RelatedToAncestor = "related-to-ancestor",
        UnconnectedConcept = "unconnected-concept",
        RedundantBroader = "redundant-broader",
        TopConceptWithParent = "top-concept-with-parent",
        ClashingMappings = "clashing-mappings",
        UndefinedStandardName = "undefined-standard-name",
        RepeatedNotation = "repeated-notation",
        IllTypedLiteral = "ill-typed-literal",
        UndefinedTerm = "undefined-term",
        UsesDeprecated = "uses-deprecated",
        BorrowsDeprecated = "borrows-deprecated",
        ReplacedButInUse = "replaced-but-in-use",
        ReplacementCycle = "replacement-cycle",
        HierarchyCycle = "hierarchy-cycle",
        ModuleRemoved = "module-removed",
        StrayImport = "stray-import",
        SkippedRow = "skipped-row",
        OutsideNamespace = "outside-namespace",
        OutdatedTranslation = "outdated-translation",
        DeprecationDue = "deprecation-due",
        VersionIriReused = "version-iri-reused",
    }
}

/// One thing that a rule found wrong with one subject.
///
/// A finding is not an [`Error`](crate::error::Error): the command that made it ran to its end, and
/// its report lists the findings. Findings sort with errors first, and then by rule and subject.
#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Finding {
    /// Whether the finding is an error that came with an imported history. Such an error does not
    /// block a release.
    pub inherited: bool,
    pub severity: Severity,
    pub rule: Rule,
    /// The IRI of what is at fault. In a finding from a house rule, this may be a text that is not
    /// an IRI.
    pub subject: String,
    /// The IRI of the property at fault, if a house rule names one.
    pub property: Option<Box<str>>,
    /// What is wrong. If the only remedy is to edit the file, the message also says how to do that.
    pub message: String,
    /// The remedy, if its wording differs between the command line and the web. Show it with
    /// [`Self::explain`].
    pub hint: Option<Box<Hint>>,
    /// The sorted IRIs of the subjects that have the fault, if one finding stands for several
    /// subjects. Otherwise this is empty.
    pub places: Vec<String>,
}

impl Finding {
    pub fn new(rule: Rule, subject: &str, message: impl Into<String>) -> Self {
        Self {
            inherited: false,
            severity: rule.severity(),
            rule,
            subject: subject.to_owned(),
            message: message.into(),
            hint: None,
            property: None,
            places: Vec::new(),
        }
    }

    pub fn with_hint(self, hint: Hint) -> Self {
        Self { hint: Some(Box::new(hint)), ..self }
    }

    /// Returns the message followed by the hint, which `wording` puts into words for the command
    /// line or the web.
    pub fn explain(&self, wording: HintWording) -> String {
        with_hint(&self.message, self.hint.as_deref(), wording)
    }

    /// Splits sorted findings into groups that share their severity and rule, and that are all
    /// inherited or all new.
    pub fn groups(findings: &[Self]) -> impl Iterator<Item = &[Self]> {
        findings.chunk_by(|a, b| {
            (a.inherited, a.severity, &a.rule) == (b.inherited, b.severity, &b.rule)
        })
    }

    /// Whether the finding is a reason to refuse a release.
    pub fn blocks(&self) -> bool {
        self.is_error() && !self.inherited
    }

    /// Returns the rule's name and the subject. Together they identify a fault from one release to
    /// the next, however its message is worded.
    pub fn identity(&self) -> (String, String) {
        (self.rule.name().to_owned(), self.subject.clone())
    }

    /// Marks the finding as inherited if it is an error that came with the imported history.
    /// `inherited` gives the rule's name and the subject of each such error.
    pub fn among<'a>(self, mut inherited: impl Iterator<Item = &'a (String, String)>) -> Self {
        let is_same = |(rule, subject): &(String, String)| {
            rule == self.rule.name() && *subject == self.subject
        };
        Self { inherited: self.is_error() && inherited.any(is_same), ..self }
    }

    pub fn is_error(&self) -> bool {
        self.severity == Severity::Error
    }
}

impl fmt::Display for Severity {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(if *self == Self::Error { "error" } else { "warning" })
    }
}

/// The findings of the last release. The report of the next release leaves them out.
#[derive(Default)]
pub struct KnownFindings(FxHashMap<(Rule, String), Vec<Finding>>);

impl KnownFindings {
    /// Whether the last release already had this finding. One finding can report the same fault in
    /// several subjects, which it lists in `places`. Such a finding counts as known only if the
    /// last release's finding listed all of those subjects.
    pub fn has(&self, finding: &Finding) -> bool {
        let covers = |known: &Finding| {
            // The advice in these two follows what the other terms have.
            if matches!(finding.rule, Rule::MissingLabel | Rule::MissingDefinition)
                && finding.places.is_empty()
            {
                known.severity == finding.severity
            } else if finding.places.is_empty() {
                known == finding
            } else {
                finding.places.iter().all(|place| known.places.binary_search(place).is_ok())
            }
        };
        self.0
            .get(&(finding.rule.clone(), finding.subject.clone()))
            .is_some_and(|known| known.iter().any(covers))
    }
}

impl FromIterator<Finding> for KnownFindings {
    fn from_iter<I: IntoIterator<Item = Finding>>(findings: I) -> Self {
        let mut known = Self::default();
        for finding in findings {
            let key = (finding.rule.clone(), finding.subject.clone());
            known.0.entry(key).or_default().push(finding);
        }
        known
    }
}
