//! The prefixes of a file in SSSOM, a format for tables of mappings between terms.
//!
//! Such a file writes every term as a CURIE. Above its table it has YAML in comment lines, and must
//! declare each prefix there under the key `curie_map`.

use crate::rdf::last_segment;
use crate::sorting::SharedSort;
use crate::text::comma_separated;

#[derive(Debug, Clone)]
pub struct CurieMap {
    /// Each prefix that the file declares, with its namespace.
    declared: Vec<(String, String)>,
    /// The prefixes that must be added to the file so that successors can be written as CURIEs,
    /// each with its namespace.
    added: Vec<(String, String)>,
    /// The line that declares the file's last prefix, after which new prefixes are inserted. It is
    /// `None` unless the file declares its prefixes one to a line.
    last_entry: Option<EntryLine>,
    /// The number of lines in the file above the table's row of column headers.
    pub lines_above: usize,
    pub separator: u8,
}

#[derive(Debug, Clone)]
struct EntryLine {
    number: usize,
    /// The text before the prefix on a line that declares one: the `#` and the spaces after it.
    indent: String,
    line_end: &'static str,
}

impl CurieMap {
    /// Whether a table has the column headers that mark it as SSSOM, a format for mappings between
    /// terms.
    pub fn goes_with(has_header: impl Fn(&str) -> bool) -> bool {
        has_header("predicate_id") && (has_header("subject_id") || has_header("object_id"))
    }

    /// Reads the prefixes that a file declares above its table. Returns `None` unless the table has
    /// the column headers of SSSOM.
    pub fn parse(text: &str) -> Option<Self> {
        let is_above = |line: &&str| as_typed(line).starts_with('#') || as_typed(line).is_empty();
        let comments = Vec::from_iter(text.split_inclusive('\n').take_while(is_above));
        let header = text.lines().nth(comments.len())?;
        let separator =
            [b'\t', b';'].into_iter().find(|byte| header.as_bytes().contains(byte)).unwrap_or(b',');
        let has =
            |name: &str| header.split(char::from(separator)).any(|cell| unquoted(cell) == name);
        if !Self::goes_with(has) {
            return None;
        }
        let mut map = Self {
            declared: Vec::new(),
            added: Vec::new(),
            last_entry: None,
            lines_above: comments.len(),
            separator,
        };
        map.read_entries(&comments);
        Some(map)
    }

    /// Returns the prefixes that the comments in a text declare, whatever table follows them.
    pub fn declared_in(text: &str) -> Vec<(String, String)> {
        let comments = Vec::from_iter(text.lines().filter(|line| as_typed(line).starts_with('#')));
        let mut map = Self {
            declared: Vec::new(),
            added: Vec::new(),
            last_entry: None,
            lines_above: 0,
            separator: b'\t',
        };
        map.read_entries(&comments);
        map.declared
    }

    fn read_entries(&mut self, comments: &[&str]) {
        let mut lines = comments.iter().enumerate().map(|(at, line)| (at + 1, line));
        let key = lines.find_map(|(_, line)| {
            let rest = content(line).strip_prefix("curie_map:")?;
            Some((indent(line).len(), rest.trim()))
        });
        let Some((depth, rest)) = key else { return };
        if let Some(entries) = rest.strip_prefix('{') {
            let entries = entries.trim_end_matches('}').split(',');
            self.declared.extend(entries.filter_map(entry));
            return;
        }
        let is_remark = |line| content(line).is_empty() || content(line).starts_with('#');
        let filled = lines.filter(|(_, line)| !is_remark(line));
        for (number, line) in filled.take_while(|(_, line)| indent(line).len() > depth) {
            if let Some(entry) = entry(content(line)) {
                self.declared.push(entry);
                let line_end = if line.ends_with("\r\n") { "\r\n" } else { "\n" };
                let indent = indent(line).to_owned();
                self.last_entry = Some(EntryLine { number, indent, line_end });
            }
        }
    }

    pub fn declared(&self) -> &[(String, String)] {
        &self.declared
    }

