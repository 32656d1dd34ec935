//! The rules that compare a release with what came before it.

use super::rule_settings::apply_levels;
use super::{Finding, Rule};
use crate::change::Delta;
use crate::date::Date;
use crate::hint::Hint;
use crate::model::Contents;
use crate::model::infer::SettingsGuesser;
use crate::model::modules::Modules;
use crate::model::{Inventory, Scope};
use crate::rdf::{Dictionary, Graph, Id, IdSet, well_known};
use crate::settings::{ListKind, Settings};
use oxigraph::model::NamedNodeRef;

/// Checks that a submitted graph holds terms, and that it describes no versions, which only the
/// registry may mint.
pub fn submission(dictionary: &Dictionary, scope: &Scope<'_>, graph: &Graph) -> Vec<Finding> {
    let inventory = scope.inventory(dictionary, graph).without_lenders_versions(scope);
    let describes_a_version = |&(version, owner): &(Id, Id)| {
        let subject = if dictionary.is_iri(version) { version } else { owner };
        let message = format!(
            "is described as a version of <{}>, but versions are the registry's to mint",
            dictionary.text(owner)
        );
        Finding::new(Rule::VersionLinks, dictionary.text(subject), message)
            .with_hint(Hint::ImportInstead)
    };
    let mut findings: Vec<Finding> = inventory.versions.iter().map(describes_a_version).collect();
    findings.extend(no_terms(dictionary, scope, &inventory, graph));
    findings
}

pub fn no_terms(
    dictionary: &Dictionary,
    scope: &Scope<'_>,
    inventory: &Inventory,
    graph: &Graph,
) -> Option<Finding> {
    if !inventory.terms.is_empty() || scope.settings.kind.is_group() {
        return None;
    }
    let namespace = &scope.settings.namespace;
    let clues = SettingsGuesser::new(dictionary, graph);
    let instead = match clues.namespace().filter(|other| other != namespace.as_str()) {
        Some(other) if scope.settings.kind.borrows() => format!(
            "the file's subjects are in <{other}> instead, and a list borrows from one namespace only"
        ),
        Some(other) => format!(
            "{} of the file's subjects are in <{other}> instead; mend the file's IRIs, or the \
             namespace if the vocabulary is new; if the namespace has moved, publish the file as a new \
             vocabulary with the setting `succeeds`",
            clues.count_in(&other)
        ),
        None => "the file describes nothing that could be one".to_owned(),
    };
    let message = format!("has no term in its namespace <{namespace}>: {instead}");
    Some(Finding::new(Rule::NoTerms, &scope.settings.iri, message))
}

/// Refuses a release date that is later than tomorrow. Tomorrow is allowed because that day may
/// already have begun in the maintainer's time zone.
pub fn date(settings: &Settings, date: Date, today: Date) -> Option<Finding> {
    (date > today.next()).then(|| {
        let message =
            format!("cannot have a release on {date}, more than a day ahead; mend the date");
        Finding::new(Rule::Issued, &settings.iri, message)
    })
}

/// Checks that the `given` settings keep the `published` vocabulary's kind, name, namespace and
/// list IRI. If one differs, `hint` is called with that setting's key in `vocabulary.toml`, to make
/// the finding's hint.
pub fn fixed_settings(
    published: &Settings,
    given: &Settings,
    hint: impl FnOnce(&str) -> Hint,
) -> Option<Finding> {
    let [was, is] = [published, given].map(|settings| settings.kind.in_words());
    if was != is {
        let key =
            if published.kind.is_group() || given.kind.is_group() { "parts" } else { "borrows" };
        let message = format!("was published as {was}, and cannot become {is}");
        return Some(
            Finding::new(Rule::HistoryRewritten, &published.iri, message).with_hint(hint(key)),
        );
    }
    let mut pairs = published.fixed().into_iter().zip(given.fixed());
    let ((key, old), (_, new)) = pairs.find(|(published, given)| published != given)?;
    let message = format!("was published with {key} = \"{old}\", which cannot become \"{new}\"");
    Some(Finding::new(Rule::HistoryRewritten, &published.iri, message).with_hint(hint(key)))
}

/// Returns the finding for a term in use that a release leaves out. The hint should be a
/// [`Hint::RestoreTerm`].
pub fn term_removed(term: &str, hint: Hint) -> Finding {
    Finding::new(Rule::TermRemoved, term, "is in use but left out").with_hint(hint)
}

/// Returns a finding for each module of the `last` release that the `new` one lacks.
pub fn modules_removed(settings: &Settings, last: &Modules, new: &Modules) -> Vec<Finding> {
    let mut findings = Vec::new();
    for (module, _) in last.iter().filter(|(iri, _)| new.iter().all(|(other, _)| other != *iri)) {
        let is_the_list =
            module.trim_end_matches(['/', '#']) == settings.iri.trim_end_matches(['/', '#']);
        let consequence = if is_the_list {
            "so the list's IRI would stand for all of the release's files together"
        } else {
            "so its IRI goes on giving what the last release with it said"
        };
        let message = format!(
            "was a module, and is none in this release, {consequence}; if its file has moved or is missing, put it back among the others"
        );
        findings.push(Finding::new(Rule::ModuleRemoved, module, message));
    }
    apply_levels(settings, &mut findings);
    findings
}

