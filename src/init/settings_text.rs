//! Writes a new folder's `vocabulary.toml`, with a comment on each setting and each release. If the
//! maintainer has stated some settings, their text is kept, and the rest is added to it.

use super::decision::{Decision, DecisionKind};
use super::planned::Setting;
use super::toml_text::{TomlText, assignment, comment};
use super::{PlannedRelease, PlannedVocabulary, Result};

/// The keys of `vocabulary.toml` whose values are written as tables.
const TABLES: [&str; 4] = ["columns", "constants", "prefixes", "rules"];

impl PlannedVocabulary {
    pub(super) fn settings_text(&self) -> Result<String> {
        let mut text = TomlText::new(self.stated.as_ref().map_or("", |stated| &stated.text));
        let top_level = self.top_level_paragraphs();
        if !top_level.is_empty() {
            text.add_at_top_level(&top_level.join("\n"));
        }
        for key in TABLES {
            self.add_table(key, &mut text);
        }
        for release in &self.releases {
            self.add_release(release, &mut text);
        }
        let text = text.into_text();
        if let Some(stated) = &self.stated
            && text.parse::<toml::Table>().is_err()
        {
            let cause = "nothing can be added to it; write each release as a [releases.\"YYYY-MM-DD\"] table, and each other table under a header too";
            return Err(stated.refusal("releases", cause));
        }
        Ok(text)
    }

    fn top_level_paragraphs(&self) -> Vec<String> {
        let mut paragraphs = Vec::new();
        for Setting { key, value, reason } in &self.settings {
            if !TABLES.contains(key) {
                let doubts = self.comments_about(key);
                paragraphs.push(format!("{}{doubts}{}\n", comment(reason), assignment(key, value)));
            }
        }
        let has_own_place = |key: &str| TABLES.contains(&key) || self.setting(key).is_some();
        for decision in &self.decisions {
            // What is left out or unreadable is soon mended, and the comment would then mislead.
            if decision.kind < DecisionKind::ToMend && !decision.key.is_some_and(has_own_place) {
                paragraphs.push(comments_for(decision));
            }
        }
        paragraphs
    }

    fn comments_about(&self, key: &str) -> String {
        let decisions = self.decisions.iter().filter(|decision| decision.key == Some(key));
        decisions.map(comments_for).collect()
    }

    fn add_table(&self, key: &str, text: &mut TomlText) {
        let setting = self.setting(key);
        let entries = setting.and_then(|setting| setting.value.as_table());
        let mut lines = String::new();
        for (name, value) in entries.into_iter().flatten() {
            lines += &format!("{}\n", assignment(name, value));
        }
        lines += &self.comments_about(key);
        if lines.is_empty() {
            return;
        }
        let reason = setting.map(|setting| comment(&setting.reason)).unwrap_or_default();
        if !text.add_to_table(&[key], &format!("{reason}{lines}")) {
            text.add_at_end(&format!("{reason}[{key}]\n{lines}"));
        }
    }

    fn add_release(&self, release: &PlannedRelease, text: &mut TomlText) {
        let date = release.date.to_string();
        let releases = self.stated.as_ref().and_then(|stated| stated.table.get("releases"));
        match releases.and_then(|releases| releases.get(&date)?.as_table()) {
            Some(stated) => {
                // A release's table that is written inline has no header, and stays as it is.
                text.add_to_table(&["releases", &date], &release.lines_besides(stated));
            }
            None => text.add_at_end(&release.table_text()),
        }
    }
}

fn comments_for(decision: &Decision) -> String {
    let mut comments = comment(&format!("To decide: {}", decision.problem));
    comments += &comment(&decision.remedy);
    comments.extend(decision.lines.iter().map(|line| comment(line)));
    comments
}

impl PlannedRelease {
    /// Writes the release's table in `vocabulary.toml`, with a comment that says where it is from.
    pub(super) fn table_text(&self) -> String {
        let origin = comment(&format!("From {}.", self.origin));
        let lines = self.lines_besides(&toml::Table::new());
        format!("{origin}[releases.\"{}\"]\n{lines}", self.date)
    }

    /// Writes the keys of the release's table that the maintainer has not `stated`.
    fn lines_besides(&self, stated: &toml::Table) -> String {
        let mut lines = String::new();
        for (key, text) in
            [("label", &self.label), ("reason", &self.reason), ("successors", &self.successors)]
        {
            if let Some(text) = text.as_deref().filter(|_| !stated.contains_key(key)) {
                lines += &format!("{}\n", assignment(key, &text.into()));
            }
        }
        let has_table = self.successors.is_some() || stated.contains_key("successors");
        if let Some(file) = self.suggestions.as_deref().filter(|_| !has_table) {
            lines += "# To apply the suggested successors, check them, and remove the # from the next line.\n";
            lines += &comment(&assignment("successors", &file.into()));
        }
        lines
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn lines_to_fill_in_are_comments_in_their_table() {
        let mut vocabulary = PlannedVocabulary::empty(&"birds".parse().unwrap());
        let columns = toml::Table::from_iter([("Wing\nspan".to_owned(), "ignore".into())]);
        vocabulary.set("columns", columns, "These were found.");
        vocabulary.set("language", "de", "It is German.");
        let lines = vec!["Call = \"\"".to_owned()];
        vocabulary.decisions.push(Decision::to_fill_in("Call\nis new.", lines).about("columns"));
        let text = vocabulary.settings_text().unwrap();
        let table: toml::Table = text.parse().unwrap();
        assert_eq!(table["language"].as_str(), Some("de"));
        assert_eq!(table["columns"]["Wing\nspan"].as_str(), Some("ignore"));
        assert!(text.ends_with("before them:\n# Call = \"\"\n"), "{text}");
        assert!(vocabulary.has_lines_to_fill_in());
    }
}