    /// Writes an IRI as a CURIE that is valid in this file. `usual` is how Verbarium would write
    /// the IRI if the file declared no prefixes. The result differs from `usual` if the file has
    /// another prefix for the IRI's namespace, or uses the usual prefix for another namespace.
    pub fn curie(&self, iri: &str, usual: &str) -> String {
        let known = || self.declared.iter().chain(&self.added);
        let mut curies = Vec::from_iter(known().filter_map(|(prefix, namespace)| {
            let local = iri.strip_prefix(namespace.as_str())?;
            (!local.is_empty() && !local.contains(['/', '#'])).then_some((prefix, local))
        }));
        curies.shared_sort_by_key(|&(prefix, local)| {
            (usual != format!("{prefix}:{local}"), local.len())
        });
        if let Some((prefix, local)) = curies.first() {
            return format!("{prefix}:{local}");
        }
        let own = usual.split_once(':').filter(|(_, local)| usual != iri && iri.ends_with(local));
        let (wanted, local) = own.unwrap_or(("ns", last_segment(iri)));
        let mut prefix = wanted.to_owned();
        let mut attempt = 1;
        while known().any(|(taken, _)| *taken == prefix) {
            attempt += 1;
            prefix = format!("{wanted}{attempt}");
        }
        format!("{prefix}:{local}")
    }

    /// Records that the prefix of `curie` must be declared, if the file lacks it. `curie` is what
    /// [`Self::curie`] returned for `iri`, and `old` is the CURIE that it replaces.
    pub fn declare(&mut self, curie: &str, iri: &str, old: &str) {
        let Some((prefix, local)) = curie.split_once(':') else { return };
        let is_known = self.declared.iter().chain(&self.added).any(|(known, _)| known == prefix);
        // If a file declares no prefixes at all, they must be declared in another file. So the
        // prefix needs no declaration here if the replaced CURIE, `old`, has the same prefix.
        let is_declared_elsewhere =
            self.declared.is_empty() && old.split(':').next() == Some(prefix);
        if !is_known
            && !is_declared_elsewhere
            && let Some(namespace) = iri.strip_suffix(local)
        {
            self.added.push((prefix.to_owned(), namespace.to_owned()));
        }
    }

    /// Returns the YAML comment lines that declare the new prefixes, with the number of the line
    /// after which to insert them. Returns `None` if there are none, or no place for them.
    pub fn added_lines(&self) -> Option<(usize, String)> {
        let EntryLine { number, indent, line_end } = self.last_entry.as_ref()?;
        let line = |(prefix, namespace): &(String, String)| {
            // A namespace that ends in a colon is quoted. YAML would otherwise take it for a key.
            let quote = if namespace.ends_with(':') { "\"" } else { "" };
            format!("{indent}{prefix}: {quote}{namespace}{quote}{line_end}")
        };
        (!self.added.is_empty()).then(|| (*number, self.added.iter().map(line).collect()))
    }

    /// Returns a note that tells the user which new prefixes the migrated file needs, if any.
    pub fn note(&self) -> Option<String> {
        let entries = self.added.iter().map(|(prefix, namespace)| format!("{prefix}: {namespace}"));
        let entries = comma_separated(&Vec::from_iter(entries));
        (!self.added.is_empty()).then(|| match self.last_entry {
            Some(_) => format!("The successors need more prefixes, so the mended file's curie_map also has {entries}"),
            None => format!("The successors need more prefixes. Add these to the curie_map of the mended file: {entries}"),
        })
    }
}

/// Returns a line without the quotation marks and the trailing empty cells that a spreadsheet
/// program adds when it saves the file.
fn as_typed(line: &str) -> &str {
    let line = line.trim_end_matches([' ', '\t', ',', ';', '\r', '\n']);
    line.strip_prefix('"').map_or(line, |quoted| quoted.trim_end_matches('"'))
}

fn content(line: &str) -> &str {
    let line = as_typed(line);
    line.strip_prefix('#').unwrap_or(line).trim()
}

fn indent(line: &str) -> &str {
    let line = as_typed(line);
    let rest = line.strip_prefix('#').unwrap_or(line).trim_start_matches(' ');
    &line[..line.len() - rest.len()]
}

fn unquoted(text: &str) -> &str {
    text.trim().trim_matches(['"', '\''])
}

/// Reads `prefix: namespace`, which may have a comment after it.
fn entry(text: &str) -> Option<(String, String)> {
    if text.starts_with('#') {
        return None;
    }
    let (prefix, rest) = text.split_once(':')?;
    let namespace = unquoted(rest.split_whitespace().next()?);
    Some((unquoted(prefix).to_owned(), namespace.to_owned()))
}
