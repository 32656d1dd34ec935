//! Reading the keys of `vocabulary.toml` that give a list's kind, namespace and IRI.

use super::file::SettingsTable;
use super::{ListKind, Settings, VocabularyName};
use crate::rdf::Namespace;
use crate::read::ReadError;

impl SettingsTable<'_> {
    /// Reads the settings that say what the list is: its kind, its namespace and its IRI.
    pub(super) fn identity(&self, name: VocabularyName) -> Result<Settings, ReadError> {
        let kind = self.kind()?;
        let iri = self.iri("iri")?;
        let of_no_use: &[&str] = match kind {
            ListKind::Defining => &[],
            ListKind::Borrowing { .. } => &["term-version-iri", "succeeds"],
            ListKind::Group { .. } => &["namespace", "borrows", "term-version-iri", "succeeds"],
        };
        if let Some(key) = of_no_use.iter().find(|&&key| self.table.contains_key(key)) {
            return Err(self.error(key, format!("{} has none; remove this line", kind.in_words())));
        }
        if iri.is_none() && !kind.defines_terms() {
            let cause = format!(
                "{} needs an IRI of its own; add iri = \"https://example.org/{name}/\"",
                kind.in_words()
            );
            return Err(self.error("iri", cause));
        }
        let namespace = match self.iri("namespace")? {
            Some(namespace) => namespace.into(),
            None if kind.is_group() => Namespace::none(),
            None if kind.borrows() => {
                return Err(self.error(
                    "namespace",
                    "it is missing; add that of the terms that the list borrows",
                ));
            }
            None => {
                return Err(self.error(
                    "namespace",
                    "it is missing; add namespace = \"https://example.org/terms/\"",
                ));
            }
        };
        Ok(Settings { kind, ..Settings::new(name, namespace, iri) })
    }

    fn kind(&self) -> Result<ListKind, ReadError> {
        let name = |key, text: &str| {
            text.trim().parse::<VocabularyName>().map_err(|cause| self.error(key, cause))
        };
        if self.table.contains_key("parts") {
            let mut parts = Vec::new();
            for text in self.texts("parts")? {
                let part = name("parts", &text)?;
                if parts.contains(&part) {
                    return Err(self.error("parts", format!("it names {part} twice")));
                }
                parts.push(part);
            }
            return Ok(ListKind::Group { parts });
        }
        Ok(match self.table.get("borrows") {
            None | Some(toml::Value::Boolean(false)) => ListKind::Defining,
            Some(toml::Value::Boolean(true)) => ListKind::Borrowing { lender: None },
            Some(toml::Value::String(text)) if text != "true" && !text.contains(':') => {
                ListKind::Borrowing { lender: Some(name("borrows", text)?) }
            }
            Some(_) => {
                let cause = "write the name of one vocabulary of this registry in quotation marks, or write borrows = true if the lender is elsewhere";
                return Err(self.error("borrows", cause));
            }
        })
    }
}
