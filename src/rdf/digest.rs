//! The hash function from which minted IRIs and canonical blank-node labels are derived. It must
//! never change, because those are permanent.

use base64::Engine;
use base64::engine::general_purpose::URL_SAFE_NO_PAD;
use sha2::{Digest as _, Sha256};
use std::io::{self, BufRead, BufReader, Read};

/// The first 128 bits of a SHA-256 hash.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord, Default)]
pub struct Digest([u8; 16]);

impl Digest {
    pub fn of(text: &str) -> Self {
        Self::finish(Sha256::new_with_prefix(text))
    }

    /// Hashes a sequence. Each part is prefixed by its length, so that moving the boundary between
    /// two parts changes the digest.
    pub fn of_parts<T: AsRef<[u8]>>(parts: impl IntoIterator<Item = T>) -> Self {
        let mut hasher = Sha256::new();
        for part in parts {
            hasher.update((part.as_ref().len() as u64).to_le_bytes());
            hasher.update(part);
        }
        Self::finish(hasher)
    }

    /// Hashes all that a reader gives, without holding it in memory.
    pub fn of_reader(reader: impl Read) -> io::Result<Self> {
        let mut reader = BufReader::with_capacity(1 << 17, reader);
        let mut hasher = Sha256::new();
        loop {
            let bytes = reader.fill_buf()?;
            if bytes.is_empty() {
                return Ok(Self::finish(hasher));
            }
            hasher.update(bytes);
            let length = bytes.len();
            reader.consume(length);
        }
    }

    fn finish(hasher: Sha256) -> Self {
        let mut bytes = [0; 16];
        bytes.copy_from_slice(&hasher.finalize()[..16]);
        Self(bytes)
    }

    /// Derives a digest from this one and a number, to tell apart things that share a digest.
    pub fn nth(self, ordinal: usize) -> Self {
        Self::of_parts([self.as_ref(), &(ordinal as u64).to_le_bytes()])
    }

    /// Returns the first 64 bits of the digest.
    pub fn short(self) -> u64 {
        (u128::from_be_bytes(self.0) >> 64) as u64
    }

    /// Formats the digest as a UUID of version 8, the version that is reserved for custom formats.
    pub fn uuid(self) -> String {
        let bits = u128::from_be_bytes(self.0) & !(0xf << 76 | 0x3 << 62) | (0x8 << 76 | 0x2 << 62);
        let hex = format!("{bits:032x}");
        [&hex[..8], &hex[8..12], &hex[12..16], &hex[16..20], &hex[20..]].join("-")
    }

    /// Formats the digest in URL-safe Base64, which fits in a segment of a path.
    pub fn base64(self) -> String {
        URL_SAFE_NO_PAD.encode(self)
    }

    /// Whether text has the form that [`Self::label`] gives.
    pub fn is_label(text: &str) -> bool {
        text.len() == 25
            && text.starts_with('b')
            && text.bytes().all(|byte| byte.is_ascii_hexdigit())
    }

    /// Formats the first 96 bits of the digest as a blank-node label that every RDF syntax accepts.
    pub fn label(self) -> String {
        format!("b{:024x}", u128::from_be_bytes(self.0) >> 32)
    }
}

impl AsRef<[u8]> for Digest {
    fn as_ref(&self) -> &[u8] {
        &self.0
    }
}
