//! The structure of an XLSX workbook, which is a ZIP archive of XML files that are called its
//! *parts*. This module finds the parts, and reads the addresses of cells.

use super::ReadError;
use super::archive::{Archive, path_from};
use super::xml::{Element, each_element};
use std::ops::Range;

/// The links from one XML file inside an XLSX workbook to other files in it, and to addresses
/// outside it. XLSX calls such links *relationships*, and lists them in a `.rels` file.
#[derive(Default)]
pub struct Relationships {
    /// The index in the ZIP archive of the `.rels` file that lists these links, if there is one.
    pub entry: Option<usize>,
    pub all: Vec<Relationship>,
}

pub struct Relationship {
    pub id: String,
    /// What the link points to, such as `worksheet`. It is the last segment of the link's `Type`
    /// URI.
    pub kind: String,
    pub target: String,
    pub target_place: Range<usize>,
    /// The index in the ZIP archive of the file that `target` names, if the archive has it.
    pub entry: Option<usize>,
}

/// Where an XLSX workbook keeps its sheets and its table of shared strings, as indexes of entries
/// in its ZIP archive.
pub struct Package {
    pub sheets: Vec<SheetPart>,
    pub shared_strings: Option<usize>,
    /// Whether the program that wrote the workbook left its formulas to be calculated on opening.
    pub awaits_calculation: bool,
}

pub struct SheetPart {
    pub name: String,
    /// The index in the ZIP archive of the sheet's XML file, or `None` if the workbook is damaged.
    pub entry: Option<usize>,
    /// Whether it is an ordinary sheet of cells, and not a chart, a dialog or a macro.
    pub is_worksheet: bool,
}

/// The place of a cell in its sheet. Rows and columns are counted from 1.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
pub struct CellAddress {
    pub row: usize,
    pub column: usize,
}

impl Relationships {
    /// Reads the links from the file at `path` inside an XLSX workbook, which its `.rels` file
    /// lists. The empty path gives the links of the archive as a whole.
    pub fn of(archive: &mut Archive<'_>, path: &str) -> Result<Self, ReadError> {
        let name = path.rsplit('/').next().unwrap_or(path);
        let Some(entry) = archive.find(&path_from(path, &format!("_rels/{name}.rels"))) else {
            return Ok(Self::default());
        };
        let xml = archive.text(entry)?;
        let mut all = Vec::new();
        each_element(&archive.name_of(entry), &xml, |element| {
            let [id, kind, target] =
                ["Id", "Type", "Target"].map(|name| element.attribute(name).unwrap_or_default());
            if let Some(target_place) = element.value_place(&xml, "Target") {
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

impl Package {
    pub fn of(archive: &mut Archive<'_>) -> Result<Self, ReadError> {
        let stated = Relationships::of(archive, "")?.entries_of_kind("officeDocument").next();
        let Some(entry) = stated.or_else(|| archive.find("xl/workbook.xml")) else {
            let cause = "the workbook is damaged: it lacks its list of sheets";
            return Err(ReadError::new(archive.name, cause));
        };
        let links = Relationships::of(archive, &archive.paths[entry].clone())?;
        let mut package = Self {
            sheets: Vec::new(),
            shared_strings: links.entries_of_kind("sharedStrings").next(),
            awaits_calculation: false,
        };
        let xml = archive.text(entry)?;
        each_element(&archive.name_of(entry), &xml, |element| match element.name() {
            b"sheet" => {
                let id = element.attribute("id");
                let link = links.all.iter().find(|link| Some(&link.id) == id.as_ref());
                package.sheets.push(SheetPart {
                    name: element.attribute("name").unwrap_or_default(),
                    entry: link.and_then(|link| link.entry),
                    is_worksheet: link.is_none_or(|link| link.kind == "worksheet"),
                });
            }
            b"calcPr" => package.awaits_calculation = element.has("fullCalcOnLoad", &["1", "true"]),
            _ => {}
        })?;
        Ok(package)
    }
}

impl CellAddress {
    /// Parses a cell's address, such as `B7`.
    pub fn parse(reference: &str) -> Option<Self> {
        let (letters, digits) = reference.split_at(reference.find(|c: char| c.is_ascii_digit())?);
        let column = letters.chars().try_fold(0_usize, |column, letter| {
            column.checked_mul(26)?.checked_add(letter.to_digit(36)?.checked_sub(9)? as usize)
        });
        Some(Self { row: digits.parse().ok()?, column: column? })
    }

    /// Returns the first and the last cell of an area such as `B7:D9`, or of a single cell.
    pub fn corners(area: &str) -> Option<[Self; 2]> {
        let (first, last) = area.split_once(':').unwrap_or((area, area));
        Some([Self::parse(first)?, Self::parse(last)?])
    }

    /// Moves this address to just before the first cell of a `<row>`. A row that states no number
    /// comes directly after the previous row.
    pub fn enter_row(&mut self, row: &Element<'_>) {
        *self = Self { row: row.number("r").unwrap_or(self.row.saturating_add(1)), column: 0 };
    }

    /// Moves this address to the cell of a `<c>` element. A cell that states no address comes
    /// directly after the previous cell.
    pub fn enter_cell(&mut self, cell: &Element<'_>) {
        let stated = cell.attribute("r").and_then(|reference| Self::parse(&reference));
        *self = stated.unwrap_or(Self { column: self.column.saturating_add(1), ..*self });
    }
}
