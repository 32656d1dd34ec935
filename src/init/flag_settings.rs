//! Turns a vocabulary's own flags of deprecation and its own links to successors into settings.

use super::PlannedVocabulary;
use super::decision::Decision;
use super::namespaces::Era;
use super::own_flags::Flag;
use super::sheets;
use super::toml_text::inline;
use crate::rdf::Prefixes;
use crate::text::{counted, some_of};
use std::collections::BTreeSet;

/// Sets `deprecated-when` and `successor-properties` from the plain flags of all the releases. The
/// flags of the newest release that are not plain become a doubt.
pub fn apply(era: &Era<'_>, vocabulary: &mut PlannedVocabulary) {
    let all = Vec::from_iter(era.releases.iter().map(|release| &release.survey.own_flags));
    let prefixes = Prefixes::common_with([]);
    let short = |iri: &str| prefixes.curie(iri).unwrap_or_else(|| iri.to_owned());
    let pair = |flag: &Flag| vec![short(&flag.property), flag.value.clone()];
    let mut plain = BTreeSet::from_iter(all.iter().flat_map(|flags| &flags.plain).map(pair));
    let of_sheets = sheets::guess_for(era).into_iter().flat_map(|guess| guess.deprecated_when);
    plain.extend(of_sheets.map(Vec::from));
    if !plain.is_empty() {
        let pairs = Vec::from_iter(plain);
        vocabulary.set("deprecated-when", pairs, "The files mark terms as deprecated in this way.");
    }
    let properties = BTreeSet::from_iter(all.iter().flat_map(|flags| &flags.successor_properties));
    if !properties.is_empty() {
        let properties = Vec::from_iter(properties.into_iter().map(|iri| short(iri)));
        let reason = "The files name the successors of terms in this way.";
        vocabulary.set("successor-properties", properties, reason);
    }
    let Some(newest) = all.last().filter(|newest| !newest.unsure.is_empty()) else { return };
    if vocabulary.states("deprecated-when") {
        return;
    }
    let names = newest.unsure_terms.iter().map(|iri| era.namespace.name_of(iri).unwrap_or(iri));
    let problem = format!(
        "The newest release may mark {} as deprecated, in a way that is not plain: {}. Such a term stays in use.",
        counted(newest.unsure_terms.len(), "term"),
        some_of(names.map(str::to_owned), 5)
    );
    let remedy = "To deprecate it, give it owl:deprecated true, or add its pair to the setting deprecated-when:";
    let pairs = newest.unsure.iter().map(|flag| inline(&pair(flag).into()));
    let doubt = Decision::doubt(problem, remedy).with_candidates(pairs);
    vocabulary.decisions.push(doubt.about("deprecated-when"));
}
