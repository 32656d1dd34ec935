//! Who is credited with the change to each subject of a release.

use crate::model::proposal::PropertyChange;
use crate::rdf::{Id, IdMap};
use crate::store::Proposal;

/// A record that someone changed a subject, with their reason.
pub struct Contribution {
    pub subject: Id,
    pub creator: String,
    pub reason: String,
}

pub struct ProposalWithChanges {
    pub proposal: Proposal,
    pub changes: Vec<PropertyChange>,
}

impl ProposalWithChanges {
    pub fn contributions(&self) -> impl Iterator<Item = Contribution> {
        self.changes.iter().map(|change| Contribution {
            subject: change.subject,
            creator: self.proposal.proposer.clone(),
            reason: self.proposal.reason.clone(),
        })
    }
}

/// Returns the creator and the reason for each subject's ChangeSet. A subject has only one
/// ChangeSet in a release. So if several people changed the subject, their names are joined, and so
/// are their reasons.
pub fn credits<'a>(
    contributions: impl Iterator<Item = &'a Contribution>,
) -> IdMap<(String, String)> {
    let mut by_subject = IdMap::<Vec<&Contribution>>::default();
    for contribution in contributions {
        by_subject.entry(contribution.subject).or_default().push(contribution);
    }
    let mut credits = IdMap::default();
    for (subject, contributions) in by_subject {
        let creators = joined(contributions.iter().map(|made| made.creator.as_str()));
        let reasons = joined(contributions.iter().map(|made| made.reason.as_str()));
        credits.insert(subject, (creators, reasons));
    }
    credits
}

/// Joins texts with semicolons, without repeating any.
pub fn joined<'a>(texts: impl Iterator<Item = &'a str>) -> String {
    let mut distinct = Vec::new();
    for text in texts {
        if !distinct.contains(&text) {
            distinct.push(text);
        }
    }
    distinct.join("; ")
}

/// Quotes a term's label, or the start of a long one, as the automatic title of a proposal does.
pub fn quoted_in_title(label: &str) -> String {
    const LONGEST: usize = 80;
    let start = String::from_iter(crate::text::on_one_line(label.trim()).chars().take(LONGEST));
    format!("“{start}”")
}
