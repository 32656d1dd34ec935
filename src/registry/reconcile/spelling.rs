//! Finds the labels, synonyms and names of terms that are spelt like a given text, and says how
//! alike they are. A *slip* is one typing mistake: a letter that is added, left out, changed, or
//! swapped with the next.

use crate::registry::search::fold;
use crate::text::collapse_whitespace;
use rustc_hash::FxHashMap;

/// A text that is being reconciled is compared in detail with at most this many labels, synonyms
/// and names of terms. Those that share the largest proportion of pairs of adjacent letters with it
/// are chosen.
const MOST_COMPARED: usize = 200;

/// Only this many characters of a text are compared for misspellings.
const LONGEST_COMPARED: usize = 200;

/// A typing mistake is taken as an obvious one only in a word with at least this many letters. In a
/// shorter word, one mistake often gives another real word.
const SHORTEST_WORD_WITH_A_SLIP: usize = 7;

/// A text as it was written, together with the normalised forms that are used to compare it with
/// other texts.
pub struct Spelling {
    pub written: String,
    /// The text in lower case and without accents.
    pub folded: String,
    /// The text in lower case, without accents, spaces or punctuation, so that `eventDate` equals
    /// "event date".
    bare: String,
}

#[derive(Clone, Copy)]
pub struct Likeness {
    /// How closely the text that is being reconciled resembles a term's label, synonym or name,
    /// from 0 to 100.
    pub score: f64,
    pub difference: Difference,
}

/// How the text that is being reconciled differs from a term's label, synonym or name.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Difference {
    /// The two texts are equal, apart from case and accents.
    None,
    /// The two texts differ only in spaces and punctuation.
    Spacing,
    /// The text has one typing mistake, of a kind that is unlikely to give another real word. See
    /// [`is_a_plain_slip`].
    PlainSlip,
    /// The text has one typing mistake, of a kind that may have given another real word.
    OneSlip,
    More,
}

impl Spelling {
    pub fn of(text: &str) -> Self {
        let written = collapse_whitespace(text);
        let folded = fold(&written);
        let mut bare = String::new();
        let mut characters = folded.chars().peekable();
        let mut previous = ' ';
        while let Some(c) = characters.next() {
            // Punctuation is dropped unless it carries meaning. A minus sign, a decimal point or a
            // bracket inside a word is kept, as in "B-", "1.5" and "B(e)".
            let next = characters.peek().copied().unwrap_or(' ');
            let has_meaning = "-.,/".contains(c) && next.is_numeric()
                || c == '-' && next == ' '
                || c == '(' && previous.is_alphanumeric();
            previous = c;
            if has_meaning || !" _-–.,;:'\"()/".contains(c) {
                bare.push(c);
            }
        }
        Self { written, folded, bare }
    }

    pub fn has_letters(&self) -> bool {
        self.bare.contains(char::is_alphabetic)
    }

    /// Compares a text with a code, such as a notation. Returns `None` if they differ in more than
    /// case and accents.
    pub fn like_code(&self, code: &Self) -> Option<Likeness> {
        let score = if self.written == code.written { 100.0 } else { 99.0 };
        (self.folded == code.folded).then_some(Likeness { score, difference: Difference::None })
    }

    /// Scores how closely this text resembles `name`, which is a term's label, synonym or name.
    /// `overlap`, from 0 to 1, is the proportion of pairs of adjacent letters that the two share.
    /// It stays high when the same words are in another order.
    pub fn like_name(&self, name: &Self, overlap: f64) -> Likeness {
        if let Some(same) = self.like_code(name) {
            return same;
        }
        if self.bare == name.bare {
            return Likeness { score: 97.0, difference: Difference::Spacing };
        }
        let [own, other] =
            [self, name].map(|text| Vec::from_iter(text.bare.chars().take(LONGEST_COMPARED)));
        let slips = strsim::osa_distance(&String::from_iter(&own), &String::from_iter(&other))
            .max(1) as f64;
        let by_slips = 92.0 - 4.0 * slips - 100.0 * slips / own.len().max(other.len()) as f64;
        let [own_words, other_words] = [self, name].map(|text| format!(" {} ", text.folded));
        let as_part = if other_words.contains(&own_words) {
            40.0 + 30.0 * overlap
        } else if own_words.contains(&other_words) {
            30.0 + 30.0 * overlap
        } else {
            0.0
        };
        let difference = if slips > 1.0 {
            Difference::More
        } else if is_a_plain_slip(&self.folded, &name.folded) {
            Difference::PlainSlip
        } else if self.folded.len() <= LONGEST_COMPARED
            && strsim::osa_distance(&self.folded, &name.folded) == 1
        {
            Difference::OneSlip
        } else {
            Difference::More
        };
        Likeness { score: by_slips.max(70.0 * overlap).max(as_part), difference }
    }

