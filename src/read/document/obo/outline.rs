//! Divides an OBO file into its header and its stanzas, and those into lines of a tag and a value.

use super::value::Value;
use rustc_hash::FxHashMap;
use std::borrow::Cow;

/// What is wrong with a line, and the byte offset of that line in the file.
pub struct LineError {
    pub offset: usize,
    pub cause: String,
}

/// One line of the header or of a stanza, such as `is_a: PATO:0000001 ! quality`.
#[derive(Clone, Copy)]
pub struct Clause<'a> {
    /// The byte offset of the line in the file.
    pub offset: usize,
    pub tag: &'a str,
    /// Everything after the tag's colon, with any qualifiers and comment.
    pub value: &'a str,
}

impl Clause<'_> {
    pub fn error(&self, cause: impl ToString) -> LineError {
        LineError { offset: self.offset, cause: cause.to_string() }
    }

    /// Makes the error for a value that does not have the form which its tag requires.
    pub fn bad_value(&self, cause: impl AsRef<str>) -> LineError {
        self.error(format!("`{}:` cannot have this value: {}", self.tag, cause.as_ref()))
    }
}

/// The lines of the header, or those under one heading such as `[Term]`.
#[derive(Clone, Copy)]
pub struct Section<'a> {
    offset: usize,
    text: &'a str,
}

impl<'a> Section<'a> {
    /// Returns each line that is neither empty nor a comment, trimmed, with its offset in the file.
    fn lines(self) -> impl Iterator<Item = (usize, &'a str)> {
        let mut next_offset = self.offset;
        let lines = self.text.split('\n').map(move |line| {
            let offset = next_offset;
            next_offset += line.len() + 1;
            (offset, line.trim())
        });
        lines.filter(|(_, line)| !line.is_empty() && !line.starts_with('!'))
    }

    /// Returns the lines as tags and values. A tag with no value says nothing, and is left out.
    pub fn clauses(self) -> impl Iterator<Item = Result<Clause<'a>, LineError>> {
        let clauses = self.lines().map(|(offset, line)| match line.split_once(':') {
            Some((tag, value)) if !tag.is_empty() => {
                Ok(Clause { offset, tag: tag.trim_end(), value: value.trim_start() })
            }
            _ => {
                let start: String = line.chars().take(60).collect();
                let cause = format!(
                    "`{start}` has no tag; write each line as `tag: value`, and a line break in a text as \\n"
                );
                Err(LineError { offset, cause })
            }
        });
        clauses.filter(|clause| !clause.as_ref().is_ok_and(|clause| clause.value.is_empty()))
    }

    /// Finds the one `id:` line of a stanza whose heading is at the offset `heading`.
    fn id(self, heading: usize) -> Result<(Clause<'a>, Cow<'a, str>), LineError> {
        let first = self.clauses().flatten().find(|clause| clause.tag == "id");
        let clause = first.ok_or_else(|| LineError {
            offset: heading,
            cause: "this stanza has no `id:`".to_owned(),
        })?;
        let mut value = Value::new(clause.value);
        let id = value.id().map_err(|cause| clause.bad_value(cause))?;
        value.qualifiers().map_err(|cause| clause.bad_value(cause))?;
        Ok((clause, id))
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum StanzaKind {
    Term,
    /// A relation, which the file calls a `[Typedef]`.
    Typedef,
    Instance,
}

impl StanzaKind {
    fn of_heading(line: &str) -> Option<Self> {
        match line.split('!').next().unwrap_or(line).trim_end() {
            "[Term]" => Some(Self::Term),
            "[Typedef]" => Some(Self::Typedef),
            "[Instance]" => Some(Self::Instance),
            _ => None,
        }
    }
}

/// Everything that a file says under one id.
pub struct Stanza<'a> {
    pub kind: StanzaKind,
    pub id: Cow<'a, str>,
    pub id_line: Clause<'a>,
    section: Section<'a>,
    /// The `id:` line and the lines of each later stanza that has the same kind and id. Section
    /// 4.1.1 of the specification makes one stanza of them all.
    pub repeats: Vec<(Clause<'a>, Section<'a>)>,
}

impl<'a> Stanza<'a> {
    /// Returns the stanza's lines, apart from its id.
    pub fn clauses(&self) -> impl Iterator<Item = Result<Clause<'a>, LineError>> {
        let sections =
            [(self.id_line, self.section)].into_iter().chain(self.repeats.iter().copied());
        sections.flat_map(|(id_line, section)| {
            section.clauses().filter(move |clause| {
                !clause.as_ref().is_ok_and(|clause| clause.offset == id_line.offset)
            })
        })
    }
}

/// Where the header and each stanza lie in a file. No line has been read yet but the stanzas' ids.
pub struct Outline<'a> {
    pub header: Section<'a>,
    pub stanzas: Vec<Stanza<'a>>,
}

impl<'a> Outline<'a> {
    pub fn of(text: &'a str) -> Result<Self, LineError> {
        let lines = Section { offset: 0, text }.lines();
        let mut headings = lines.filter(|(_, line)| line.starts_with('[')).peekable();
        let start_of = |next: Option<&(usize, &str)>| next.map_or(text.len(), |&(start, _)| start);
        let header = Section { offset: 0, text: &text[..start_of(headings.peek())] };

        let mut stanzas: Vec<Stanza<'a>> = Vec::new();
        let mut positions = FxHashMap::default();
        while let Some((heading, line)) = headings.next() {
            let kind = StanzaKind::of_heading(line).ok_or_else(|| {
                let start: String = line.chars().take(60).collect();
                let cause = format!("`{start}` is not [Term], [Typedef] or [Instance]");
                LineError { offset: heading, cause }
            })?;
            let end = start_of(headings.peek());
            let offset = text[heading..end].find('\n').map_or(end, |length| heading + length);
            let section = Section { offset, text: &text[offset..end] };
            let (id_line, id) = section.id(heading)?;
            let position = *positions.entry((kind, id.clone())).or_insert(stanzas.len());
            match stanzas.get_mut(position) {
                Some(earlier) => earlier.repeats.push((id_line, section)),
                None => stanzas.push(Stanza { kind, id, id_line, section, repeats: Vec::new() }),
            }
        }
        Ok(Self { header, stanzas })
    }
}
