//! Darwin Core Archives. Their columns are named in `meta.xml`, and their values are in text files.

mod descriptor;

use super::delimited::Delimited;
use super::table::Table;
use super::text::WholeText;
use super::{DataFile, Outcome, Target, Uses};
use crate::error::{Error, Result};
use crate::hint::Hint;
use crate::read::archive::{Archive, path_from};
use crate::read::{ReadError, extension};
use descriptor::{DescribedTable, Descriptor};
use std::collections::BTreeMap;
use std::path::Path;

/// A file of the archive in which something is to be replaced.
struct ChangedFile<'a> {
    text: Delimited,
    header_lines: usize,
    table: Table<'a>,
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
    target.map_or(Ok(()), |target| target.write_edited(file, &descriptor.source, &edits))?;
    Ok(Outcome::of("Darwin Core descriptor"))
}

pub fn migrate_archive(
    file: &mut DataFile<'_>,
    uses: &mut Uses<'_>,
    target: Option<Target<'_>>,
) -> Result<Outcome> {
    let mut archive = file.archive()?;
    let (mut changed, mut described) = (BTreeMap::new(), None);
    match find_descriptor(&archive)? {
        Some(index) => {
            let descriptor = Descriptor::parse(WholeText::of_entry(&mut archive.entry(index))?)?;
            let edits = descriptor.edits(Some(&archive.paths[index]), uses);
            for (file, table) in described_files(&archive, index, &descriptor, uses)? {
                changed.extend(
                    check_values(&mut archive, file, table, uses)?.map(|found| (file, found)),
                );
            }
            if !edits.is_empty() && descriptor.tables.iter().any(|table| table.header_lines > 0) {
                let note = "The header lines of the data files stay as they are. A reader of the archive skips them, and takes the terms from meta.xml.";
                uses.notes.push(note.to_owned());
            }
            described = (!edits.is_empty()).then_some((index, descriptor.source, edits));
        }
        None => {
            let file = only_table(&archive)?;
            changed.extend(check_table(&mut archive, file, uses)?.map(|found| (file, found)));
        }
    }
    let Some(target) = target else { return Ok(Outcome::of(ARCHIVE)) };
    let indexes =
        Vec::from_iter(changed.keys().chain(described.iter().map(|found| &found.0)).copied());
    let again = &mut Uses::new(uses.recogniser);
    target.write_archive(file, &indexes, |entry, out| match changed.get_mut(&entry.index) {
        Some(file) => {
            file.text.migrate(entry, file.header_lines, &mut file.table, again, Some(out))
        }
        None => Ok(described
            .iter()
            .try_for_each(|(_, source, edits)| source.write_edited(edits, out))?),
    })?;
    Ok(Outcome::of(ARCHIVE))
}

const ARCHIVE: &str = "Darwin Core Archive";

/// Finds the `meta.xml`, which is in a folder if that folder was zipped.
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

/// An archive needs no descriptor if it has one table, whose headers are the names of terms.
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

/// Finds the entry of each file that a descriptor names.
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

/// Checks a file's values. If they cannot be read, a note says why, since the descriptor can be
/// mended all the same.
fn check_values<'a>(
    archive: &mut Archive<'_>,
    index: usize,
    described: &DescribedTable,
    uses: &mut Uses<'a>,
) -> Result<Option<ChangedFile<'a>>> {
    let (name, path) = (archive.name_of(index), archive.paths[index].clone());
    let mut text = Delimited::open(&name, &mut archive.entry(index))?;
    let survey = described.dialect.clone().map(|dialect| {
        text.declare_dialect(dialect);
        text.survey(&mut archive.entry(index), described.header_lines, uses)
    });
    let cause = match survey {
        Some(Ok(survey)) => {
            let table = Table::described(path, &described.columns, uses);
            let table = survey.find_columns_of_names(table, uses);
            return count(
                archive,
                index,
                ChangedFile { text, header_lines: described.header_lines, table },
                uses,
            );
        }
        Some(Err(Error::Unreadable(error))) => error.to_string(),
        Some(Err(other)) => return Err(other),
        None => "its separator or its quotation mark is not one ASCII character".to_owned(),
    };
    uses.notes.push(format!("The values of {path:?} were not checked: {cause}."));
    Ok(None)
}

/// Checks a file that has its own headers.
fn check_table<'a>(
    archive: &mut Archive<'_>,
    index: usize,
    uses: &mut Uses<'a>,
) -> Result<Option<ChangedFile<'a>>> {
    let mut text = Delimited::open(&archive.name_of(index), &mut archive.entry(index))?;
    let survey = text.survey(&mut archive.entry(index), 0, uses)?;
    let table = survey.finish(Some(archive.paths[index].clone()), uses);
    count(archive, index, ChangedFile { text, header_lines: 0, table }, uses)
}

/// Counts a file's terms, and returns the file if any of them is to be replaced.
fn count<'a>(
    archive: &mut Archive<'_>,
    index: usize,
    mut file: ChangedFile<'a>,
    uses: &mut Uses<'_>,
) -> Result<Option<ChangedFile<'a>>> {
    let before = uses.replaced();
    file.text.migrate(&mut archive.entry(index), file.header_lines, &mut file.table, uses, None)?;
    Ok((uses.replaced() > before).then_some(file))
}
