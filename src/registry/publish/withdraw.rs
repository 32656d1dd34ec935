//! Taking back the newest release.

use crate::date::Date;
use crate::error::{Refusal, Result};
use crate::model::Part;
use crate::rdf::Iri;
use crate::registry::{Registry, RegistryView, Release, Vocabulary};
use crate::store::{DatasetRowId, Generation};

/// A withdrawal that is planned but not yet made, so that the maintainer can be asked first.
pub struct Withdrawal {
    /// The IRIs that will stop resolving, in order.
    pub iris: Vec<Iri>,
    /// The release that becomes the newest. If there is none, the vocabulary is removed too.
    pub falls_back_to: Option<Date>,
    /// The vocabulary that this one succeeds, and the day of its last release, if that goes too.
    pub predecessor: Option<(String, Date)>,
    /// The dataset of each release that is removed.
    datasets: Vec<DatasetRowId>,
    seen: Generation,
}

impl Registry {
    pub fn plan_withdrawal(&self, name: &str, date: Date) -> Result<Withdrawal> {
        let mut registry_view = self.read()?;
        let vocabulary = registry_view.vocabulary(name)?;
        let (release, newest) = (vocabulary.release_of(date)?, vocabulary.newest().date);
        if date != newest {
            return Err(Refusal::NotTheNewestRelease { vocabulary: name.to_owned(), newest }.into());
        }
        if let Some(successor) = release.details.succeeded_by.clone() {
            return Err(Refusal::ReleaseOfAMove { vocabulary: name.to_owned(), successor }.into());
        }
        // An imported history was stored by one command, so all of its days are withdrawn together.
        let previous = vocabulary.before(date).filter(|_| release.details.imported.is_none());
        let mut iris = iris_since(&mut registry_view, &vocabulary, previous)?;
        let releases = if previous.is_some() { 1 } else { vocabulary.releases.len() };
        let mut datasets = vec![vocabulary.stored.dataset; releases];

        // The release that made a move is withdrawn together with the one that the move gave.
        let made_the_move =
            previous.is_none_or(|previous| previous.details.settings.succeeds.is_none());
        let old = registry_view.predecessor(&vocabulary).filter(|old| {
            made_the_move
                && old.newest().details.succeeded_by.as_ref() == Some(&vocabulary.settings().name)
        });
        if let Some(old) = &old {
            iris.extend(iris_since(&mut registry_view, old, old.before(old.newest().date))?);
            datasets.push(old.stored.dataset);
        }
        iris.sort();
        Ok(Withdrawal {
            iris,
            falls_back_to: previous.map(|release| release.date),
            predecessor: old.map(|old| (old.name().to_owned(), old.newest().date)),
            datasets,
            seen: registry_view.generation(),
        })
    }

    /// Makes the withdrawal. Fails if anything was published since it was planned.
    pub fn withdraw(&self, withdrawal: &Withdrawal) -> Result<()> {
        let mut transaction = self.store.write(withdrawal.seen)?;
        withdrawal.datasets.iter().try_for_each(|&dataset| transaction.remove_head(dataset))?;
        Ok(transaction.commit()?)
    }
}

/// Returns the IRIs that a vocabulary has gained since a release, or all of them if none is given.
fn iris_since(
    registry_view: &mut RegistryView,
    vocabulary: &Vocabulary,
    since: Option<&Release>,
) -> Result<Vec<Iri>> {
    let mut iris = Vec::new();
    for part in [Part::Links, Part::Versions, Part::ChangeSets] {
        let before = registry_view.load_part(vocabulary, since, part)?;
        let after = registry_view.load_part(vocabulary, Some(vocabulary.newest()), part)?;
        let subjects = after.descriptions().map(|(subject, _)| subject);
        let gone = subjects
            .filter(|&id| registry_view.dictionary().is_iri(id) && before.about(id).is_empty());
        iris.extend(gone.map(|id| registry_view.dictionary().iri(id)));
    }
    Ok(iris)
}
