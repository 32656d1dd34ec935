//! The languages in which a vocabulary can be read.

use super::kept_list::KeptList;
use crate::error::Result;
use crate::model::Part;
use crate::model::labels::TextKind;
use crate::rdf::well_known;
use crate::registry::{RegistrySnapshot, Vocabulary};
use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

/// Returns the tags, in order, of the languages that a vocabulary's labels are in. With
/// `is_common`, a language must have a tenth as many labels as the commonest.
pub fn of(
    snapshot: &mut RegistrySnapshot,
    vocabulary: &Vocabulary,
    is_common: bool,
) -> Result<BTreeSet<String>> {
    let mut tags = BTreeSet::new();
    for list in snapshot.lists_in(vocabulary, None) {
        tags.extend(of_list(snapshot, &list, is_common)?.0.iter().map(|tag| tag.to_string()));
    }
    Ok(tags)
}

fn of_list(
    snapshot: &mut RegistrySnapshot,
    list: &Vocabulary,
    is_common: bool,
) -> Result<Arc<KeptList>> {
    let key = format!("{:?}", ("languages", list.name(), is_common));
    let kept = snapshot.cache::<KeptList>();
    kept.get_or_make(&key, || count_in_list(snapshot, list, is_common).map(Arc::new))
}

fn count_in_list(
    snapshot: &mut RegistrySnapshot,
    list: &Vocabulary,
    is_common: bool,
) -> Result<KeptList> {
    let plain = list.layers(list.newest(), &[Part::Plain]);
    let mut counts = BTreeMap::<Box<str>, usize>::new();
    for property in snapshot
        .text_properties(list, TextKind::Label)
        .into_iter()
        .chain([well_known::LITERAL_FORM])
    {
        let labels = snapshot.matching(&plain, [None, Some(property), None])?;
        for tag in labels.iter().filter_map(|label| snapshot.dictionary().language(label.object)) {
            *counts.entry(tag.into()).or_default() += 1;
        }
    }
    let least = counts.values().max().filter(|_| is_common).map_or(0, |most| most / 10);
    let frequent = counts.into_iter().filter(|&(_, count)| count >= least);
    Ok(KeptList(frequent.map(|(tag, _)| tag).collect()))
}
