//! Migrates Darwin Core Archives. Such an archive is a ZIP file of delimited text files, with a
//! *descriptor*, `meta.xml`, that says which term each column holds.

mod descriptor;

use super::delimited::Delimited;
use super::edit::Edit;
use super::table::TableReading;
use super::text::WholeText;
use super::verification::{FileComparison, Verdict};
use super::{DataFile, Outcome, Target, Uses};
use crate::error::{Error, Result};
use crate::hint::Hint;
use crate::read::archive::{Archive, ArchiveEntry, path_from};
use crate::read::{ReadError, extension};
use crate::text::some_of;
use descriptor::{DescribedTable, Descriptor};
use std::collections::BTreeMap;
use std::io::Write;
use std::path::Path;

const ARCHIVE: &str = "Darwin Core Archive";
const DESCRIPTOR: &str = "Darwin Core descriptor";

/// The files of a Darwin Core Archive that have terms to replace: its `meta.xml` and its data
/// files.
#[derive(Default)]
struct ArchiveChanges<'a> {
    descriptor: Option<ChangedDescriptor>,
    /// The data files that change, by the index of their entry in the archive.
    files: BTreeMap<usize, ChangedFile<'a>>,
}

struct ChangedDescriptor {
    entry: usize,
    descriptor: Descriptor,
    edits: Vec<Edit>,
}

/// A file of the archive in which something is to be replaced.
struct ChangedFile<'a> {
    text: Delimited,
    table: TableReading<'a>,
}

/// Migrates a `meta.xml` that comes without its archive.
pub fn migrate_descriptor(
    file: &mut DataFile<'_>,
    uses: &mut Uses<'_>,
    target: Option<Target<'_>>,
) -> Result<Outcome> {
    let descriptor = Descriptor::parse(file.text()?)?;
    let edits = descriptor.edits(None, uses);
    let note = "The values in the archive's other files were not checked. To check them, give the archive as a ZIP file.";
    uses.notes.push(note.to_owned());
    let Some(mut target) = target else { return Ok(Outcome::of(DESCRIPTOR)) };
    if edits.is_empty() {
        return Ok(Outcome::verified(DESCRIPTOR, target.copy(file)?));
    }
    target.write(|out| Ok(descriptor.source.write_edited(&edits, out)?))?;
    let verdict = FileComparison::new(uses).and_then(|mut comparison| {
        descriptor.verify(&target.written().text()?, None, &mut comparison)?;
        comparison.finish()
    });
    Ok(Outcome::verified(DESCRIPTOR, verdict))
}

pub fn migrate_archive(
    file: &mut DataFile<'_>,
    uses: &mut Uses<'_>,
    target: Option<Target<'_>>,
) -> Result<Outcome> {
    let mut archive = file.archive()?;
    let mut changes = ArchiveChanges::find(&mut archive, uses)?;
    let Some(mut target) = target else { return Ok(Outcome::of(ARCHIVE)) };
    let descriptor_entry = changes.descriptor.as_ref().map(|changed| changed.entry);
    let entries = Vec::from_iter(changes.files.keys().copied().chain(descriptor_entry));
    if entries.is_empty() {
        return Ok(Outcome::verified(ARCHIVE, target.copy(file)?));
    }
    let uncounted = &mut uses.for_writing();
    let verdict = target
        .write_archive(&mut archive, &entries, |entry, out| changes.write(entry, uncounted, out))?
        .and_then(|()| changes.verify(&mut archive, &mut target.written(), uses));
    Ok(Outcome::verified(ARCHIVE, verdict))
}

