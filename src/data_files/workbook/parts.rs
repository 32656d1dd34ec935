//! Finds the parts of an XLSX workbook, by following its relationships.

use crate::data_files::archive::{Archive, path_from};
use crate::data_files::text::WholeText;
use crate::read::ReadError;
use crate::read::xml::{self, Element, Step};
use std::ops::Range;

/// A part's relationships to other parts, and to addresses outside the workbook.
#[derive(Default)]
pub struct Relationships {
    /// The entry of the archive that lists them.
    pub entry: Option<usize>,
    pub all: Vec<Relationship>,
}

pub struct Relationship {
    pub id: String,
    /// The last part of its type, such as `worksheet`.
    pub kind: String,
    pub target: String,
    pub target_place: Range<usize>,
    /// The entry that the target leads to.
    pub entry: Option<usize>,
}

pub struct Workbook {
    /// The name and the entry of each sheet of cells.
    pub sheets: Vec<(String, usize)>,
    pub shared_strings: Option<usize>,
}

/// Calls `visit` for each opening tag of a part.
pub fn each_element(
    part: &WholeText,
    mut visit: impl FnMut(&Element<'_>),
) -> Result<(), ReadError> {
    xml::walk_tags(&part.name, &part.text, |step, _| {
        if let Step::Open(element) = step {
            visit(&element);
        }
    })
}

impl Relationships {
    /// Reads those of the part at a path. The empty path stands for the whole workbook.
    pub fn of(archive: &mut Archive<'_>, path: &str) -> Result<Self, ReadError> {
        let name = path.rsplit('/').next().unwrap_or(path);
        let Some(entry) = archive.find(&path_from(path, &format!("_rels/{name}.rels"))) else {
            return Ok(Self::default());
        };
        let (part, mut all) = (archive.text(entry)?, Vec::new());
        each_element(&part, |element| {
            let [id, kind, target] =
                ["Id", "Type", "Target"].map(|name| element.attribute(name).unwrap_or_default());
            if let Some(target_place) = element.value_place(&part.text, "Target") {
                let kind = kind.rsplit('/').next().unwrap_or_default().to_owned();
                let entry = match kind.as_str() {
                    "hyperlink" => None,
                    _ => archive.find(&path_from(path, &target)).or_else(|| archive.find(&target)),
                };
                all.push(Relationship { id, kind, target, target_place, entry });
            }
        })?;
        Ok(Self { entry: Some(entry), all })
    }

    pub fn entries_of_kind(&self, kind: &str) -> impl Iterator<Item = usize> {
        self.all.iter().filter(move |link| link.kind == kind).filter_map(|link| link.entry)
    }
}

impl Workbook {
    pub fn of(archive: &mut Archive<'_>) -> Result<Self, ReadError> {
        let name = archive.name;
        let lacks =
            |what: &str| ReadError::new(name, format!("the workbook is damaged: it lacks {what}"));
        let stated = Relationships::of(archive, "")?.entries_of_kind("officeDocument").next();
        let entry = stated.or_else(|| archive.find("xl/workbook.xml"));
        let entry = entry.ok_or_else(|| lacks("its list of sheets"))?;
        let links = Relationships::of(archive, &archive.paths[entry].clone())?;
        let mut listed = Vec::new();
        each_element(&archive.text(entry)?, |element| {
            if element.name() == b"sheet" {
                listed
                    .push((element.attribute("name").unwrap_or_default(), element.attribute("id")));
            }
        })?;
        let mut sheets: Vec<(String, usize)> = Vec::new();
        for (name, id) in listed {
            let link = links.all.iter().find(|link| Some(&link.id) == id.as_ref());
            if link.is_none_or(|link| link.kind == "worksheet") {
                let entry = link.and_then(|link| link.entry);
                let entry = entry.filter(|&entry| sheets.iter().all(|sheet| sheet.1 != entry));
                sheets.push((
                    name.clone(),
                    entry.ok_or_else(|| lacks(&format!("the sheet {name:?}")))?,
                ));
            }
        }
        Ok(Self { sheets, shared_strings: links.entries_of_kind("sharedStrings").next() })
    }
}