/// Makes the finding that a changed working file cannot be released on the `wanted` day, because
/// that is not after the `last` release.
pub fn day_taken(settings: &Settings, last: Date, wanted: Date) -> Finding {
    let message = format!(
        "has a release of {last}, so it cannot get a new one on {wanted}; a day can have only one, so make it on {} or later",
        last.next()
    );
    Finding::new(Rule::HistoryRewritten, &settings.iri, message)
}

/// Returns the finding for a version IRI that the release of the day `first` stated with other
/// content.
pub fn version_iri_reused(version_iri: &str, first: Date) -> Finding {
    let message = format!(
        "was already stated on {first} with other content, and goes on giving that; give the header a new owl:versionIRI, and change any owl:imports of the old one"
    );
    Finding::new(Rule::VersionIriReused, version_iri, message)
}

/// Returns the finding for an import that is not in the release. `pinned` is the day of the earlier
/// release that the import names, if it names one.
pub fn stray_import(import: &str, pinned: Option<Date>) -> Finding {
    let message = match pinned {
        Some(date) => format!(
            "is imported, but is a version of {date}, so importers do not get this release's changes to it; import its new owl:versionIRI"
        ),
        None => "is newly imported, but none of the release's files describes it; correct the IRI, or add its file".to_owned(),
    };
    Finding::new(Rule::StrayImport, import, message)
}

/// Checks that the versions which were already published in `before` are unaltered in `after`. Such
/// a version may change its status and gain links to other versions, and nothing else.
pub fn past_versions(
    dictionary: &Dictionary,
    before: &Graph,
    after: &Graph,
    delta: &Delta,
) -> Vec<Finding> {
    let published: IdSet = before.descriptions().map(|(subject, _)| subject).collect();
    let gained = delta.added.iter().filter(|t| {
        published.contains(&t.subject)
            && after.about(t.object).object(well_known::IS_VERSION_OF).is_none()
    });
    let altered = delta.removed.iter().chain(gained).filter(|t| t.predicate != well_known::STATUS);
    altered
        .map(|triple| {
            let property = dictionary.term(triple.predicate);
            let message =
                format!("is published, so its {property} cannot change; issue a new version");
            Finding::new(Rule::HistoryRewritten, dictionary.text(triple.subject), message)
        })
        .collect()
}

/// Checks that each IRI to be minted is valid, and does not already name something.
pub fn minted_iris(
    dictionary: &Dictionary,
    minted: &[Id],
    is_taken: impl Fn(Id) -> bool,
) -> Vec<Finding> {
    let mut seen = IdSet::default();
    let fault = |&id: &Id| {
        let iri = dictionary.text(id);
        let fault = match NamedNodeRef::new(iri) {
            Err(error) => format!("is not a valid IRI ({error})"),
            Ok(_) if !seen.insert(id) || is_taken(id) => "already names something else".to_owned(),
            Ok(_) => return None,
        };
        let message = format!(
            "is to be minted, but {fault}; rename the term, or change `term-version-iri` \
             or `list-version-iri`"
        );
        Some(Finding::new(Rule::IriCollision, iri, message))
    };
    minted.iter().filter_map(fault).collect()
}

/// Returns the finding for a release that describes an IRI which already names something else in
/// the registry. `by` describes that other thing, for the message.
pub fn subject_taken(iri: &str, by: &str) -> Finding {
    Finding::new(Rule::IriCollision, iri, format!("already names {by}; give it another IRI"))
}

/// Returns the finding for a release that describes `iri`, although that IRI already names
/// something in another vocabulary. `owner` is the name of that vocabulary.
pub fn in_other_vocabulary(iri: &str, owner: &str) -> Finding {
    let message = format!(
        "already names something in the vocabulary {owner}; give it another IRI, or if this is that vocabulary in a renamed folder, set name = \"{owner}\""
    );
    Finding::new(Rule::IriCollision, iri, message)
}

/// Returns the finding for a release that describes a term of another vocabulary, `owner`.
pub fn term_of_other_vocabulary(iri: &str, owner: &str, kind: &ListKind) -> Finding {
    let remedy = if kind.is_group() {
        "leave it out, because a group's file describes only the group and its documents"
    } else {
        "give it another IRI, or use the setting `borrows` for a list of other people's terms"
    };
    Finding::new(
        Rule::IriCollision,
        iri,
        format!("already names something in the vocabulary {owner}; {remedy}"),
    )
}

/// Removes each `uses-deprecated` finding whose links are all in the deprecated term's own
/// description, if that term is one of the `kept` ones. The file leaves such a term out and the
/// registry carries its description forward, so the maintainer has no link to change.
pub fn drop_links_of_kept_terms(
    dictionary: &Dictionary,
    plain: &Graph,
    kept: &IdSet,
    findings: &mut Vec<Finding>,
) {
    if kept.is_empty() {
        return;
    }
    let contents = Contents::of(dictionary, plain);
    let is_only_in_kept_description = |finding: &Finding| {
        let Some(term) = dictionary.find_iri(&finding.subject).filter(|id| kept.contains(id))
        else {
            return false;
        };
        let mentions_term = |user: Id| {
            let description = contents.description(dictionary, user);
            description.iter().any(|triple| triple.predicate == term || triple.object == term)
        };
        !finding.places.iter().filter_map(|user| dictionary.find_iri(user)).any(mentions_term)
    };
    findings.retain(|finding| {
        finding.rule != Rule::UsesDeprecated || !is_only_in_kept_description(finding)
    });
}