impl<'a> ArchiveChanges<'a> {
    /// Records in `uses` the terms that a Darwin Core Archive uses, and finds the files that have
    /// terms to replace.
    fn find(archive: &mut Archive<'_>, uses: &mut Uses<'a>) -> Result<Self> {
        let mut changes = Self::default();
        let Some(entry) = find_descriptor(archive)? else {
            let file = only_table(archive)?;
            uses.notes.extend(note_on_other_files(archive, file));
            if let Some(changed) = check_table(archive, file, uses)? {
                changes.files.insert(file, changed);
            }
            return Ok(changes);
        };
        let descriptor = Descriptor::parse(WholeText::of_entry(&mut archive.entry(entry))?)?;
        let edits = descriptor.edits(Some(&archive.paths[entry]), uses);
        for (file, table) in described_files(archive, entry, &descriptor, uses)? {
            if let Some(changed) = check_values(archive, file, table, uses)? {
                changes.files.insert(file, changed);
            }
        }
        if edits.is_empty() {
            return Ok(changes);
        }
        if descriptor.tables.iter().any(|table| table.header_lines > 0) {
            let note = "The header lines of the data files stay as they are. A reader of the archive skips them, and takes the terms from meta.xml.";
            uses.notes.push(note.to_owned());
        }
        changes.descriptor = Some(ChangedDescriptor { entry, descriptor, edits });
        Ok(changes)
    }

    fn write(
        &mut self,
        entry: &mut ArchiveEntry<'_, '_>,
        uses: &mut Uses<'_>,
        out: &mut dyn Write,
    ) -> Result<()> {
        if let Some(file) = self.files.get_mut(&entry.index) {
            file.text.migrate(entry, &mut file.table, uses, Some(out))?;
        } else if let Some(changed) = &self.descriptor {
            changed.descriptor.source.write_edited(&changed.edits, out)?;
        }
        Ok(())
    }

    fn verify(
        &self,
        old: &mut Archive<'_>,
        written: &mut DataFile<'_>,
        uses: &Uses<'_>,
    ) -> Verdict {
        let mut new = written.archive()?;
        let mut comparison = FileComparison::new(uses)?;
        if let Some(ChangedDescriptor { entry, descriptor, .. }) = &self.descriptor {
            let mended = WholeText::of_entry(&mut new.entry(*entry))?;
            descriptor.verify(&mended, Some(&old.paths[*entry]), &mut comparison)?;
        }
        for (&entry, ChangedFile { text, .. }) in &self.files {
            let path = old.paths[entry].clone();
            text.verify(
                &mut old.entry(entry),
                &mut new.entry(entry),
                Some(&path),
                &mut comparison,
            )?;
        }
        comparison.finish()
    }
}

/// Returns the index of `meta.xml` among the archive's entries. It is usually at the top of the
/// archive, but is in a subfolder if someone has zipped the whole folder that holds the files.
fn find_descriptor(archive: &Archive<'_>) -> Result<Option<usize>> {
    let is_descriptor = |path: &str| {
        path.rsplit('/').next().is_some_and(|name| name.eq_ignore_ascii_case("meta.xml"))
    };
    let found = Vec::from_iter(archive.files().filter(|(_, path)| is_descriptor(path)));
    match (archive.find("meta.xml"), &found[..]) {
        (Some(index), _) | (None, &[(index, _)]) => Ok(Some(index)),
        (None, []) => Ok(None),
        (None, [(_, first), (_, second), ..]) => {
            let cause = format!("it holds several archives, with {first:?} and {second:?}");
            Err(ReadError::new(archive.name, cause)
                .with_hint(Hint::general("zip each on its own"))
                .into())
        }
    }
}

/// Returns the index of the archive's only table, and fails if there is not exactly one. An archive
/// with one table needs no `meta.xml`, because the table's headers name the terms.
fn only_table(archive: &Archive<'_>) -> Result<usize> {
    let is_table =
        |path: &str| matches!(&*extension(Path::new(path)), "csv" | "tsv" | "tab" | "txt");
    match Vec::from_iter(archive.files().filter(|(_, path)| is_table(path)))[..] {
        [(index, _)] => Ok(index),
        _ => {
            let cause =
                "it has no meta.xml and not just one table, so it is no Darwin Core Archive";
            let hint = Hint::general("unpack it, and check its files one by one");
            Err(ReadError::new(archive.name, cause).with_hint(hint).into())
        }
    }
}

fn note_on_other_files(archive: &Archive<'_>, table: usize) -> Option<String> {
    let others = archive.files().filter(|&(entry, _)| entry != table);
    let others = Vec::from_iter(others.map(|(_, path)| format!("{path:?}")));
    (!others.is_empty()).then(|| {
        format!(
            "The ZIP file has no meta.xml, so only its table {:?} was checked, and not {}.",
            archive.paths[table],
            some_of(others.into_iter(), 5)
        )
    })
}

