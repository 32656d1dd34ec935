//! The languages in which a vocabulary can be read.

use super::kept_list::KeptList;
use crate::error::Result;
use crate::model::Part;
use crate::model::labels::TextKind;
use crate::rdf::well_known;
use crate::registry::{RegistrySnapshot, Vocabulary};
use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

/// Chooses between all the languages that a vocabulary has labels in, and only the common ones.
#[derive(Debug, Clone, Copy)]
pub enum LanguageCoverage {
    /// Every language in which at least one label is written.
    Any,
    /// The languages that have at least a tenth as many labels as the commonest language.
    Common,
}

/// Returns the tags of the languages that a vocabulary's labels are in.
pub fn of(
    snapshot: &mut RegistrySnapshot,
    vocabulary: &Vocabulary,
    coverage: LanguageCoverage,
) -> Result<BTreeSet<String>> {
    let mut tags = BTreeSet::new();
    for list in snapshot.lists_in(vocabulary, None) {
        let kept = of_list(snapshot, &list, coverage)?;
        tags.extend(kept.0.iter().map(|tag| tag.to_string()));
    }
    Ok(tags)
}

fn of_list(
    snapshot: &mut RegistrySnapshot,
    list: &Vocabulary,
    coverage: LanguageCoverage,
) -> Result<Arc<KeptList>> {
    let key = format!("{:?}", ("languages", list.name(), coverage));
    let kept = snapshot.cache::<KeptList>();
    kept.get_or_make(&key, || count_in_list(snapshot, list, coverage).map(Arc::new))
}

fn count_in_list(
    snapshot: &mut RegistrySnapshot,
    list: &Vocabulary,
    coverage: LanguageCoverage,
) -> Result<KeptList> {
    let plain = list.layers(list.newest(), &[Part::Plain]);
    let mut counts = BTreeMap::<Box<str>, usize>::new();
    let properties = snapshot.text_properties(list, TextKind::Label);
    for property in properties.into_iter().chain([well_known::LITERAL_FORM]) {
        let labels = snapshot.matching(&plain, [None, Some(property), None])?;
        for tag in labels.iter().filter_map(|label| snapshot.dictionary().language(label.object)) {
            *counts.entry(tag.into()).or_default() += 1;
        }
    }
    let least = match coverage {
        LanguageCoverage::Any => 0,
        LanguageCoverage::Common => counts.values().max().map_or(0, |most| most / 10),
    };
    let frequent = counts.into_iter().filter(|&(_, count)| count >= least);
    Ok(KeptList(frequent.map(|(tag, _)| tag).collect()))
}
