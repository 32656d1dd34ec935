//! The settings that were saved in a browser. A vocabulary's settings are part of a release, so
//! these wait for the next one.

use super::{RegistryView, Vocabulary};
use crate::error::Result;
use crate::settings::{Settings, StoredSettings};
use crate::store::StoreError;

impl RegistryView {
    /// Returns the settings that wait for the next release, with the name of who saved them.
    pub fn waiting_settings(&self, name: &str) -> Result<Option<(Settings, String)>> {
        let Some((json, token)) = self.snapshot().next_settings(name)? else { return Ok(None) };
        let damaged = |error| StoreError::Damaged(format!("the settings of {name}: {error}"));
        Ok(Some((serde_json::from_str::<StoredSettings>(&json).map_err(damaged)?.into(), token)))
    }

    /// Returns the settings that the next release gets, unless it comes with a settings file.
    pub fn next_settings(&self, vocabulary: &Vocabulary) -> Result<Settings> {
        let waiting = self.waiting_settings(vocabulary.name())?;
        Ok(waiting.map_or_else(|| vocabulary.settings().inherited(), |(settings, _)| settings))
    }
}
