//! The rules `list-members` and `group-members`, which check the versions that a version of a list
//! or a group names with `dcterms:hasPart`.

use super::{Finding, IndexedHistory, Rule};
use crate::date::Date;
use crate::rdf::Id;
use crate::rdf::well_known::HAS_PART;

/// What is known about a *member*, which is any `dcterms:hasPart` value of a list version or of a
/// group's version.
pub enum Member {
    Version {
        owner: Id,
        issued: Option<Date>,
    },
    /// The member (a `dcterms:hasPart` value) has an IRI like that of a version, but no such
    /// version exists.
    Missing,
    /// The member (a `dcterms:hasPart` value) is not meant to be a version. It may be a document,
    /// for example.
    Other,
}

/// Checks the `dcterms:hasPart` values of `holder`, which is a version of a list or a group.
/// `identify` says what each value is. Reports each version among them that does not exist or was
/// issued after `holder`, and each term or list that has several versions among them.
pub fn check(
    history: &IndexedHistory<'_>,
    rule: Rule,
    holder: Id,
    identify: impl Fn(Id) -> Member,
    findings: &mut Vec<Finding>,
) {
    let mut report = |message| findings.push(history.finding(rule.clone(), holder, message));
    let date = history.issued.get(holder);
    let mut held = Vec::new();
    for member in history.about(holder).objects(HAS_PART) {
        match identify(member) {
            Member::Version { owner, issued } => {
                held.push((owner, member));
                if let Some(issued) = issued
                    && let Some(&date) = date
                    && issued > date
                {
                    report(format!(
                        "holds {}, issued later, on {issued}; hold the version of its day",
                        history.show(member)
                    ));
                }
            }
            Member::Missing => report(format!(
                "holds {}, which is no known version; describe it or mend the link",
                history.show(member)
            )),
            Member::Other => {}
        }
    }
    held.sort();
    for group in held.chunk_by(|a, b| a.0 == b.0).filter(|group| group.len() > 1) {
        let owner = history.show(group[0].0);
        let versions = history.show_all(group.iter().map(|m| m.1));
        report(format!("holds several versions of {owner} ({versions}); keep one"));
    }
}