    fn pairs(&self) -> Vec<[char; 2]> {
        let characters = self.bare.chars().take(LONGEST_COMPARED);
        let padded = Vec::from_iter([' '].into_iter().chain(characters).chain([' ']));
        let mut pairs = Vec::from_iter(padded.array_windows().copied());
        pairs.sort_unstable();
        pairs.dedup();
        pairs
    }
}

/// Whether `text` differs from `name` by one obvious typing mistake: a letter inside a long word is
/// swapped with the next, doubled or left out. Other mistakes too often make another real word. For
/// example, a changed letter turns "absorption" into "adsorption", and an added first letter turns
/// "biotic" into "abiotic".
fn is_a_plain_slip(text: &str, name: &str) -> bool {
    let [text, name] = [text, name].map(|text| Vec::from_iter(text.split(' ')));
    let mut differing = text.iter().zip(&name).filter(|(typed, meant)| typed != meant);
    let (Some((typed, meant)), None) = (differing.next(), differing.next()) else { return false };
    let [typed, meant] = [typed, meant].map(|word| Vec::from_iter(word.chars()));
    let at = typed.iter().zip(&meant).take_while(|(a, b)| a == b).count();
    if text.len() != name.len()
        || meant.len().min(typed.len()) < SHORTEST_WORD_WITH_A_SLIP
        || at < 2
        || at + 2 >= meant.len()
    {
        return false;
    }
    let rest = &typed[at..];
    let meant_rest = &meant[at..];
    let is_swapped =
        rest.starts_with(&[meant_rest[1], meant_rest[0]]) && rest[2..] == meant_rest[2..];
    let is_doubled = rest.first() == Some(&meant[at - 1]) && rest[1..] == *meant_rest;
    meant.iter().all(|c| c.is_alphabetic())
        && (is_swapped || is_doubled || *rest == meant_rest[1..])
}

/// An index from each pair of adjacent letters to the labels, synonyms and names of terms that
/// contain that pair.
#[derive(Default)]
pub struct PairIndex {
    holders: FxHashMap<[char; 2], Vec<u32>>,
    /// The number of different pairs of adjacent letters in each indexed text, in the order in
    /// which the texts were added.
    sizes: Vec<u16>,
}

impl PairIndex {
    pub fn add(&mut self, name: &Spelling) {
        let pairs = name.pairs();
        let position = self.sizes.len() as u32;
        for pair in &pairs {
            self.holders.entry(*pair).or_default().push(position);
        }
        self.sizes.push(pairs.len() as u16);
    }

    /// Finds the indexed labels, synonyms and names that are spelt most like `text`. Returns the
    /// position of each in this index, with the proportion of pairs of adjacent letters that it
    /// shares with `text`.
    pub fn nearest(&self, text: &Spelling) -> Vec<(usize, f64)> {
        let pairs = text.pairs();
        let mut shared = vec![0_u16; self.sizes.len()];
        for &name in pairs.iter().filter_map(|pair| self.holders.get(pair)).flatten() {
            shared[name as usize] += 1;
        }
        let overlap = |name: usize| {
            2.0 * f64::from(shared[name]) / (f64::from(self.sizes[name]) + pairs.len() as f64)
        };
        let mut found = Vec::from_iter(
            (0..shared.len()).map(|name| (name, overlap(name))).filter(|found| found.1 >= 0.2),
        );
        if found.len() > MOST_COMPARED {
            found.select_nth_unstable_by(MOST_COMPARED, |a, b| {
                b.1.total_cmp(&a.1).then(a.0.cmp(&b.0))
            });
            found.truncate(MOST_COMPARED);
        }
        found
    }
}
