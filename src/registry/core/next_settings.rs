//! Changes to a vocabulary's settings that a user has saved through the web pages. Settings are
//! stored as part of a release, so these changes wait in a separate record until the next release.

use super::{Actor, Registry, RegistrySnapshot, Vocabulary, retrying};
use crate::error::{Refusal, Result};
use crate::rdf::Digest;
use crate::settings::{Settings, StoredSettings};
use crate::store::StoreError;

impl RegistrySnapshot {
    /// Returns the settings that were saved in a browser for a vocabulary's next release, if there
    /// are any, with the name of the token that saved them.
    pub fn waiting_settings(&self, name: &str) -> Result<Option<(Settings, String)>> {
        let Some((json, token)) = self.records().next_settings(name)? else { return Ok(None) };
        let damaged = |error| StoreError::Damaged(format!("the settings of {name}: {error}"));
        let stored = serde_json::from_str::<StoredSettings>(&json).map_err(damaged)?;
        Ok(Some((Settings::from(stored).inherited(), token)))
    }

    /// Returns the settings for a vocabulary's next release: those saved through the web pages, or
    /// else those inherited from the newest release. A release that comes with its own settings
    /// file uses that file instead.
    pub fn next_settings(&self, vocabulary: &Vocabulary) -> Result<Settings> {
        let waiting = self.waiting_settings(vocabulary.name())?;
        Ok(waiting.map_or_else(|| vocabulary.settings().inherited(), |(settings, _)| settings))
    }
}

fn as_json(settings: Settings) -> String {
    serde_json::json!(StoredSettings::from(settings)).to_string()
}

/// Hashes settings. A form carries the hash of the settings that it showed, so that saving it can
/// notice if someone else has changed them since.
pub fn fingerprint(settings: &Settings) -> String {
    Digest::of(&as_json(settings.clone())).uuid()
}

impl Registry {
    /// Changes the settings for a vocabulary's next release. `seen` is the [`fingerprint`] of the
    /// settings that the user was shown. Fails if it no longer matches, because someone else has
    /// changed them since.
    pub fn save_settings(
        &self,
        name: &str,
        actor: &Actor,
        seen: &str,
        change: impl Fn(&mut Settings),
    ) -> Result<()> {
        actor.require_publisher()?;
        actor.require_vocabulary(name)?;
        retrying(|| {
            let snapshot = self.read()?;
            let vocabulary = snapshot.vocabulary(name)?;
            let mut settings = snapshot.next_settings(&vocabulary)?;
            if fingerprint(&settings) != seen {
                return Err(Refusal::SettingsHaveChanged.into());
            }
            change(&mut settings);
            let mut transaction = self.store.write(snapshot.generation())?;
            if settings == vocabulary.settings().inherited() {
                transaction.clear_next_settings(name)?
            } else {
                transaction.set_next_settings(name, &actor.name, &as_json(settings))?
            }
            Ok(transaction.commit()?)
        })
    }
}
