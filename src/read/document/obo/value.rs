//! Reads the parts of a line's value: ids, quoted and plain texts, xrefs and qualifiers.

use std::borrow::Cow;

/// The result of reading a part. The error says what is wrong with the value.
pub type Part<T> = Result<T, String>;

const INNER_QUOTE: &str =
    "a quotation mark inside the text ends it too early; write that one as \\\"";

/// A key and its value from the braces at the end of a line, as in `{source="x"}`.
pub struct Qualifier<'a> {
    pub key: Cow<'a, str>,
    pub value: Cow<'a, str>,
    is_quoted: bool,
}

/// A cross-reference, such as `PMID:1 "A paper"`.
pub struct Xref<'a> {
    pub id: Cow<'a, str>,
    pub description: Option<Cow<'a, str>>,
    /// Whether it has qualifiers of its own. Only an xref in a list can.
    pub has_qualifiers: bool,
}

/// The part of a line's value that is still to be read.
#[derive(Clone, Copy)]
pub struct Value<'a> {
    rest: &'a str,
}

impl<'a> Value<'a> {
    pub fn new(text: &'a str) -> Self {
        Self { rest: text }
    }

    pub fn is_at(&self, mark: char) -> bool {
        self.rest.starts_with(mark)
    }

    /// Whether an id or a quoted text comes next, and not a list, qualifiers, a comment or the end.
    pub fn has_word(&self) -> bool {
        !self.rest.is_empty() && !self.rest.starts_with(['[', '{', '!'])
    }

