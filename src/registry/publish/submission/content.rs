//! What a release's file holds, once it has been read.

use super::module_rows;
use super::release_file::ReleaseFile;
use crate::change::changeset::is_change_set;
use crate::change::{Change, ParsedFile};
use crate::check::Finding;
use crate::error::{Error, Result};
use crate::input::{Content, Input, ReadBy};
use crate::model::modules::{Division, Modules};
use crate::model::translations::Confirmation;
use crate::rdf::{Dictionary, Graph, Id, Iri, Prefixes, Triple, well_known};
use crate::read::{InternedDocument, ReadError, ReadOptions, ReaderChoice};
use crate::registry::publish::successors::RowVerdict;
use crate::settings::Settings;
use crate::sheet::Sheet;
use std::path::Path;
use std::sync::{Arc, OnceLock};

pub enum SubmissionKind {
    Rdf,
    Sheet(Sheet),
    Changes(Vec<Change>),
}

/// What the report should say about a file.
#[derive(Clone, Default)]
pub struct Remarks {
    pub notes: Vec<String>,
    /// A note that the report should give before all others, because it may explain a refusal.
    pub first_note: Option<String>,
    pub warnings: Vec<Finding>,
    /// How many values a sheet removes without putting others in their place.
    pub cleared: usize,
    /// What the release made of each row of its successor table, if it has one.
    pub successor_rows: Vec<RowVerdict>,
    /// From which source texts the release's translators have worked.
    pub claims: Vec<Confirmation>,
}

impl Remarks {
    pub fn add(&mut self, other: Self) {
        self.notes.extend(other.notes);
        self.first_note = self.first_note.take().or(other.first_note);
        self.warnings.extend(other.warnings);
        self.cleared += other.cleared;
        self.claims.extend(other.claims);
    }
}

/// The result of reading a file with one version of the readers.
pub struct Reading {
    pub kind: SubmissionKind,
    /// The statements of an RDF file. For a change file or a sheet, this holds only enough
    /// statements to tell which subjects the file is about.
    pub graph: Graph,
    /// What the file says about modules, if it is not merged with the last release.
    pub division: Division,
}

impl Reading {
    fn new(kind: SubmissionKind, graph: Graph) -> Self {
        Self { kind, graph, division: Division::Inherited }
    }
}

/// The content of a release's file, or a graph that stands in for one.
///
/// A file is read before it is certain which readers apply to it, because its content may be what
/// identifies the vocabulary. This type keeps that first reading, and reads the file again if other
/// readers are asked for.
#[derive(Clone)]
pub struct SubmittedContent<'a> {
    pub file: &'a Path,
    /// The creator and the reason that a file of changes states.
    pub creator: Option<String>,
    pub reason: Option<String>,
    first_reading: Arc<Reading>,
    prefixes: Prefixes,
    remarks: Remarks,
    /// What is needed to read the file again with other readers. This is `None` if there is no file
    /// that could be read again.
    rereading: Option<Rereading<'a>>,
}

/// What it takes to read a file again with other readers.
#[derive(Clone)]
struct Rereading<'a> {
    file: &'a ReleaseFile,
    options: ReadOptions<'a>,
    /// The readers with which the file was first read.
    first: ReadBy,
    /// The other versions of the readers, which may read the file differently. Each has a cell that
    /// caches its result once that has been asked for.
    others: Vec<(ReaderChoice, OnceLock<Arc<Reading>>)>,
}

impl<'a> SubmittedContent<'a> {
    /// Makes a `SubmittedContent` from a graph that comes from no file. The report shows `name` in
    /// place of a file's name.
    pub fn of_graph(name: &'a Path, graph: Graph) -> Self {
        Self::of_reading(name, Reading::new(SubmissionKind::Rdf, graph))
    }

    fn of_reading(file: &'a Path, reading: Reading) -> Self {
        Self {
            file,
            creator: None,
            reason: None,
            first_reading: Arc::new(reading),
            prefixes: Prefixes::default(),
            remarks: Remarks::default(),
            rereading: None,
        }
    }

    /// Makes a `SubmittedContent` from `input`, which is the result of parsing a release's `file`
    /// with these `options`. The file and the options are kept, so that the file can be read again
    /// with other readers.
    pub fn of_file(
        dictionary: &mut Dictionary,
        file: &'a ReleaseFile,
        input: Input,
        options: ReadOptions<'a>,
    ) -> Result<Self> {
        let first = input.read_by;
        let mut content = Self::of_input(dictionary, &file.path, input, options.base)?;
        let others = ReaderChoice::all().filter(|&readers| !first.is_same_as(readers));
        let others = others.map(|readers| (readers, OnceLock::new())).collect();
        content.rereading = Some(Rereading { file, options, first, others });
        Ok(content)
    }

    /// Makes a `SubmittedContent` from a parsed file, without the means to read the file again with
    /// other readers. The vocabulary's `namespace`, if it is known, helps to tell a release from a
    /// change file.
    pub fn of_input(
        dictionary: &mut Dictionary,
        file: &'a Path,
        input: Input,
        namespace: Option<&Iri>,
    ) -> Result<Self> {
        let mut content = match input.content {
            Content::Sheet(sheet) => {
                let graph = sheet.outline(dictionary);
                Self::of_reading(file, Reading::new(SubmissionKind::Sheet(sheet), graph))
            }
            Content::Other(parsed) => Self::of_statements(dictionary, file, parsed, namespace)?,
        };
        content.remarks.notes.splice(..0, input.notes);
        Ok(content)
    }