/// Maps the archive index of each data file that `meta.xml` names to its description there. `index`
/// is the index of `meta.xml` itself.
fn described_files<'d>(
    archive: &Archive<'_>,
    index: usize,
    descriptor: &'d Descriptor,
    uses: &mut Uses<'_>,
) -> Result<BTreeMap<usize, &'d DescribedTable>> {
    let mut files = BTreeMap::new();
    for table in &descriptor.tables {
        for (location, offset) in &table.locations {
            if location.contains("://") {
                uses.notes.push(format!("The values of {location:?} were not checked, because that file is not in the archive."));
                continue;
            }
            let file = archive.find(&path_from(&archive.paths[index], location));
            let file = file.filter(|&file| file != index).ok_or_else(|| {
                let cause =
                    format!("it names the data file {location:?}, which the archive does not have");
                ReadError::new(&descriptor.source.name, cause)
                    .on_line_of(&descriptor.source.text, *offset)
            })?;
            files.entry(file).or_insert(table);
        }
    }
    Ok(files)
}

/// Records in `uses` the terms in a data file that `meta.xml` describes, and returns the file if
/// any is to be replaced. A file that cannot be read gets a note and causes no error, since
/// `meta.xml` can be migrated all the same.
fn check_values<'a>(
    archive: &mut Archive<'_>,
    index: usize,
    described: &DescribedTable,
    uses: &mut Uses<'a>,
) -> Result<Option<ChangedFile<'a>>> {
    let path = archive.paths[index].clone();
    let mut text = Delimited::open(&archive.name_of(index), &mut archive.entry(index))?;
    let cause = match obey(described, &mut text) {
        Ok(()) => match text.survey(&mut archive.entry(index), uses) {
            Ok(survey) => {
                let table = TableReading::described(path, &described.columns, uses);
                let table = survey.find_columns_of_names(table, uses);
                return count(archive, index, ChangedFile { text, table }, uses);
            }
            Err(Error::Unreadable(error)) => error.to_string(),
            Err(other) => return Err(other),
        },
        Err(cause) => cause,
    };
    uses.notes.push(format!("The values of {path:?} were not checked: {cause}."));
    Ok(None)
}

/// Tells `text`, the reader of one data file, the CSV dialect, the encoding and the number of
/// header lines that `meta.xml` states for that file. Fails with the reason if the dialect or the
/// encoding is not supported.
fn obey(described: &DescribedTable, text: &mut Delimited) -> std::result::Result<(), String> {
    let dialect = described.dialect.clone();
    text.declare_dialect(
        dialect.ok_or("its separator or its quotation mark is not one ASCII character")?,
    );
    if let Some(label) = &described.encoding {
        let encoding = text.encoding.labelled(label);
        text.encoding = encoding.ok_or_else(|| format!("its encoding {label:?} is not known"))?;
    }
    text.skipped_rows = described.header_lines;
    Ok(())
}

/// Records in `uses` the terms in the table of an archive that has no `meta.xml`, and whose headers
/// therefore name the columns. Returns the file if any term is to be replaced.
fn check_table<'a>(
    archive: &mut Archive<'_>,
    index: usize,
    uses: &mut Uses<'a>,
) -> Result<Option<ChangedFile<'a>>> {
    let mut text = Delimited::open(&archive.name_of(index), &mut archive.entry(index))?;
    let survey = text.survey(&mut archive.entry(index), uses)?;
    let table = survey.finish(Some(archive.paths[index].clone()), uses);
    count(archive, index, ChangedFile { text, table }, uses)
}

/// Records in `uses` the terms in the data file at `index` in the archive. Returns `file` if any of
/// those terms is to be replaced.
fn count<'a>(
    archive: &mut Archive<'_>,
    index: usize,
    mut file: ChangedFile<'a>,
    uses: &mut Uses<'_>,
) -> Result<Option<ChangedFile<'a>>> {
    let before = uses.replaced();
    file.text.migrate(&mut archive.entry(index), &mut file.table, uses, None)?;
    Ok((uses.replaced() > before).then_some(file))
}
