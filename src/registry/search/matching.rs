//! Decides whether a text matches a search. Both the search for terms and the home page's filter of
//! vocabularies use this.

use memchr::memmem::Finder;
use unicode_normalization::UnicodeNormalization;

/// Normalises a text for searching, by removing differences of case, accents and character width. A
/// combining mark that makes a different letter, as in Japanese and Hindi, is kept.
pub fn fold(text: &str) -> String {
    if text.is_ascii() {
        return text.to_ascii_lowercase();
    }
    let mut folded = String::with_capacity(text.len());
    for c in text.nfkd().flat_map(char::to_lowercase) {
        match c {
            '\u{300}'..='\u{36f}' | '\u{5b0}'..='\u{5bd}' | '\u{64b}'..='\u{655}' => {}
            'ß' => folded.push_str("ss"),
            'æ' => folded.push_str("ae"),
            'œ' => folded.push_str("oe"),
            'ø' => folded.push('o'),
            'ł' => folded.push('l'),
            'đ' => folded.push('d'),
            'ı' => folded.push('i'),
            'ς' => folded.push('σ'),
            '’' => folded.push('\''),
            _ => folded.push(c),
        }
    }
    folded
}

/// The words of a search, [folded](fold). A text matches if it contains all of them, in any order.
/// They may occur anywhere in the text, even inside a word, since not every script has spaces
/// between words.
pub struct SearchWords {
    /// The words, with one space between them.
    phrase: String,
    finders: Vec<Finder<'static>>,
}

impl SearchWords {
    pub fn of(query: &str) -> Self {
        Self::first_of(query, usize::MAX)
    }

    /// Splits a query into words, and keeps only the first `most` of them.
    pub fn first_of(query: &str, most: usize) -> Self {
        let folded = fold(query);
        let words: Vec<&str> = folded.split_whitespace().take(most).collect();
        let finders = words.iter().map(|word| Finder::new(word).into_owned()).collect();
        Self { phrase: words.join(" "), finders }
    }

    pub fn phrase(&self) -> &str {
        &self.phrase
    }

    /// Whether a text contains all the words of the search. The text must already have been
    /// normalised with [`fold`].
    pub fn occur_in(&self, folded: &str) -> bool {
        self.finders.iter().all(|word| word.find(folded.as_bytes()).is_some())
    }
}
