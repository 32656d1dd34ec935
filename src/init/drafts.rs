//! Leaves out the namespaces that only drafts used. Such a namespace would otherwise become a
//! vocabulary of its own, whose IRIs nobody was ever meant to use.

use super::decision::{Decision, Remarks};
use super::namespaces::Era;
use crate::text::some_of;

/// Removes each era whose namespace is a draft's, if a later one has a real release.
pub fn leave_out(eras: &mut Vec<Era<'_>>, remarks: &mut Remarks) {
    let Some(last_real) = eras.iter().rposition(|era| why_a_draft(era).is_none()) else { return };
    if let Some(newest) = eras.last()
        && let Some(why) = why_a_draft(newest)
    {
        let problem = format!("The vocabulary moves to {}, though {why}.", newest.namespace);
        let remedy = "If that is no real move, start again with the namespace before it:";
        let flag = format!("--namespace {}", eras[last_real].namespace);
        let doubt = Decision::doubt(problem, remedy).with_candidates([flag]);
        remarks.decisions.push(doubt.about("namespace"));
    }
    let later = eras.split_off(last_real);
    eras.retain(|era| {
        let Some(why) = why_a_draft(era) else { return true };
        let names = era.releases.iter().map(|release| release.candidate.name.clone());
        remarks.notes.push(format!(
            "the draft namespace {} is left out, because {why}. It is that of {}",
            era.namespace,
            some_of(names, 8)
        ));
        false
    });
    eras.extend(later);
}

fn why_a_draft(era: &Era<'_>) -> Option<&'static str> {
    if is_placeholder(era.namespace) {
        return Some("that address is only a placeholder");
    }
    let has_only_pre_releases = era.releases.iter().all(|release| {
        let label = release.candidate.tag.as_ref().or(release.survey.label.as_ref());
        label.is_some_and(|label| is_pre_release(label))
    });
    has_only_pre_releases.then_some("only pre-releases use it")
}

/// Whether a namespace is one that an editor makes up, or that leads only to the author's machine.
pub fn is_made_up(namespace: &str) -> bool {
    ["localhost", "127.0.0.1"].contains(&host_of(namespace))
        || namespace.contains("untitled-ontology")
        || namespace.starts_with("file:")
        || namespace.starts_with("urn:webprotege:")
}

/// Whether a namespace is made up, or is on a host that is reserved for examples.
fn is_placeholder(namespace: &str) -> bool {
    const RESERVED: [&str; 6] =
        [".example.org", ".example.com", ".example.net", ".example", ".test", ".invalid"];
    let host = format!(".{}", host_of(namespace));
    is_made_up(namespace) || RESERVED.iter().any(|ending| host.ends_with(ending))
}

fn host_of(iri: &str) -> &str {
    let (_, rest) = iri.split_once("://").unwrap_or_default();
    rest.split(['/', '#', ':']).next().unwrap_or_default()
}

/// Whether a tag or a label is that of a pre-release, as `v2.0-rc1` is.
pub fn is_pre_release(label: &str) -> bool {
    let mut words = label.split(|c: char| !c.is_ascii_alphabetic());
    words.any(|word| {
        ["alpha", "beta", "dev", "draft", "pre", "rc", "snapshot"]
            .contains(&word.to_lowercase().as_str())
    })
}
