//! Taking back the newest release.

use super::amend;
use super::groups::GroupEffect;
use super::holders::{self, iris_since};
use crate::date::Date;
use crate::error::{Refusal, Result};
use crate::ids::VersionId;
use crate::rdf::{Dictionary, Iri};
use crate::registry::lookup::other_subjects;
use crate::registry::publish::staging::{Attribution, Staging};
use crate::registry::{Actor, Registry, Vocabulary};
use crate::store::{DatasetRowId, Generation};
use std::sync::Arc;

/// A withdrawal that is planned but not yet made, so that the maintainer can be asked first.
pub struct Withdrawal {
    /// The id of the release that is withdrawn.
    pub release: VersionId,
    /// The IRIs that will stop resolving, in order.
    pub iris: Vec<Iri>,
    /// The date of the release that becomes the newest. If there is none, the vocabulary is removed
    /// too.
    pub falls_back_to: Option<Date>,
    /// If the withdrawn release took over from an old vocabulary in a move of the namespace, this
    /// has the old vocabulary's name and the date of its final release, which is withdrawn too.
    pub predecessor: Option<(String, Date)>,
    /// The groups that had a release only because of the withdrawn one, and so lose it.
    pub groups_withdrawn: Vec<String>,
    /// The groups whose newest release is minted again, as if the withdrawn release had never
    /// existed.
    pub groups_minted_again: Vec<String>,
    /// The store keeps each vocabulary as a dataset, with one version for each release. These are
    /// the datasets whose newest version is to be removed. A dataset is listed once for each
    /// release that it loses.
    datasets: Vec<DatasetRowId>,
    /// The releases that replace the newest ones of the groups in `groups_minted_again`. The ids in
    /// their graphs belong to `dictionary`.
    replacements: Vec<Staging>,
    dictionary: Dictionary,
    /// The registry's counter of changes when the withdrawal was planned. The withdrawal fails if
    /// the counter has gone up since.
    seen: Generation,
}

impl Registry {
    pub fn plan_withdrawal(&self, name: &str, date: Date) -> Result<Withdrawal> {
        let mut snapshot = self.read()?;
        let vocabulary = snapshot.vocabulary(name)?;
        let release = vocabulary.release_of(date)?;
        let newest = vocabulary.newest().date;
        if date != newest {
            return Err(Refusal::NotTheNewestRelease { vocabulary: name.to_owned(), newest }.into());
        }
        if let Some(successor) = release.details.succeeded_by.clone() {
            return Err(Refusal::ReleaseOfAMove { vocabulary: name.to_owned(), successor }.into());
        }
        // An imported history is stored as one release for each of its dates. One command stored
        // them all, so they are all withdrawn together.
        let is_imported = release.details.imported.is_some();
        let previous = if is_imported { None } else { vocabulary.before(date) };
        let mut iris = iris_since(&mut snapshot, &vocabulary, previous)?;
        if previous.is_none() {
            iris.extend(other_subjects::all(&mut snapshot, &vocabulary)?);
        }
        let releases = if previous.is_some() { 1 } else { vocabulary.releases.len() };
        let mut datasets = vec![vocabulary.stored.dataset; releases];

        // When a namespace moves, publishing the new vocabulary also gives the old vocabulary a
        // final release. So withdrawing the release that made the move withdraws that final release
        // too.
        let made_the_move =
            previous.is_none_or(|previous| previous.details.settings.succeeds.is_none());
        let old = snapshot.predecessor(&vocabulary).filter(|old| {
            made_the_move
                && old.newest().details.succeeded_by.as_ref() == Some(&vocabulary.settings().name)
        });
        if let Some(old) = &old {
            iris.extend(iris_since(&mut snapshot, old, old.before(old.newest().date))?);
            datasets.push(old.stored.dataset);
        }
        let borrowers = snapshot.borrowers_of(vocabulary.settings());
        let mut effect = GroupEffect::default();
        if previous.is_some() {
            holders::refuse_if_held(&mut snapshot, &vocabulary, &borrowers, &iris)?;
            effect.take_back_newest(&vocabulary);
        } else {
            holders::refuse_if_named(&vocabulary, &borrowers)?;
            effect.take_back_all(&vocabulary);
        }
        if let Some(old) = &old {
            effect.take_back_newest(old);
        }
        effect.spread(&mut snapshot)?;
        for group in &effect.withdrawn {
            iris.extend(iris_since(&mut snapshot, group, group.before(group.newest().date))?);
        }
        datasets.extend(
            effect.withdrawn.iter().chain(&effect.minted_again).map(|group| group.stored.dataset),
        );
        iris.sort();
        let names = |groups: &[Arc<Vocabulary>]| {
            groups.iter().map(|group| group.name().to_owned()).collect()
        };
        Ok(Withdrawal {
            release: release.id.clone(),
            iris,
            falls_back_to: previous.map(|release| release.date),
            predecessor: old.map(|old| (old.name().to_owned(), old.newest().date)),
            groups_withdrawn: names(&effect.withdrawn),
            groups_minted_again: names(&effect.minted_again),
            datasets,
            replacements: effect.into_replacements(),
            seen: snapshot.generation(),
            dictionary: snapshot.into_dictionary(),
        })
    }

    /// Plans a withdrawal for a publisher in a browser. They may take back only what they could amend:
    /// the newest release, while it is at most a day old and no lock holds it.
    pub fn plan_withdrawal_for(&self, actor: &Actor, name: &str, date: Date) -> Result<Withdrawal> {
        actor.require_publisher()?;
        actor.require_vocabulary(name)?;
        let withdrawal = self.plan_withdrawal(name, date)?;
        let snapshot = self.read()?;
        if let Some(fault) = amend::fault_without_folder(&snapshot, &*snapshot.vocabulary(name)?)? {
            return Err(Refusal::CannotWithdraw { vocabulary: name.to_owned(), date, fault }.into());
        }
        Ok(withdrawal)
    }

    /// Carries out a planned withdrawal. Fails if anything was published since it was planned.
    /// `by` is who asks for it, if that is over HTTP.
    pub fn withdraw(&self, withdrawal: Withdrawal, by: Option<&Actor>) -> Result<()> {
        let mut transaction = self.store.write(withdrawal.seen)?;
        for &dataset in &withdrawal.datasets {
            transaction.remove_head(dataset, by.map(|actor| actor.name.as_str()))?;
        }
        for staging in withdrawal.replacements {
            staging.write(&mut transaction, &withdrawal.dictionary, Attribution::default())?;
        }
        transaction.erase_unused_terms()?;
        Ok(transaction.commit()?)
    }
}
