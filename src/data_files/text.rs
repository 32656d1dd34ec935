//! Reads text piece by piece, and writes it again in the encoding that it came in.

use super::edit::{self, Edit};
use crate::read::archive::ArchiveEntry;
use crate::read::{ReadError, decode, stated_encoding};
use encoding_rs::{Decoder, DecoderResult, Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};
use std::io::{self, Read, Write};
use std::path::PathBuf;

const CHUNK: usize = 64 << 10;

/// An encoding, with the byte order mark that the file has, if it has one.
#[derive(Debug, Clone)]
pub struct TextEncoding {
    pub encoding: &'static Encoding,
    mark: Vec<u8>,
    /// The highest character that the encoding can hold. This is needed because `encoding_rs`
    /// treats ASCII and Latin-1 as Windows-1252, which has more characters.
    last_character: char,
}

impl TextEncoding {
    /// Finds the encoding that the start of a file states, or returns UTF-8 if it states none.
    pub fn stated_by(start: &[u8]) -> Self {
        let (encoding, mark) = stated_encoding(start);
        Self { encoding, mark: start[..mark].to_vec(), last_character: char::MAX }
    }

    /// Returns the encoding called `label`, such as `ISO-8859-1`, or `None` if no encoding is
    /// called that. If the start of the file has already stated an encoding, as a byte order mark
    /// does, a valid `label` is ignored and `self` is returned.
    pub fn labelled(&self, label: &str) -> Option<Self> {
        let label = label.trim().to_ascii_lowercase().replace('_', "-");
        let encoding = Encoding::for_label_no_replacement(label.as_bytes())?;
        if self.encoding != UTF_8 || !self.mark.is_empty() {
            return Some(self.clone());
        }
        let last_character = if label.contains("ascii") {
            '\u{7f}'
        } else if encoding == WINDOWS_1252 && !label.contains("1252") {
            '\u{ff}'
        } else {
            char::MAX
        };
        Some(Self { encoding, mark: Vec::new(), last_character })
    }

    /// Finds the encoding in which [`decode`] reads a whole file.
    fn of(bytes: &[u8]) -> Self {
        let stated = Self::stated_by(bytes);
        match stated.fallback() {
            Some(fallback) if str::from_utf8(bytes).is_err() => fallback,
            _ => stated,
        }
    }

    /// Returns Windows-1252 as the encoding to try if a text that was assumed to be UTF-8 is not.
    /// Windows-1252 maps each byte to a different character, so the bytes survive being read and
    /// written back, whatever their real encoding.
    pub fn fallback(&self) -> Option<Self> {
        (self.encoding == UTF_8).then(|| Self { encoding: WINDOWS_1252, ..self.clone() })
    }

    pub fn can_hold(&self, text: &str) -> bool {
        text.is_ascii()
            || text.chars().all(|c| c <= self.last_character) && !self.encoding.encode(text).2
    }

    fn append(&self, text: &str, bytes: &mut Vec<u8>) {
        if self.encoding == UTF_8 {
            bytes.extend_from_slice(text.as_bytes());
        } else if self.encoding == UTF_16LE {
            // `encoding_rs` reads UTF-16, but does not write it.
            bytes.extend(text.encode_utf16().flat_map(u16::to_le_bytes));
        } else if self.encoding == UTF_16BE {
            bytes.extend(text.encode_utf16().flat_map(u16::to_be_bytes));
        } else {
            bytes.extend_from_slice(&self.encoding.encode(text).0);
        }
    }
}

/// A text that is held in memory as a whole.
pub struct WholeText {
    /// The file's name, for messages.
    pub name: PathBuf,
    pub text: String,
    pub encoding: TextEncoding,
}

impl WholeText {
    pub fn decode(name: PathBuf, bytes: Vec<u8>) -> Result<Self, ReadError> {
        let encoding = TextEncoding::of(&bytes);
        Ok(Self { text: decode(&name, bytes, &mut Vec::new())?, name, encoding })
    }

    pub fn of_entry(entry: &mut ArchiveEntry<'_, '_>) -> Result<Self, ReadError> {
        Self::decode(entry.name(), entry.bytes()?)
    }

    pub fn write_edited(&self, edits: &[Edit], out: &mut dyn Write) -> io::Result<()> {
        let mut writer = TextWriter::new(out, &self.encoding);
        writer.write(&edit::apply(&self.text, edits))?;
        writer.finish()
    }
}

pub struct TextReader<R> {
    input: R,
    decoder: Decoder,
    bytes: Vec<u8>,
}

/// What remains of the input after [`TextReader::read_into`] has decoded a piece of it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Rest {
    More,
    Nothing,
    /// The next bytes are not valid in the encoding.
    Malformed,
}

impl<R: Read> TextReader<R> {
    pub fn new(mut input: R, encoding: &TextEncoding) -> io::Result<Self> {
        input.read_exact(&mut encoding.mark.clone())?;
        let decoder = encoding.encoding.new_decoder_without_bom_handling();
        Ok(Self { input, decoder, bytes: Vec::new() })
    }

    /// Decodes the next piece of the input, and appends it to `text`. The piece has at least as
    /// many bytes as `text` has already. The text therefore grows quickly, and a caller that needs
    /// the end of a long row has to scan it only a few times.
    pub fn read_into(&mut self, text: &mut String) -> io::Result<Rest> {
        let wanted = text.len().max(CHUNK);
        self.bytes.clear();
        let is_last =
            self.input.by_ref().take(wanted as u64).read_to_end(&mut self.bytes)? < wanted;
        let room = self.decoder.max_utf8_buffer_length_without_replacement(self.bytes.len());
        text.reserve(room.unwrap_or_default());
        let (result, _) =
            self.decoder.decode_to_string_without_replacement(&self.bytes, text, is_last);
        Ok(match result {
            DecoderResult::InputEmpty if is_last => Rest::Nothing,
            DecoderResult::InputEmpty => Rest::More,
            _ => Rest::Malformed,
        })
    }
}

pub struct TextWriter<'a> {
    out: &'a mut dyn Write,
    encoding: &'a TextEncoding,
    pending: Vec<u8>,
}

impl<'a> TextWriter<'a> {
    pub fn new(out: &'a mut dyn Write, encoding: &'a TextEncoding) -> Self {
        Self { out, encoding, pending: encoding.mark.clone() }
    }

    pub fn write(&mut self, text: &str) -> io::Result<()> {
        self.encoding.append(text, &mut self.pending);
        if self.pending.len() >= CHUNK {
            self.out.write_all(&self.pending)?;
            self.pending.clear();
        }
        Ok(())
    }

    pub fn finish(self) -> io::Result<()> {
        self.out.write_all(&self.pending)
    }
}
