//! A release as it is handed in, which may be a sheet, a change or only some terms, and how it is
//! turned into a whole release.

mod adding;
pub mod content;
pub mod corrected_reading;
pub mod edition_note;
mod module_rows;
pub mod release_file;
pub mod replay;
mod sheet_report;

use super::request::EditedPart;
use super::successors::SuccessorSource;
use crate::change::{Change, Conflict, PatchTarget, in_order};
use crate::check::{Finding, Rule};
use crate::date::Date;
use crate::error::{InvalidRequest, Result};
use crate::hint::{Hint, HintWording};
use crate::model::modules::{Division, ModularRelease};
use crate::model::retiring::{TermsInUse, with_successors};
use crate::model::{Scope, merge};
use crate::rdf::{Dictionary, Graph, IdMap, Prefixes, blank};
use crate::read::{ReadError, ReaderChoice};
use crate::settings::lock::LockedExtras;
use crate::settings::{FileMode, ReleaseNotes, Successors, VocabularyName};
use crate::sheet::{Sheet, SheetContext, unrecorded, with_list_statements};
use content::{Remarks, SubmissionKind, SubmittedContent};

/// What has been handed in for one date, after it has been read.
///
/// It may be a whole release, a part of one, a spreadsheet, or a change to the last release.
/// [`Self::onto`] makes a whole release of each of these, so that the later steps need not know
/// which it was. Those steps only read the submission.
pub struct Submission<'a> {
    pub content: SubmittedContent<'a>,
    pub date: Date,
    pub release_notes: ReleaseNotes,
    pub provenance: Provenance,
    /// For each subject that a proposal has changed, the creator and the reason to record in its
    /// ChangeSet.
    pub credits: IdMap<(String, String)>,
    /// Whether the title, description and licence from the settings become statements about the
    /// list even if the file is not a sheet. For a sheet they always do.
    pub takes_list_statements: bool,
    /// Turns a `Hint` into advice that suits the caller, such as the command line. It is used for
    /// the notes and errors from reading a spreadsheet.
    pub wording: HintWording,
    pub successors: SuccessorSource,
    /// What the lock records about the release, beyond its creator and reason. This is empty if no
    /// lock holds it.
    pub locked: LockedExtras,
    /// The release that this one replaces, if it is an amendment. An edit takes its modules from
    /// there, and not from the release before.
    pub amended: Option<ModularRelease>,
    /// The part of the last release that the content is an edit of, if it is not the whole.
    pub edited_part: Option<EditedPart>,
}

/// Where the statements of a submission come from.
#[derive(Clone, PartialEq, Eq)]
pub enum Provenance {
    /// The maintainer's file.
    File,
    /// A file that is known to give what was published for its date, and so has not been read.
    KnownFile,
    /// The files that the `source` setting names. The release is still to be written to its folder.
    WorkingFiles,
    /// An earlier release with some edits. Its ontology header, with any date and version, is still
    /// that of the earlier release.
    Edit,
    /// A dataset. If the dataset is a draft, it has the ontology header of the release that it was
    /// copied from.
    Dataset,
    /// The submission is a group's release that is made automatically, because one of its parts has
    /// a release on that date. The group has no file for that date.
    Parts,
    /// The submission is the final release of a vocabulary whose namespace has moved. This holds
    /// the name of the new vocabulary.
    Move(VocabularyName),
}

impl Provenance {
    /// Whether the release is made automatically, because another list has a release.
    pub fn is_derived(&self) -> bool {
        matches!(self, Self::Parts | Self::Move(_))
    }

    /// Whether the submission's ontology header may have been copied from an earlier release, and
    /// so may give that release's date and version.
    pub fn inherits_header(&self) -> bool {
        matches!(self, Self::Edit | Self::Dataset)
    }

    /// Returns the name of the new vocabulary, if this is the final release of a vocabulary whose
    /// namespace has moved.
    pub fn successor(&self) -> Option<&VocabularyName> {
        match self {
            Self::Move(successor) => Some(successor),
            _ => None,
        }
    }
}

/// The last release, which a sheet, a change or a merged file is applied to.
#[derive(Clone, Copy)]
pub struct Base<'a> {
    pub scope: &'a Scope<'a>,
    pub plain: &'a Graph,
    pub prefixes: &'a Prefixes,
}

/// What a submission gives when it is applied to the last release.
pub struct WholeRelease {
    pub graph: Graph,
    /// The prefixes that an RDF file declares, or that a change file adds.
    pub prefixes: Prefixes,
    /// The notes and warnings that arose while the file was applied to the last release. Those that
    /// arose while it was read are in its [`SubmittedContent`].
    pub remarks: Remarks,
}

/// The result of applying a submission to the last release. It is a complete release, or the
/// finding that a change file conflicts with the last release.
pub type Applied = std::result::Result<WholeRelease, Finding>;

