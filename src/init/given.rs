//! What the maintainer has said about the vocabulary, with flags or in a settings file. It wins over
//! every guess.

use super::stated::StatedSettings;
use super::{Init, InitError, Result};
use crate::rdf::{Iri, Namespace, Prefixes};
use crate::settings::{Settings, VocabularyName};
use std::fmt::Display;
use std::path::Path;

#[derive(Clone, Default)]
pub struct Given {
    pub name: Option<ChosenName>,
    pub namespace: Option<Namespace>,
    pub iri: Option<Iri>,
    pub stated: Option<StatedSettings>,
}

/// A vocabulary's name, with a sentence that says where it is from.
#[derive(Clone)]
pub struct ChosenName {
    pub name: VocabularyName,
    pub reason: &'static str,
}

impl Given {
    /// Reads the settings file, if there is one. Fails if a flag contradicts it. `scratch` is a
    /// folder for temporary files.
    pub fn of(init: &Init<'_>, scratch: &Path) -> Result<Self> {
        let stated = StatedSettings::find(init, scratch)?;
        let mut name = init.name.cloned();
        let mut namespace = init.namespace.cloned();
        let mut iri = init.iri.cloned();
        if let Some(stated) = &stated {
            let settings = &stated.settings;
            if stated.has("name") {
                name = Some(agreed("--vocabulary", name, &settings.name, stated)?);
            }
            if stated.has("namespace") {
                namespace = Some(agreed("--namespace", namespace, &settings.namespace, stated)?);
            }
            if stated.has("iri") {
                iri = Some(agreed("--iri", iri, &settings.iri, stated)?);
            }
        }
        let name = name.map(|name| ChosenName { name, reason: "It was given." });
        Ok(Self { name, namespace, iri, stated })
    }

    /// Whether the settings file has this top-level key.
    pub fn states(&self, key: &str) -> bool {
        self.stated.as_ref().is_some_and(|stated| stated.has(key))
    }

    /// Returns the settings under which a file is read: the `guessed` ones, with whatever is given
    /// in their place. `prefixes` are those that the file declares.
    pub fn over(&self, guessed: Settings, prefixes: &Prefixes) -> Settings {
        let identity = Settings::new(
            guessed.name,
            guessed.namespace,
            Some(self.iri.clone().unwrap_or(guessed.iri)),
        );
        let Some(stated) = &self.stated else { return identity };
        let mut settings = Settings {
            name: identity.name,
            namespace: identity.namespace,
            iri: identity.iri,
            term_version_iri: identity.term_version_iri,
            list_version_iri: identity.list_version_iri,
            ..stated.settings.clone()
        };
        // A prefix that no file declares is reported when the folder is tried out.
        settings.content.expand(&Prefixes::common_with(prefixes.iter()));
        settings
    }
}

/// Returns the value that the settings file has, and fails if the flag gives another.
fn agreed<T: Clone + Display + PartialEq>(
    flag: &'static str,
    of_flag: Option<T>,
    of_file: &T,
    stated: &StatedSettings,
) -> Result<T> {
    match of_flag {
        Some(other) if other != *of_file => Err(InitError::Settings(format!(
            "{flag} gives {other}, but {} has {of_file}; leave out one of them",
            stated.file.display()
        ))),
        _ => Ok(of_file.clone()),
    }
}
