//! The ZIP archive in which an XLSX or ODS workbook keeps its parts.

use crate::limits::file_bytes;
use std::collections::HashMap;
use std::io::{Cursor, Read};

pub const DAMAGED: &str = "the workbook is damaged or cut short";

/// The parts of a workbook that are text, by their paths in lower case.
#[derive(Default)]
pub struct Package(HashMap<String, String>);

impl Package {
    /// Unpacks an archive. Fails if its parts together exceed the limit on a file's size.
    pub fn unpack(bytes: &[u8]) -> Result<Self, String> {
        let mut archive = zip::ZipArchive::new(Cursor::new(bytes)).map_err(|_| DAMAGED)?;
        let (mut parts, mut total) = (HashMap::new(), 0_usize);
        for index in 0..archive.len() {
            let entry = archive.by_index(index).map_err(|_| DAMAGED)?;
            let path = normalized(&String::from_utf8_lossy(entry.name_raw()));
            let room = file_bytes().value().saturating_sub(total) as u64;
            let mut part = Vec::new();
            entry.take(room.saturating_add(1)).read_to_end(&mut part).map_err(|_| DAMAGED)?;
            total += part.len();
            file_bytes().admit(total).map_err(|error| format!("unpacked, it is {error}"))?;
            parts.extend(String::from_utf8(part).ok().map(|text| (path, text)));
        }
        Ok(Self(parts))
    }

    pub fn part(&self, path: &str) -> Option<&str> {
        self.0.get(&normalized(path)).map(String::as_str)
    }
}

/// Some programs write a part's path with backslashes, or in another case than its links have.
fn normalized(path: &str) -> String {
    path.replace('\\', "/").trim_start_matches('/').to_lowercase()
}