impl<'a> Submission<'a> {
    /// Makes a submission. If the `release_notes` lack a creator or a reason, the creator or the
    /// reason that the file states is used.
    pub fn new(
        content: SubmittedContent<'a>,
        date: Date,
        release_notes: ReleaseNotes,
        provenance: Provenance,
    ) -> Self {
        let release_notes = ReleaseNotes {
            creator: release_notes.creator.or(content.creator.clone()),
            reason: release_notes.reason.or(content.reason.clone()),
            ..release_notes
        };
        Self {
            content,
            date,
            release_notes,
            provenance,
            credits: IdMap::default(),
            takes_list_statements: false,
            wording: Hint::in_general,
            successors: SuccessorSource::default(),
            locked: LockedExtras::default(),
            amended: None,
            edited_part: None,
        }
    }

    /// Replaces the submission's content with `whole`, which is the result of applying the
    /// submission to a release. The date, the creator and the reason are kept.
    pub fn replaced_by(self, whole: WholeRelease) -> Self {
        let mut remarks = self.content.remarks().clone();
        remarks.add(whole.remarks);
        let content = SubmittedContent::of_graph(self.content.file, whole.graph);
        Self {
            content: content.with_prefixes(whole.prefixes).with_remarks(remarks),
            release_notes: ReleaseNotes { mode: FileMode::Whole, ..self.release_notes },
            provenance: Provenance::Edit,
            ..self
        }
    }

    /// Whether the file is a complete release by itself, so that nothing is taken from the last
    /// release.
    pub fn is_whole(&self) -> bool {
        matches!(self.content.kind(), SubmissionKind::Rdf) && !self.release_notes.mode.is_partial()
    }

    /// Whether the submission changes the last release, and so may say nothing of most of it.
    pub fn is_partial(&self) -> bool {
        self.terms_in_use() == TermsInUse::Retired || self.provenance.inherits_header()
    }

    /// Whether the release was first made by changing the last one. A patch that was written for a
    /// working file was not.
    pub fn is_edit(&self) -> bool {
        self.is_partial() && !self.locked.is_whole
    }

    /// Says what a successor table does to an old term that the submission leaves in use.
    pub fn terms_in_use(&self) -> TermsInUse {
        if self.release_notes.mode.is_partial()
            || matches!(self.content.kind(), SubmissionKind::Changes(_))
        {
            TermsInUse::Retired
        } else {
            TermsInUse::Kept
        }
    }

    /// Returns a `whole` release that this submission gave, with the links to `successors`. A first
    /// release gets none, because its successors are for the vocabulary that it succeeds.
    pub fn with_successors(
        &self,
        dictionary: &mut Dictionary,
        base: Base<'_>,
        whole: Graph,
        successors: &Successors,
    ) -> Graph {
        if base.plain.is_empty() || successors.is_empty() {
            return whole;
        }
        with_successors(dictionary, base.scope, whole, successors, self.terms_in_use())
    }

    /// Returns a copy of the submission that is to be merged, as if its file listed only the
    /// changed and new terms. This is for finding out whether the file was meant that way.
    pub fn as_merged(&self) -> Self {
        Self {
            content: self.content.clone(),
            release_notes: ReleaseNotes { mode: FileMode::Merge, ..self.release_notes.clone() },
            provenance: self.provenance.clone(),
            credits: IdMap::default(),
            successors: self.successors.clone(),
            locked: self.locked.clone(),
            amended: None,
            edited_part: None,
            ..*self
        }
    }

    /// Makes a complete release from the submission. A sheet, a change file or a file to be merged
    /// is applied to the last release, `base`. Any other RDF file is complete already.
    pub fn onto(&self, dictionary: &mut Dictionary, base: Base<'_>) -> Result<Applied> {
        let settings = base.scope.settings;
        let reading = self.content.reading_under(dictionary, settings)?;
        let mut whole = match &reading.kind {
            SubmissionKind::Rdf if self.release_notes.mode == FileMode::Add => {
                let statements = self.relabelled(dictionary, reading.graph.clone())?;
                let mut whole = self.whole(Graph::default());
                whole.graph = adding::onto(dictionary, base, &statements, &mut whole.remarks);
                whole
            }
            SubmissionKind::Rdf if self.release_notes.mode == FileMode::Merge => {
                let changes = self.relabelled(dictionary, reading.graph.clone())?;
                self.whole(merge(dictionary, base.scope, base.plain, &changes))
            }
            SubmissionKind::Rdf => self.whole(reading.graph.clone()),
            SubmissionKind::Sheet(sheet) => self.apply_sheet(dictionary, base, sheet)?,
            SubmissionKind::Changes(changes) => {
                match apply_changes(dictionary, base.plain, changes) {
                    Ok(whole) => whole,
                    Err(conflict) => {
                        let message = format!(
                            "cannot take this change: {conflict}; make it against the last release"
                        );
                        return Ok(Err(Finding::new(Rule::ChangeConflict, &settings.iri, message)));
                    }
                }
            }
        };
        // The title, description and licence from the settings always apply to a group, because a
        // group often has no file that could state them.
        if settings.kind.is_group() || self.takes_list_statements {
            whole.graph = with_list_statements(dictionary, base.scope, whole.graph);
        }
        Ok(Ok(whole))
    }

