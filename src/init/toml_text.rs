//! Adds lines to the text of a TOML file, and leaves all that it has as it is.

use crate::text::{on_one_line, printable};

pub struct TomlText {
    text: String,
    /// The line end that the text uses, which the added lines get too.
    line_end: &'static str,
}

/// The line that starts a table, such as `[columns]`.
struct TableHeader {
    /// The keys in the brackets.
    path: Vec<String>,
    /// The byte offset of the comments just above the line, or of the line if it has none.
    start: usize,
    /// The byte offset of the next line.
    end: usize,
}

impl TomlText {
    pub fn new(text: &str) -> Self {
        let line_end = if text.contains("\r\n") { "\r\n" } else { "\n" };
        let mut text = text.to_owned();
        if !text.is_empty() && !text.ends_with('\n') {
            text += line_end;
        }
        Self { text, line_end }
    }

    pub fn into_text(self) -> String {
        self.text
    }

    /// Adds a paragraph after the top-level keys, which is before the first table.
    pub fn add_at_top_level(&mut self, paragraph: &str) {
        match self.headers().first() {
            Some(first) => self.insert_paragraph(first.start, &format!("{paragraph}\n")),
            None => self.add_at_end(paragraph),
        }
    }

    pub fn add_at_end(&mut self, paragraph: &str) {
        self.insert_paragraph(self.text.len(), paragraph);
    }

    /// Adds lines just below the header of a table. Returns false if no header starts that table.
    pub fn add_to_table(&mut self, path: &[&str], lines: &str) -> bool {
        let headers = self.headers();
        let Some(header) = headers.iter().find(|header| header.path == path) else { return false };
        self.text.insert_str(header.end, &lines.replace('\n', self.line_end));
        true
    }

    fn insert_paragraph(&mut self, offset: usize, paragraph: &str) {
        let last_line = self.text[..offset].lines().next_back().unwrap_or_default();
        let gap = if last_line.trim().is_empty() { "" } else { "\n" };
        self.text.insert_str(offset, &format!("{gap}{paragraph}").replace('\n', self.line_end));
    }

    fn headers(&self) -> Vec<TableHeader> {
        let mut headers = Vec::new();
        let mut offset = 0;
        let mut start_of_comments = None;
        for line in self.text.split_inclusive('\n') {
            let end = offset + line.len();
            // A line inside an array or a string can look like a header or a comment. The text
            // before such a line is not valid TOML.
            let is_outside_values = || self.text[..offset].parse::<toml::Table>().is_ok();
            if line.trim_start().starts_with('#') {
                if start_of_comments.is_none() && is_outside_values() {
                    start_of_comments = Some(offset);
                }
            } else {
                let start = start_of_comments.take().unwrap_or(offset);
                if line.trim_start().starts_with('[') && is_outside_values() {
                    headers.push(TableHeader { path: path_in(line), start, end });
                }
            }
            offset = end;
        }
        headers
    }
}

/// Returns the keys of a table's header.
fn path_in(header: &str) -> Vec<String> {
    let mut path = Vec::new();
    let mut table = header.parse::<toml::Table>().unwrap_or_default();
    while let Some((key, toml::Value::Table(inner))) = table.into_iter().next() {
        path.push(key);
        table = inner;
    }
    path
}

/// Writes `key = value` on one line. Any text can be the key, such as the header of a column.
pub fn assignment(key: &str, value: &toml::Value) -> String {
    let is_bare = |c: char| c.is_ascii_alphanumeric() || matches!(c, '-' | '_');
    let is_bare_key = !key.is_empty() && key.chars().all(is_bare);
    let key = if is_bare_key { key.to_owned() } else { quoted(key) };
    format!("{key} = {}", inline(value))
}

/// Writes a value on one line.
pub fn inline(value: &toml::Value) -> String {
    match value {
        toml::Value::String(text) => quoted(text),
        toml::Value::Array(items) => {
            format!("[{}]", Vec::from_iter(items.iter().map(inline)).join(", "))
        }
        toml::Value::Table(entries) => {
            let entries = entries.iter().map(|(key, value)| assignment(key, value));
            format!("{{ {} }}", Vec::from_iter(entries).join(", "))
        }
        other => other.to_string(),
    }
}

/// Writes a string in quotation marks. TOML reads all the escapes that JSON writes.
fn quoted(text: &str) -> String {
    printable(&serde_json::Value::from(text).to_string())
}

/// Writes a text as one line of comment, whatever characters it has.
pub fn comment(text: &str) -> String {
    format!("# {}\n", on_one_line(text))
}
