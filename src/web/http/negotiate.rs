//! Content negotiation with the headers `Accept` and `Accept-Language`.

use crate::sorting::SharedSort;

/// Splits a header at each separator that is not inside a quoted string.
pub fn split(header: &str, separator: char) -> impl Iterator<Item = &str> {
    let mut is_quoted = false;
    let mut is_escaped = false;
    header.split(move |c| {
        is_quoted ^= c == '"' && !is_escaped;
        is_escaped = is_quoted && c == '\\' && !is_escaped;
        c == separator && !is_quoted
    })
}

/// The parsed entries of an `Accept` or `Accept-Language` header, in the order given. Each has a
/// range of media types or languages, such as `text/*` or `de`, and a weight, which is the number
/// after `q=`.
#[derive(Debug, Default)]
pub struct Preferences(Vec<(String, f32)>);

impl Preferences {
    /// Parses a header leniently, because clients send invalid entries such as Java's `*; q=.2`.
    pub fn parse(header: &str) -> Self {
        let range = |item: &str| {
            let mut parts = split(item, ';').map(str::trim);
            let range = parts.next().filter(|range| !range.is_empty())?;
            let weight = parts.find_map(|part| {
                part.strip_prefix('q')?.trim().strip_prefix('=')?.trim().parse().ok()
            });
            let weight = weight.filter(|weight: &f32| weight.is_finite()).unwrap_or(1.0);
            Some((range.to_owned(), weight))
        };
        Self(split(header, ',').filter_map(range).collect())
    }

    /// Returns the media types or languages that the client accepts, the most wanted first.
    pub fn in_order(&self) -> impl Iterator<Item = &str> {
        let mut ranges: Vec<_> = self.0.iter().filter(|(_, weight)| *weight > 0.0).collect();
        ranges.shared_sort_by(|a, b| b.1.total_cmp(&a.1));
        ranges.into_iter().map(|(range, _)| range.as_str())
    }

    /// Returns the offer whose media type has the highest weight. Where weights are equal, a media
    /// type that the client names beats one that only a wildcard covers, and then the earlier offer
    /// wins.
    pub fn choose<T>(&self, offers: impl IntoIterator<Item = (T, &'static str)>) -> Option<T> {
        let mut best: Option<(T, (f32, u8))> = None;
        for (offer, media_type) in offers {
            let score = self.score(media_type);
            let (weight, _) = score;
            if weight > 0.0 && best.as_ref().is_none_or(|(_, best)| score > *best) {
                best = Some((offer, score));
            }
        }
        best.map(|(offer, _)| offer)
    }

    /// Whether the client accepts a media type by its name, and not only through a wildcard.
    pub fn names(&self, media_type: &str) -> bool {
        let (weight, specificity) = self.score(media_type);
        weight > 0.0 && specificity >= 2
    }

    /// Finds the most specific entry of the `Accept` header that matches a media type. Returns that
    /// entry's weight (its `q` value), and how specific it is: from 0 for `*/*` to 3 for the media
    /// type itself.
    fn score(&self, media_type: &str) -> (f32, u8) {
        let essence = media_type.split(';').next().unwrap_or(media_type);
        let specificity = |range: &str| match range {
            _ if range == essence => Some(3),
            "application/json" if essence.ends_with("+json") => Some(2),
            "application/xml" | "text/xml" if essence.ends_with("+xml") => Some(2),
            "application/xhtml+xml" if essence == "text/html" => Some(2),
            "application/x-turtle" | "text/n3" if essence == "text/turtle" => Some(2),
            "text/turtlepatch" if essence == "application/sparql-update" => Some(2),
            "*" | "*/*" => Some(0),
            _ => range.strip_suffix('*').filter(|kind| essence.starts_with(kind)).map(|_| 1),
        };
        let covering =
            self.0.iter().filter_map(|(range, weight)| Some((*weight, specificity(range)?)));
        let unstated = if self.0.is_empty() { 1.0 } else { 0.0 };
        covering.max_by_key(|&(_, specificity)| specificity).unwrap_or((unstated, 0))
    }
}

#[cfg(test)]
mod tests {
    use super::Preferences;

    #[test]
    fn weights_decide_in_any_order() {
        let choose =
            |header| Preferences::parse(header).choose([(1, "text/html"), (2, "text/turtle")]);
        assert_eq!(choose(""), Some(1));
        assert_eq!(choose("text/html;q=0.5, text/turtle"), Some(2));
        assert_eq!(choose("*/*, text/turtle"), Some(2));
        assert_eq!(choose("text/*, text/html; q=0"), Some(2));
        assert_eq!(choose("image/gif, *; q=.2"), Some(1));
        assert_eq!(choose("image/gif"), None);
        assert_eq!(
            choose(r#"text/turtle;profile="a\",text/html;q=0,b";q=0.9, */*;q=0.1"#),
            Some(2)
        );
        assert_eq!(choose(r#"text/html;profile="a,b";q=0.1, text/turtle;q=0.5"#), Some(2));
    }
}
