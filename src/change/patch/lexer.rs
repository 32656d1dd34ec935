//! Splits the text form of RDF Patch into tokens. IRIs, blank nodes and literals are written as in
//! N-Triples, but strings and numbers may also be written as in Turtle.

use super::{blank_node, iri, tagged};
use oxigraph::model::vocab::xsd;
use oxigraph::model::{Literal, NamedNodeRef, Term};

#[derive(Debug, PartialEq)]
pub enum PatchToken<'a> {
    Word(&'a str),
    Term(Term),
    Dot,
    End,
}

pub struct Lexer<'a> {
    text: &'a str,
    rest: &'a str,
    /// The byte offset at which the last token began.
    pub start: usize,
}

/// Whether a quoted text may continue on another line.
#[derive(Clone, Copy, PartialEq, Eq)]
enum LineBreaks {
    Allowed,
    Forbidden,
}

type Result<T> = std::result::Result<T, String>;

impl<'a> Lexer<'a> {
    pub fn new(text: &'a str) -> Self {
        Self { text, rest: text, start: 0 }
    }

    pub fn token(&mut self) -> Result<PatchToken<'a>> {
        loop {
            self.rest = self.rest.trim_start();
            if !self.rest.starts_with('#') {
                break;
            }
            self.take_while(|c| c != '\n' && c != '\r');
        }
        self.start = self.text.len() - self.rest.len();
        let mut chars = self.rest.chars();
        Ok(PatchToken::Term(match (chars.next(), chars.next()) {
            (None, _) => return Ok(PatchToken::End),
            (Some('<'), Some('<')) => return Err("triple terms are not supported".to_owned()),
            (Some('<'), _) => {
                let text = self.bracketed()?;
                text.strip_prefix("_:").map_or_else(|| iri(&text).map(Term::from), blank_node)?
            }
            (Some('_'), Some(':')) => {
                self.rest = &self.rest[2..];
                blank_node(self.name())?
            }
            (Some(quote @ ('"' | '\'')), _) => self.literal(quote)?,
            (Some('0'..='9' | '+' | '-'), _) | (Some('.'), Some('0'..='9')) => self.number()?,
            (Some('.'), _) => {
                self.rest = &self.rest[1..];
                return Ok(PatchToken::Dot);
            }
            (Some(first), _) if first.is_alphabetic() || first == ':' => match self.name() {
                word if word.contains(':') => {
                    return Err(format!(
                        "{word} must be a full IRI: a patch's prefixes do not apply to its rows"
                    ));
                }
                word @ ("true" | "false") => Literal::new_typed_literal(word, xsd::BOOLEAN).into(),
                word => return Ok(PatchToken::Word(word)),
            },
            (Some(other), _) => return Err(format!("{other:?} cannot start a term")),
        }))
    }

    fn take_while(&mut self, keep: impl Fn(char) -> bool) -> &'a str {
        let (taken, rest) =
            self.rest.split_at(self.rest.len() - self.rest.trim_start_matches(keep).len());
        self.rest = rest;
        taken
    }

    /// Takes the characters for which `keep` is true, but leaves any trailing dots, because a final
    /// dot ends the row and is not part of a name or a number.
    fn run_of(&mut self, keep: impl Fn(char) -> bool) -> &'a str {
        let all = self.rest;
        let run = self.take_while(keep).trim_end_matches('.');
        self.rest = &all[run.len()..];
        run
    }

    fn name(&mut self) -> &'a str {
        self.run_of(|c| {
            c.is_alphanumeric() || "_-.:".contains(c) || !c.is_ascii() && !c.is_whitespace()
        })
    }

    fn number(&mut self) -> Result<Term> {
        let text = self.run_of(|c| c.is_ascii_digit() || "+-.eE".contains(c));
        let datatype: NamedNodeRef<'_> = match text {
            _ if text.parse::<f64>().is_err() => return Err(format!("{text} is not a number")),
            _ if text.contains(['e', 'E']) => xsd::DOUBLE,
            _ if text.contains('.') => xsd::DECIMAL,
            _ => xsd::INTEGER,
        };
        Ok(Literal::new_typed_literal(text, datatype).into())
    }

    fn bracketed(&mut self) -> Result<String> {
        self.rest = self.rest.strip_prefix('<').ok_or("a datatype must be a full IRI in <>")?;
        self.until(">", LineBreaks::Forbidden)
            .map_err(|cause| cause.unwrap_or_else(|| "the IRI has no closing >".to_owned()))
    }

    fn literal(&mut self, quote: char) -> Result<Term> {
        let long = quote.to_string().repeat(3);
        let end = if self.rest.starts_with(&long) { &long[..] } else { &long[..1] };
        self.rest = &self.rest[end.len()..];
        let line_breaks = if end.len() == 3 { LineBreaks::Allowed } else { LineBreaks::Forbidden };
        let value = self.until(end, line_breaks).map_err(|cause| {
            cause.unwrap_or_else(|| "the string has no closing quote".to_owned())
        })?;
        if let Some(rest) = self.rest.strip_prefix('@') {
            self.rest = rest;
            return tagged(value, self.take_while(|c| c.is_ascii_alphanumeric() || c == '-'));
        }
        let Some(rest) = self.rest.strip_prefix("^^") else {
            return Ok(Literal::new_simple_literal(value).into());
        };
        self.rest = rest;
        Ok(Literal::new_typed_literal(value, iri(&self.bracketed()?)?).into())
    }

    /// Consumes the text up to and including `end`, and returns the part before `end` unescaped.
    /// The error is `None` if `end` never comes, and a message if an escape is invalid.
    fn until(
        &mut self,
        end: &str,
        line_breaks: LineBreaks,
    ) -> std::result::Result<String, Option<String>> {
        let mut text = String::new();
        loop {
            if let Some(rest) = self.rest.strip_prefix(end) {
                self.rest = rest;
                return Ok(text);
            }
            text.push(match self.char().ok_or(None)? {
                '\n' | '\r' if line_breaks == LineBreaks::Forbidden => return Err(None),
                '\\' => self.escape().map_err(Some)?,
                other => other,
            });
        }
    }

    fn char(&mut self) -> Option<char> {
        let mut chars = self.rest.chars();
        let next = chars.next();
        self.rest = chars.as_str();
        next
    }

    fn escape(&mut self) -> Result<char> {
        let code = match self.char() {
            Some('t') => return Ok('\t'),
            Some('b') => return Ok('\u{8}'),
            Some('n') => return Ok('\n'),
            Some('r') => return Ok('\r'),
            Some('f') => return Ok('\u{c}'),
            Some(same @ ('"' | '\'' | '\\')) => return Ok(same),
            Some('u') => self.hex(4)?,
            Some('U') => self.hex(8)?,
            other => {
                return Err(format!("\\{} is not an escape", other.unwrap_or(' ').escape_debug()));
            }
        };
        // Java writes a character above U+FFFF as two escapes, which form a UTF-16 surrogate pair.
        if let (0xd800..0xdc00, Some(rest)) = (code, self.rest.strip_prefix("\\u")) {
            self.rest = rest;
            let pair = [code as u16, self.hex(4)? as u16];
            return char::decode_utf16(pair)
                .next()
                .and_then(|c| c.ok())
                .ok_or_else(|| "the escapes are no surrogate pair".to_owned());
        }
        char::from_u32(code).ok_or_else(|| format!("U+{code:04X} is not a character"))
    }

    fn hex(&mut self, digits: usize) -> Result<u32> {
        let split = self
            .rest
            .split_at_checked(digits)
            .filter(|(hex, _)| hex.bytes().all(|b| b.is_ascii_hexdigit()));
        let (hex, rest) = split.ok_or_else(|| format!("the escape needs {digits} hex digits"))?;
        self.rest = rest;
        u32::from_str_radix(hex, 16).map_err(|error| error.to_string())
    }
}
