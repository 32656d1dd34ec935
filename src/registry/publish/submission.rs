//! A file that has been read, and the whole release that it stands for.

use super::release_file::ReleaseFile;
use super::{edition_note, sheet_report};
use crate::change::changeset::is_change_set;
use crate::change::{Change, Conflict, ParsedFile, PatchTarget, in_order};
use crate::check::{Finding, Rule};
use crate::date::Date;
use crate::error::{Error, InvalidRequest, Result};
use crate::hint::{Hint, HintWording};
use crate::input::{Content, Input};
use crate::limits::Exceeded;
use crate::model::{Scope, merge};
use crate::rdf::{Dictionary, Graph, Id, IdMap, Iri, Prefixes, Triple, blank, well_known};
use crate::read::{InternedDocument, ReadError, ReadOptions, Readers};
use crate::settings::{ReleaseNotes, VocabularyName};
use crate::sheet::{Sheet, SheetContext, with_list_statements};
use std::path::Path;

pub enum SubmissionKind {
    Rdf,
    Sheet(Sheet),
    Changes(Vec<Change>),
}

/// A file that a maintainer has handed in for one date, after it has been read.
///
/// It may be a whole release, a part of one, a spreadsheet, or a change to the last release.
/// [`Self::onto`] makes a whole release of each of these, so that the later steps need not know
/// which it was.
pub struct Submission<'a> {
    pub file: &'a Path,
    pub date: Date,
    pub release_notes: ReleaseNotes,
    /// The creator and the reason of each subject whose change was proposed.
    pub credits: IdMap<(String, String)>,
    pub kind: SubmissionKind,
    /// The statements of an RDF file. For a change or a sheet, this holds only enough to tell which
    /// subjects the file is about.
    pub graph: Graph,
    pub prefixes: Prefixes,
    /// What the report should say about the file.
    pub notes: Vec<String>,
    /// A note that the report should give before all others, because it may explain a refusal.
    pub first_note: Option<String>,
    pub warnings: Vec<Finding>,
    /// How many values a sheet clears.
    pub cleared: usize,
    /// The vocabulary that the namespace moves to, if this is the last release before the move.
    pub succeeded_by: Option<VocabularyName>,
    /// Whether there is no file, because this is the release that a group gets with its parts.
    pub is_from_parts: bool,
    /// Whether `graph` is an edit of an earlier release, so that its header is that release's.
    pub inherits_header: bool,
    /// Whether the settings' title, description and licence apply even if the file is no sheet.
    pub takes_list_statements: bool,
    /// How a sheet's notes and errors word their advice.
    pub wording: HintWording,
    /// The statements about [the lender or the parts](crate::model::members) as of the release's
    /// day.
    pub neighbours: Graph,
    /// Why no new release may be made of the file, if its text is garbled.
    misread: Option<ReadError>,
    /// The readers that gave `kind` and `graph`, unless all readers give the same.
    read_by: Option<Readers>,
    /// The file and how it was read, if other readers can be given it too.
    origin: Option<(&'a ReleaseFile, ReadOptions<'a>)>,
    /// What other readers have made of the file so far.
    other_readings: Vec<Reading>,
}

/// What the readers of one generation make of a file.
struct Reading {
    readers: Readers,
    kind: SubmissionKind,
    graph: Graph,
}

/// The last release, which a sheet, a change or a merged file is applied to.
#[derive(Clone, Copy)]
pub struct Base<'a> {
    pub scope: &'a Scope<'a>,
    pub plain: &'a Graph,
    pub prefixes: &'a Prefixes,
}