    fn of_statements(
        dictionary: &mut Dictionary,
        file: &'a Path,
        parsed: ParsedFile,
        namespace: Option<&Iri>,
    ) -> Result<Self> {
        if let ParsedFile::Rdf(document, _) = &parsed {
            let imported = document.import(dictionary);
            if !is_a_change(dictionary, &imported, namespace) {
                let graph = imported.triples();
                let modules: Modules = document.modules(&imported).collect();
                let division = if modules.is_empty() {
                    Division::OneFile
                } else {
                    Division::Files { modules, statements: graph.clone() }
                };
                let reading = Reading { kind: SubmissionKind::Rdf, graph, division };
                let mut content = Self::of_reading(file, reading);
                content.add_notes(document.notes.iter().cloned());
                return Ok(content.with_prefixes(document.prefixes.clone()));
            }
        }
        let mut changes = parsed.changes(file, dictionary)?;
        let division = module_rows::take_division(dictionary, &mut changes);
        let sides = changes.iter().flat_map(|change| [&change.delta.removed, &change.delta.added]);
        let graph: Graph = sides.flat_map(Graph::iter).collect();
        if let Some(name) = graph.iter().find_map(|triple| dictionary.graph_of(triple.predicate)) {
            let cause =
                format!("it changes the graph {name}, but a vocabulary is one graph, with no name");
            return Err(ReadError::new(file, cause).into());
        }
        let creator = unanimous(dictionary, &changes, |change| change.creator);
        let reason = unanimous(dictionary, &changes, |change| change.reason);
        let reading = Reading { kind: SubmissionKind::Changes(changes), graph, division };
        Ok(Self { creator, reason, ..Self::of_reading(file, reading) })
    }

    pub fn with_prefixes(self, prefixes: Prefixes) -> Self {
        Self { prefixes, ..self }
    }

    pub fn with_remarks(self, remarks: Remarks) -> Self {
        Self { remarks, ..self }
    }

    pub fn add_notes(&mut self, notes: impl IntoIterator<Item = String>) {
        self.remarks.notes.extend(notes);
    }

    /// Whether the file is a translator's sheet or a Babelon table.
    pub fn has_translations(&self) -> bool {
        matches!(self.kind(), SubmissionKind::Sheet(sheet) if sheet.has_translations())
    }

    pub fn can_only_be_added(&self) -> bool {
        matches!(self.kind(), SubmissionKind::Sheet(sheet) if sheet.can_only_be_added())
    }

    pub fn kind(&self) -> &SubmissionKind {
        &self.first_reading.kind
    }

    /// Returns [the file's statements](Reading::graph), as they were when it was first read.
    pub fn graph(&self) -> &Graph {
        &self.first_reading.graph
    }

    /// Returns the prefixes that an RDF file declares.
    pub fn prefixes(&self) -> &Prefixes {
        &self.prefixes
    }

    pub fn remarks(&self) -> &Remarks {
        &self.remarks
    }

    /// Whether older and newer versions of the readers may read the file differently.
    pub fn depends_on_readers(&self) -> bool {
        // All readers find the same cells in a sheet, but they may give them different meanings.
        matches!(self.kind(), SubmissionKind::Sheet(_))
            || self
                .rereading
                .as_ref()
                .is_some_and(|rereading| rereading.first.depends_on_generation)
    }

    /// Returns the file's content as it is read by the version of the readers that `settings`
    /// choose. The file is read again if those readers may give another result than the first
    /// reading did.
    pub fn reading_under(
        &self,
        dictionary: &mut Dictionary,
        settings: &Settings,
    ) -> Result<Arc<Reading>> {
        let readers = settings.reader_choice();
        let Some(Rereading { file, options, first, others }) = &self.rereading else {
            return Ok(Arc::clone(&self.first_reading));
        };
        let Some((_, kept)) = others.iter().find(|(other, _)| *other == readers) else {
            return Ok(Arc::clone(&self.first_reading));
        };
        if let Some(reading) = kept.get() {
            return Ok(Arc::clone(reading));
        }
        let reading = match file.read(options.with_readers(readers)) {
            // If older readers cannot parse the file, it cannot have been published with them. So
            // the result of the readers that first parsed it is used instead. Comparing that result
            // with the lock or the registry will show whether the file repeats a published release.
            Err(Error::Unreadable(_))
                if readers != ReaderChoice::NEWEST && first.has_same_text_and_cells_as(readers) =>
            {
                Arc::clone(&self.first_reading)
            }
            input => Self::of_input(dictionary, self.file, input?, options.base)?.first_reading,
        };
        Ok(Arc::clone(kept.get_or_init(|| reading)))
    }
}

/// Returns the creator or the reason of a file of changes, if all its changes give the same one.
fn unanimous(
    dictionary: &Dictionary,
    changes: &[Change],
    credit: fn(&Change) -> Option<Id>,
) -> Option<String> {
    let first = credit(changes.first()?).filter(|&id| dictionary.literal(id).is_some())?;
    let all_agree = changes.iter().all(|change| credit(change) == Some(first));
    all_agree.then(|| dictionary.text(first).to_owned())
}

/// Whether an RDF file is a change file and not a release. A release may contain ChangeSets too,
/// but unlike a change file it also describes terms.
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
    // A Konig ChangeSet keeps its added and removed statements in graphs whose names are blank
    // nodes. Those graphs are skipped, so that their subjects are not taken for terms that the file
    // describes.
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
