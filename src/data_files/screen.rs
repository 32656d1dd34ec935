//! A quick test that rules out most cells of a table before any term is looked up.
//!
//! The test may let through a cell that has no term, but it never rejects a cell that has one.

use fixedbitset::FixedBitSet;
use rustc_hash::FxHashSet;

/// How many bytes after the `://` of an IRI are compared with the known namespaces. This many are
/// enough to tell most hosts apart.
const SITE_BYTES: usize = 12;

/// A bit set of the first two bytes of some texts, with one bit for each possible pair of bytes. It
/// tells quickly whether another text might start with one of those texts.
struct Openings(FixedBitSet);

impl Openings {
    fn of(texts: impl Iterator<Item = impl Iterator<Item = u8>>) -> Self {
        let mut set = FixedBitSet::with_capacity(1 << u16::BITS);
        for mut bytes in texts {
            let first = usize::from(bytes.next().unwrap_or_default()) << u8::BITS;
            match bytes.next() {
                Some(second) => set.insert(first + usize::from(second)),
                // The set has one bit for each pair of first and second bytes. This text has only
                // one byte, so the bits of all pairs that start with that byte are set.
                None => set.insert_range(first..first + (1 << u8::BITS)),
            }
        }
        Self(set)
    }

    fn admit(&self, mut bytes: impl Iterator<Item = u8>) -> bool {
        let pair = [bytes.next(), bytes.next()].map(Option::unwrap_or_default);
        self.0.contains(u16::from_be_bytes(pair).into())
    }
}

pub struct Screen {
    names: Openings,
    /// The last two bytes of each known prefix, such as `wc` for `dwc:year` or `GO` for
    /// `GO_0005634`, and of each IRI scheme such as `urn`. The two bytes are stored in reverse
    /// order, because a cell is read backwards from a `:` or a `_`.
    prefixes: Openings,
    /// For each known namespace, the first `site_length` bytes after its `://`, which are roughly
    /// its host name. An IRI whose start is not in this set cannot be a known term.
    sites: FxHashSet<Box<[u8]>>,
    site_length: usize,
}

impl Screen {
    pub fn new<'a>(
        names: impl Iterator<Item = &'a str>,
        prefixes: impl Iterator<Item = &'a str>,
        namespaces: impl Iterator<Item = &'a str>,
    ) -> Self {
        let mut prefixes = Vec::from_iter(prefixes);
        let mut sites = Vec::new();
        for (scheme, rest) in namespaces.filter_map(|namespace| namespace.split_once(':')) {
            match rest.strip_prefix("//") {
                Some(site) => sites.push(site.as_bytes()),
                None => prefixes.push(scheme),
            }
        }
        let site_length = sites.iter().map(|site| site.len()).fold(SITE_BYTES, usize::min);
        Self {
            names: Openings::of(names.map(str::bytes)),
            prefixes: Openings::of(prefixes.iter().map(|prefix| backwards(prefix.as_bytes()))),
            sites: sites.iter().map(|site| site[..site_length].into()).collect(),
            site_length,
        }
    }

    #[inline]
    pub fn may_start_with_a_name(&self, cell: &str) -> bool {
        self.names.admit(cell.bytes())
    }

    /// Whether a cell may contain a known IRI, a CURIE or an id such as `GO_0005634` anywhere in
    /// it.
    #[inline]
    pub fn may_have_an_identifier(&self, cell: &str) -> bool {
        let bytes = cell.as_bytes();
        memchr::memchr2_iter(b':', b'_', bytes).any(|at| match bytes[at..].strip_prefix(b"://") {
            Some(rest) => {
                rest.get(..self.site_length).is_some_and(|site| self.sites.contains(site))
            }
            None => self.prefixes.admit(backwards(&bytes[..at])),
        })
    }
}

fn backwards(text: &[u8]) -> impl Iterator<Item = u8> {
    text.iter().rev().map(u8::to_ascii_lowercase)
}

#[cfg(test)]
mod tests {
    use super::Screen;

    #[test]
    fn only_cells_without_a_term_are_stopped() {
        let screen = Screen::new(
            ["x", "eventDate"].into_iter(),
            ["v", "pato"].into_iter(),
            ["http://example.org/v/", "urn:birds:"].into_iter(),
        );
        for cell in ["v:a", "see [v:a]", "PATO_1", "a=https://example.org/v/a", "urn:birds:a"] {
            assert!(screen.may_have_an_identifier(cell), "{cell}");
        }
        for cell in ["", ":", "10:30", "Note: plot_7", "https://example.com/v/a", "http://e"] {
            assert!(!screen.may_have_an_identifier(cell), "{cell}");
        }
        let admitted =
            ["x", "x|y", "eventDate", "e", "Denmark"].map(|c| screen.may_start_with_a_name(c));
        assert_eq!(admitted, [true, true, true, false, false]);
    }
}