impl<'a> Submission<'a> {
    pub fn of_graph(
        (file, date, release_notes): (&'a Path, Date, ReleaseNotes),
        graph: Graph,
    ) -> Self {
        Self {
            file,
            date,
            release_notes,
            kind: SubmissionKind::Rdf,
            graph,
            prefixes: Prefixes::default(),
            notes: Vec::new(),
            first_note: None,
            warnings: Vec::new(),
            cleared: 0,
            succeeded_by: None,
            is_from_parts: false,
            inherits_header: false,
            takes_list_statements: false,
            wording: Hint::in_general,
            credits: IdMap::default(),
            neighbours: Graph::default(),
            misread: None,
            read_by: None,
            origin: None,
            other_readings: Vec::new(),
        }
    }

    pub fn new(
        dictionary: &mut Dictionary,
        about: (&'a Path, Date, ReleaseNotes),
        Input { content, notes, misread, read_by }: Input,
        namespace: Option<&Iri>,
    ) -> Result<Self> {
        let mut submission =
            Self { notes, misread, read_by, ..Self::of_graph(about, Graph::default()) };
        match content {
            Content::Sheet(sheet) => {
                submission.graph = sheet.outline(dictionary);
                submission.kind = SubmissionKind::Sheet(sheet);
            }
            Content::Other(recognised) => {
                if let ParsedFile::Rdf(document, _) = &recognised {
                    let imported = document.import(dictionary);
                    if !is_a_change(dictionary, &imported, namespace) {
                        submission.notes.extend(document.notes.iter().cloned());
                        return Ok(Self {
                            graph: imported.triples(),
                            prefixes: document.prefixes.clone(),
                            ..submission
                        });
                    }
                }
                let changes = recognised.changes(submission.file, dictionary)?;
                submission.take_changes(dictionary, changes)?;
            }
        }
        Ok(submission)
    }

    /// Says where the file is, so that it can be read again if other readers turn out to apply.
    pub fn may_read_again(&mut self, file: &'a ReleaseFile, options: ReadOptions<'a>) {
        self.origin = Some((file, options));
    }

    /// Whether the readers of two generations may make different things of the file.
    pub fn depends_on_readers(&self) -> bool {
        self.read_by.is_some()
    }

    /// Takes what some readers make of the file, in place of what others made of it.
    fn turn_to(&mut self, dictionary: &mut Dictionary, readers: Readers) -> Result<()> {
        let Some(current) = self.read_by.filter(|&current| current != readers) else {
            return Ok(());
        };
        let Some(reading) = self.reading_by(dictionary, readers)? else { return Ok(()) };
        self.other_readings.push(Reading {
            readers: current,
            kind: std::mem::replace(&mut self.kind, reading.kind),
            graph: std::mem::replace(&mut self.graph, reading.graph),
        });
        self.read_by = Some(readers);
        Ok(())
    }

    /// Returns `None` if the file cannot be read again, or if former readers refuse it. They then
    /// never published it, and the lock or the registry will show whether it repeats a release.
    fn reading_by(
        &mut self,
        dictionary: &mut Dictionary,
        readers: Readers,
    ) -> Result<Option<Reading>> {
        if let Some(at) = self.other_readings.iter().position(|known| known.readers == readers) {
            return Ok(Some(self.other_readings.swap_remove(at)));
        }
        let Some((file, options)) = self.origin else { return Ok(None) };
        let input = match file.read(options.with_readers(readers)) {
            Err(Error::Unreadable(_)) if readers != Readers::NEWEST => return Ok(None),
            input => input?,
        };
        let about = (self.file, self.date, ReleaseNotes::default());
        let Self { kind, graph, .. } = Self::new(dictionary, about, input, options.base)?;
        Ok(Some(Reading { readers, kind, graph }))
    }

    fn take_changes(&mut self, dictionary: &Dictionary, changes: Vec<Change>) -> Result<()> {
        self.graph = changes
            .iter()
            .flat_map(|c| c.delta.removed.iter().chain(c.delta.added.iter()))
            .collect();
        if let Some(name) =
            self.graph.iter().find_map(|triple| dictionary.graph_of(triple.predicate))
        {
            let cause =
                format!("it changes the graph {name}, but a vocabulary is one graph, with no name");
            return Err(ReadError::new(self.file, cause).into());
        }
        let unanimous = |credit: fn(&Change) -> Option<Id>| {
            let first = credit(changes.first()?).filter(|&id| dictionary.literal(id).is_some())?;
            changes
                .iter()
                .all(|change| credit(change) == Some(first))
                .then(|| dictionary.text(first).to_owned())
        };
        self.release_notes.creator =
            self.release_notes.creator.take().or_else(|| unanimous(|change| change.creator));
        self.release_notes.reason =
            self.release_notes.reason.take().or_else(|| unanimous(|change| change.reason));
        self.kind = SubmissionKind::Changes(changes);
        Ok(())
    }

    /// Whether the file is the whole release, and takes nothing from the last one.
    pub fn is_whole(&self) -> bool {
        matches!(self.kind, SubmissionKind::Rdf) && !self.release_notes.merge
    }

    /// Returns the whole release that the file stands for. If it is a change that does not fit the
    /// last release, returns the finding that says so.
    pub fn onto(
        &mut self,
        dictionary: &mut Dictionary,
        base: Base<'_>,
    ) -> Result<std::result::Result<Graph, Finding>> {
        let Base { scope, plain: last, prefixes } = base;
        if let Some(refusal) =
            self.misread.as_ref().filter(|_| scope.settings.edition.corrects_misreads())
        {
            return Err(refusal.clone().into());
        }
        self.turn_to(dictionary, scope.settings.readers)?;
        let is_group = scope.settings.kind.is_group();
        let name = &scope.settings.name;
        let whole = match &self.kind {
            SubmissionKind::Sheet(_) if is_group => {
                return Err(InvalidRequest::SheetForGroup {
                    file: self.file.to_owned(),
                    group: name.clone(),
                }
                .into());
            }
            SubmissionKind::Rdf if !self.release_notes.merge => Ok(self.graph.clone()),
            SubmissionKind::Rdf => {
                let changes = blank::relabel(dictionary, self.graph.clone())
                    .map_err(|e| self.too_large(e))?;
                Ok(merge(dictionary, scope, last, &changes))
            }
            SubmissionKind::Sheet(sheet) => {
                let prefixes = &scope.settings.prefixes_with(prefixes);
                let context = &SheetContext {
                    scope,
                    last,
                    prefixes,
                    merge: self.release_notes.merge,
                    wording: self.wording,
                };
                let edited = sheet.edit(dictionary, context)?;
                self.warnings = sheet_report::warnings(scope.settings, &edited);
                self.cleared = edited.cleared;
                self.notes.extend(edited.notes);

                Ok(scope.without_abandoned_resources(dictionary, last, edited.graph))
            }
            SubmissionKind::Changes(changes) => {
                self.apply(dictionary, last, changes.clone()).map_err(|conflict| {
                    let message = format!(
                        "cannot take this change: {conflict}; make it against the last release"
                    );
                    Finding::new(Rule::ChangeConflict, &scope.settings.iri, message)
                })
            }
        };
        // A group often has no file, so its settings may give its title.
        Ok(whole.map(|whole| {
            if is_group || self.takes_list_statements {
                with_list_statements(dictionary, scope, whole)
            } else {
                whole
            }
        }))
    }

    /// Adds a note if the newest edition would not make the `whole` release of this file that
    /// [`Self::onto`] has made. It reads a sheet again, so a mere trial of the file does not call
    /// it.
    pub fn note_edition(&mut self, dictionary: &mut Dictionary, base: Base<'_>, whole: &Graph) {
        let sheet = match &self.kind {
            SubmissionKind::Sheet(sheet) => Some((sheet, self.release_notes.merge)),
            _ => None,
        };
        self.notes.extend(edition_note::about(dictionary, base, sheet, whole));
    }

    fn apply(
        &mut self,
        dictionary: &mut Dictionary,
        last: &Graph,
        changes: Vec<Change>,
    ) -> std::result::Result<Graph, Conflict> {
        let changes = in_order(dictionary, vec![changes])?;
        let mut target = PatchTarget::new(dictionary, last, &[], Prefixes::default())?;
        changes.iter().try_for_each(|change| target.apply(change))?;
        if target.absent > 0 {
            self.notes.push(format!(
                "{} of the statements that it deletes were not there",
                target.absent
            ));
        }
        let result = target.finish()?;
        self.prefixes = target.prefixes;
        Ok(result)
    }

    pub fn too_large(&self, error: Exceeded) -> Error {
        ReadError::new(self.file, error).into()
    }
}

/// Whether an RDF file is a change and not a release. A release may hold ChangeSets too, but then
/// it also describes terms.
fn is_a_change(
    dictionary: &Dictionary,
    document: &InternedDocument,
    namespace: Option<&Iri>,
) -> bool {
    use well_known::{ADDITION, CHANGE_SET, KONIG_ADD, KONIG_REMOVE, PREDICATE, REMOVAL};
    let is_telling = |t: &Triple| {
        matches!(t.predicate, ADDITION | REMOVAL | KONIG_ADD | KONIG_REMOVE)
            || t.object == CHANGE_SET
    };
    if !document.quads.iter().any(|(triple, _)| is_telling(triple)) {
        return false;
    }
    // In a Konig change, the added and removed statements are in graphs that blank nodes name.
    // Those are skipped here.
    let outside =
        document.quads.iter().filter(|(_, name)| name.is_none_or(|name| dictionary.is_iri(name)));
    let graph: Graph = outside.map(|&(triple, _)| triple).collect();
    let could_be_a_term = |(subject, about)| {
        let is_part_of_a_change = is_change_set(about) || about.object(PREDICATE).is_some();
        dictionary.is_in(subject, namespace.map_or("", Iri::as_str)) && !is_part_of_a_change
    };
    graph.descriptions().any(|(_, about)| is_change_set(about))
        && !graph.descriptions().any(could_be_a_term)
}