    /// Takes the first `length` bytes, and the white space after them.
    fn take(&mut self, length: usize) -> &'a str {
        let (taken, rest) = self.rest.split_at(length);
        self.rest = rest.trim_start();
        taken
    }

    fn skip(&mut self, mark: char) -> bool {
        let is_there = self.is_at(mark);
        if is_there {
            self.take(mark.len_utf8());
        }
        is_there
    }

    /// Takes the text before the first byte that no backslash escapes and that `is_end` accepts.
    /// `is_end` is given the byte and its position, and must accept only ASCII.
    fn take_until(&mut self, mut is_end: impl FnMut(u8, usize) -> bool) -> Cow<'a, str> {
        let bytes = self.rest.as_bytes();
        let mut length = 0;
        while let Some(&byte) = bytes.get(length) {
            if byte == b'\\' {
                length += 2;
            } else if is_end(byte, length) {
                break;
            } else {
                length += 1;
            }
        }
        unescaped(self.take(length.min(bytes.len())).trim_end())
    }

    /// Reads an id, or another word with no space in it.
    pub fn id(&mut self) -> Part<Cow<'a, str>> {
        if !self.has_word() {
            return Err("an id is missing".to_owned());
        }
        // An address may have `!` in it. Anywhere else that starts a comment.
        let is_address = self.rest.starts_with("http://") || self.rest.starts_with("https://");
        let id = self.take_until(|byte, _| {
            byte.is_ascii_whitespace() || byte == b'{' || byte == b'!' && !is_address
        });
        Ok(id)
    }

    /// Reads a synonym's scope or type, which the list of xrefs may follow without a space.
    pub fn word_before_list(&mut self) -> Part<Option<Cow<'a, str>>> {
        if !self.has_word() {
            return Ok(None);
        }
        let word = self.take_until(|byte, _| byte.is_ascii_whitespace() || b"[{!".contains(&byte));
        if word.contains('"') {
            return Err(INNER_QUOTE.to_owned());
        }
        Ok(Some(word))
    }

    pub fn boolean(&mut self) -> Part<bool> {
        self.id()?.parse().map_err(|_| "it must be true or false".to_owned())
    }

    pub fn quoted(&mut self) -> Part<Cow<'a, str>> {
        let inside = self.rest.strip_prefix('"').ok_or("its text must be in quotation marks")?;
        let is_escaped = |at: usize| {
            let backslashes = inside[..at].bytes().rev().take_while(|&byte| byte == b'\\');
            backslashes.count() % 2 == 1
        };
        let end = memchr::memchr_iter(b'"', inside.as_bytes())
            .find(|&at| !is_escaped(at))
            .ok_or("a quoted text is not closed on this line, or ends in a backslash")?;
        let after = &inside[end + 1..];
        let runs_on = after.starts_with(|c: char| !c.is_whitespace() && !"[]{},!".contains(c));
        if runs_on && after.contains('"') {
            return Err(INNER_QUOTE.to_owned());
        }
        self.take(end + 2);
        Ok(unescaped(&inside[..end]))
    }

    /// Reads a text that is not quoted, up to its qualifiers or its comment. People seldom escape
    /// `{` and `!`, so those are part of the text unless they plainly start one of the two.
    pub fn plain_text(&mut self) -> Cow<'a, str> {
        let text = self.rest;
        let mut braces = Braces::default();
        self.take_until(|byte, at| match byte {
            b'!' => starts_comment(text, at),
            b'{' => braces.qualifiers(&text[at..]).is_some_and(|(qualifiers, after)| {
                after.is_at_end() && qualifiers.iter().all(|qualifier| qualifier.is_quoted)
            }),
            _ => false,
        })
    }

    /// Reads the value of an `xref:` line. Its id may have spaces in it.
    pub fn xref(&mut self) -> Part<Xref<'a>> {
        let text = self.rest;
        let mut braces = Braces::default();
        let id = self.take_until(|byte, at| match byte {
            b'"' => true,
            b'!' => starts_comment(text, at),
            b'{' => braces.qualifiers(&text[at..]).is_some_and(|(_, after)| after.is_at_end()),
            _ => false,
        });
        let description = self.is_at('"').then(|| self.quoted()).transpose()?;
        Ok(Xref { id, description, has_qualifiers: false })
    }

    /// Reads a list of xrefs in square brackets, if one comes next.
    pub fn xref_list(&mut self) -> Part<Vec<Xref<'a>>> {
        let mut xrefs = Vec::new();
        if !self.skip('[') {
            return Ok(xrefs);
        }
        let mut braces = Braces::default();
        while !self.skip(']') {
            let text = self.rest;
            let id = self.take_until(|byte, at| match byte {
                b',' | b']' | b'"' => true,
                b'{' => braces.qualifiers(&text[at..]).is_some(),
                _ => false,
            });
            let description = self.is_at('"').then(|| self.quoted()).transpose()?;
            let has_qualifiers = !self.qualifier_block()?.is_empty();
            if !self.skip(',') && !self.is_at(']') {
                return Err(if self.rest.is_empty() {
                    "its list of xrefs is not closed with `]`".to_owned()
                } else {
                    self.unexpected()
                });
            }
            if !id.is_empty() {
                xrefs.push(Xref { id, description, has_qualifiers });
            }
        }
        Ok(xrefs)
    }

    /// Reads the qualifiers at the end of the line. Fails if anything but a comment follows them.
    pub fn qualifiers(&mut self) -> Part<Vec<Qualifier<'a>>> {
        let qualifiers = self.qualifier_block()?;
        if !self.is_at_end() {
            return Err(self.unexpected());
        }
        Ok(qualifiers)
    }

    fn qualifier_block(&mut self) -> Part<Vec<Qualifier<'a>>> {
        const FORM: &str = "qualifiers must be written as {key=\"value\", key=\"value\"}";
        let mut qualifiers = Vec::new();
        if !self.skip('{') {
            return Ok(qualifiers);
        }
        while !self.skip('}') {
            let key = self.take_until(|byte, _| b"=,{}\" \t".contains(&byte));
            if key.is_empty() || !self.skip('=') {
                return Err(FORM.to_owned());
            }
            let is_quoted = self.is_at('"');
            let value = if is_quoted {
                self.quoted()?
            } else {
                self.take_until(|byte, _| b",{}".contains(&byte))
            };
            qualifiers.push(Qualifier { key, value, is_quoted });
            self.skip(',');
        }
        Ok(qualifiers)
    }

    fn is_at_end(&self) -> bool {
        self.rest.is_empty() || self.is_at('!')
    }

    fn unexpected(&self) -> String {
        let before_list = self.rest.split(['[', '{']).next().unwrap_or_default();
        if before_list.matches('"').count() % 2 == 1 {
            return INNER_QUOTE.to_owned();
        }
        format!("`{}` cannot come here", self.rest.chars().take(60).collect::<String>())
    }
}

/// Tries whether the braces in one text start qualifiers. Each trial may read to the end of the
/// line, so only the first few braces are tried, and the others count as text.
#[derive(Default)]
struct Braces {
    failures: usize,
}

impl Braces {
    const MOST_FAILURES: usize = 100;

    /// Returns the qualifiers with which `text` starts, and what follows them.
    fn qualifiers<'a>(&mut self, text: &'a str) -> Option<(Vec<Qualifier<'a>>, Value<'a>)> {
        if self.failures == Self::MOST_FAILURES {
            return None;
        }
        let mut value = Value::new(text);
        match value.qualifier_block() {
            Ok(qualifiers) if !qualifiers.is_empty() => Some((qualifiers, value)),
            _ => {
                self.failures += 1;
                None
            }
        }
    }
}

fn starts_comment(text: &str, at: usize) -> bool {
    at == 0 || text[..at].ends_with(char::is_whitespace)
}

/// Resolves the backslash escapes in a text.
pub fn unescaped(text: &str) -> Cow<'_, str> {
    if !text.contains('\\') {
        return text.into();
    }
    let mut plain = String::with_capacity(text.len());
    let mut characters = text.chars();
    while let Some(c) = characters.next() {
        let escaped = if c == '\\' { characters.next() } else { None };
        plain.push(match escaped {
            None => c,
            Some('n') => '\n',
            Some('t') => '\t',
            Some('W') => ' ',
            Some(escaped) => escaped,
        });
    }
    plain.into()
}
