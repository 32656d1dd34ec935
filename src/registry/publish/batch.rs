//! Preparing the lists of one publishing command in order, so that each comes after its lender or
//! its parts.

use super::lists::order::{self, GroupParts, ListTurn};
use super::preparation::Preparation;
use super::sources::VocabularySource;
use super::sources::sibling::{self, Siblings};
use super::staging::Staging;
use super::{groups, moves, one_list};
use crate::error::Result;
use crate::registry::RegistrySnapshot;
use crate::settings::VocabularyName;

/// Decides the order in which one command's lists are prepared. The work on each list is done by
/// [`one_list`] and [`groups`].
pub struct Batch<'a> {
    sources: &'a [VocabularySource],
    group_parts: GroupParts,
    /// The folders that have the same parent as the folders that are being published. They are read
    /// only when a group's folder has to be found.
    siblings: Option<Siblings>,
}

impl<'a> Batch<'a> {
    pub fn new(snapshot: &RegistrySnapshot, sources: &'a [VocabularySource]) -> Self {
        let stated = sources.iter().filter_map(VocabularySource::stated_settings);
        Self { sources, group_parts: GroupParts::of(snapshot, stated), siblings: None }
    }

    /// Prepares the releases of each vocabulary in the input, and of each published group that has
    /// one of those as a part. `on_file` reports progress: it is called with the number of files
    /// that are done, and the name of the next file.
    pub fn prepare(
        mut self,
        preparation: &mut Preparation<'a>,
        on_file: &dyn Fn(usize, &str),
    ) -> Result<()> {
        for turn in self.group_parts.turns(self.sources) {
            // If a release has been refused, a borrowing list or a group would only report further
            // errors that follow from that refusal.
            if turn.builds_on_others() && preparation.report().has_any_refusal() {
                break;
            }
            match turn {
                ListTurn::Source(source) => self.prepare_source(preparation, source, on_file)?,
                ListTurn::Follower(name) => self.prepare_follower(preparation, &name)?,
            }
        }
        if !preparation.report().has_any_refusal() {
            preparation.note_foreign_successors()?;
            preparation.note_users_of_deprecated_terms()?;
        }
        Ok(())
    }

    fn prepare_source(
        &self,
        preparation: &mut Preparation<'a>,
        source: &'a VocabularySource,
        on_file: &dyn Fn(usize, &str),
    ) -> Result<()> {
        let Some(mut staging) = one_list::prepare(preparation, source, &self.group_parts, on_file)?
        else {
            return Ok(());
        };
        moves::retire_predecessor(preparation, source, &mut staging)?;
        if !order::is_succeeded_in(self.sources, &staging.settings().name) {
            staging.finish();
        }
        preparation.lists_mut().add(Some(source), staging);
        Ok(())
    }

    /// Prepares new releases of a published group that the command has no files for, if the command
    /// gives one of the group's parts a release.
    fn prepare_follower(
        &mut self,
        preparation: &mut Preparation<'a>,
        name: &VocabularyName,
    ) -> Result<()> {
        let group = preparation.snapshot().vocabulary(name.as_str())?;
        let lists = preparation.lists();
        let has_new_part = group.settings().kind.parts().iter().any(|part| lists.has_news_of(part));
        if lists.has_news_of(name) || !has_new_part {
            return Ok(());
        }
        let last = group.newest().date;
        let mut staging = Staging::of_published(group);
        groups::follow_parts(preparation, &mut staging, &VocabularySource::default(), None)?;
        let siblings = match &mut self.siblings {
            Some(siblings) => siblings,
            none => none.insert(Siblings::of(self.sources)?),
        };
        if let Some(folder) = siblings.folder_of(staging.settings())? {
            let note = sibling::compare(folder, &staging, last, preparation.request())?;
            preparation.report_mut().add_notes(note);
        }
        staging.finish();
        preparation.lists_mut().add(None, staging);
        Ok(())
    }
}
