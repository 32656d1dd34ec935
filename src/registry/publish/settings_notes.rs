//! Notes on settings that match nothing in a release, and so are probably mistyped.

use crate::date::Date;
use crate::model::labels::{TextKind, Texts};
use crate::rdf::{Dictionary, Graph, IdSet};
use crate::registry::Release;
use crate::settings::{ReleaseNotes, Settings, SettingsFile};

/// Returns a note for each property that the settings name and that no statement of the `plain`
/// view uses. There is also a note if no label is in a language that the `versioned-languages`
/// setting names.
pub fn unmatched(dictionary: &Dictionary, settings: &Settings, plain: &Graph) -> Vec<String> {
    let mut content = settings.content.clone();
    let used: IdSet = plain.iter().map(|triple| triple.predicate).collect();
    let mut notes = Vec::new();
    for (key, properties) in content.properties_mut() {
        let unused = properties
            .iter()
            .filter(|iri| dictionary.find_iri(iri).is_none_or(|id| !used.contains(&id)));
        for iri in unused {
            notes.push(format!("the setting `{key}` names <{iri}>, which no statement uses yet"));
        }
    }
    let labels = Texts::new(dictionary, settings, plain, TextKind::Label);
    let labels = plain.descriptions().flat_map(|(subject, _)| labels.of(subject));
    let mut languages = labels.filter_map(|label| dictionary.language(label)).peekable();
    if languages.peek().is_some() && languages.all(|tag| content.is_translation(tag)) {
        notes.push("no label is in one of the `versioned-languages`, so no version holds one; write language tags there, such as \"en\"".to_owned());
    }
    notes
}

/// Returns a note for each `[releases."YYYY-MM-DD"]` table in the settings that has had no effect.
pub fn unused_tables(file: &SettingsFile, releases: &[&Release]) -> Vec<String> {
    let name = &file.settings.name;
    let note = |(date, stated): (&Date, &ReleaseNotes)| {
        let Some(Release { creator, reason, label, .. }) =
            releases.iter().find(|release| release.date == *date)
        else {
            // The settings have a `[releases."YYYY-MM-DD"]` table for a date with no release. Only
            // a group needs a note here. For any other list, this was reported when the folder was
            // read.
            return file.settings.kind.is_group().then(|| format!("[releases.\"{date}\"] is not used, because the group {name} has no version of that day"));
        };
        let pairs = [(&stated.creator, creator), (&stated.reason, reason), (&stated.label, label)];
        let differs = pairs.iter().any(|(stated, kept)| stated.is_some() && stated != kept);
        differs.then(|| format!("{name}: [releases.\"{date}\"] differs from what was published, which stays as it is"))
    };
    file.releases.iter().filter_map(note).collect()
}