    fn whole(&self, graph: Graph) -> WholeRelease {
        WholeRelease {
            graph,
            prefixes: self.content.prefixes().clone(),
            remarks: Remarks::default(),
        }
    }

    fn apply_sheet(
        &self,
        dictionary: &mut Dictionary,
        base: Base<'_>,
        sheet: &Sheet,
    ) -> Result<WholeRelease> {
        let Base { scope, plain: last, prefixes } = base;
        let settings = scope.settings;
        if settings.kind.is_group() {
            let file = self.content.file.to_owned();
            return Err(InvalidRequest::SheetForGroup { file, group: settings.name.clone() }.into());
        }
        let prefixes = &settings.prefixes_with(prefixes);
        let context = SheetContext {
            scope,
            last,
            prefixes,
            merge: self.release_notes.mode.is_partial(),
            wording: self.wording,
        };
        if self.release_notes.mode == FileMode::Add && sheet.has_translations() {
            let table = sheet.translate(dictionary, &context)?;
            let remarks = Remarks {
                warnings: sheet_report::passed_over(settings, &table.skipped),
                notes: table.notes,
                claims: table.translated.claims,
                ..Remarks::default()
            };
            return Ok(WholeRelease { remarks, ..self.whole(table.translated.graph) });
        }
        if self.release_notes.mode == FileMode::Add && sheet.has_mappings() {
            let mappings = sheet.mappings(dictionary, &context)?;
            let statements = self.relabelled(dictionary, mappings.statements)?;
            let warnings = sheet_report::passed_over(settings, &mappings.skipped);
            let remarks = Remarks { warnings, notes: mappings.notes, ..Remarks::default() };
            return Ok(WholeRelease {
                graph: last.union(&statements),
                prefixes: mappings.prefixes,
                remarks,
            });
        }
        let edited = match settings.reader_choice() {
            ReaderChoice::Unrecorded => unrecorded::edit(sheet, dictionary, &context)?,
            ReaderChoice::Generation(_) => sheet.edit(dictionary, &context)?,
        };
        let mut remarks = Remarks {
            warnings: sheet_report::warnings(settings, &edited),
            cleared: edited.cleared,
            notes: edited.notes,
            ..Remarks::default()
        };
        let mut graph = scope.without_abandoned_resources(dictionary, last, edited.graph);
        if self.release_notes.mode == FileMode::Add {
            remarks.cleared = 0;
            graph = adding::onto(dictionary, base, &graph.minus(last), &mut remarks).union(&graph);
        }
        Ok(WholeRelease { remarks, ..self.whole(graph) })
    }

    /// Gives the blank nodes of the completed release their canonical labels, and divides it into
    /// modules.
    pub fn divided(
        &self,
        dictionary: &mut Dictionary,
        scope: &Scope<'_>,
        last: &ModularRelease,
        plain: Graph,
    ) -> Result<ModularRelease> {
        let reading = self.content.reading_under(dictionary, scope.settings)?;
        let division = if self.release_notes.mode.is_partial() {
            &Division::Inherited
        } else {
            &reading.division
        };
        let last = self.amended.as_ref().unwrap_or(last);
        let divided = division.apply(dictionary, scope.list, last, plain);
        Ok(divided.map_err(|error| ReadError::new(self.content.file, error))?)
    }

    /// Gives the blank nodes of a graph their canonical labels. Fails if labelling them would take
    /// too much work, with an error that names the submission's file.
    pub fn relabelled(&self, dictionary: &mut Dictionary, graph: Graph) -> Result<Graph> {
        blank::relabel(dictionary, graph)
            .map_err(|error| ReadError::new(self.content.file, error).into())
    }
}

fn apply_changes(
    dictionary: &mut Dictionary,
    last: &Graph,
    changes: &[Change],
) -> std::result::Result<WholeRelease, Conflict> {
    let changes = in_order(dictionary, vec![changes.to_vec()])?;
    let mut target = PatchTarget::new(dictionary, last, &[], Prefixes::default())?;
    for change in &changes {
        target.apply(change)?;
    }
    let mut remarks = Remarks::default();
    if target.absent > 0 {
        remarks
            .notes
            .push(format!("{} of the statements that it deletes were not there", target.absent));
    }
    Ok(WholeRelease { graph: target.finish()?, prefixes: target.prefixes, remarks })
}
