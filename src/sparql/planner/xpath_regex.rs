//! Translates XPath's regular expressions, which SPARQL uses, into those of the `regex` crate.

use regex_syntax::{Error, ParserBuilder};

/// Translates a regular expression. Fails with a message if the expression or its flags are
/// invalid, or if they need a feature that the `regex` crate lacks.
pub fn pattern(xpath: &str, flags: &str) -> Result<String, String> {
    let refusal = |cause: &str| format!("the regular expression {xpath:?} cannot be run: {cause}");
    if let Some(flag) = flags.chars().find(|&flag| !"smixq".contains(flag)) {
        return Err(refusal(&format!("{flag:?} is no flag; those are s, m, i, x and q")));
    }
    if flags.contains('q') {
        return Ok(xpath.to_owned());
    }
    let translated = translate(xpath, flags);
    let mut parser = ParserBuilder::new().ignore_whitespace(flags.contains('x')).build();
    match parser.parse(&translated) {
        Ok(_) => Ok(translated),
        Err(Error::Parse(error)) => Err(refusal(&error.kind().to_string())),
        Err(Error::Translate(error)) => Err(refusal(&error.kind().to_string())),
        Err(other) => Err(refusal(&other.to_string())),
    }
}

fn translate(xpath: &str, flags: &str) -> String {
    let mut translated = String::new();
    let mut class_depth = 0_usize;
    let mut characters = xpath.chars();
    while let Some(character) = characters.next() {
        let is_in_class = class_depth > 0;
        // XPath has no `&&[…]` for the intersection of character classes, but queries that were
        // written for Java use it. So it is passed on unchanged.
        if is_in_class && character == '&' && characters.as_str().starts_with("&[") {
            translated.push('&');
            translated.extend(characters.next());
            continue;
        }
        // XPath takes these characters literally, but the `regex` crate could read them as an
        // operator, as space to ignore, or as the start of a comment. So they are escaped.
        let is_plain = is_in_class && matches!(character, '&' | '~' | ' ')
            || character == '#' && flags.contains('x');
        if is_plain {
            translated.push('\\');
        }
        translated.push(character);
        match character {
            '\\' => translated.extend(characters.next()),
            '[' => class_depth += 1,
            ']' => class_depth = class_depth.saturating_sub(1),
            // XPath subtracts one character class from another with one hyphen, as in
            // `[a-z-[aeiou]]`. The `regex` crate needs two hyphens.
            '-' if is_in_class
                && characters.as_str().starts_with('[')
                && !translated.ends_with("--") =>
            {
                translated.push('-');
            }
            _ => {}
        }
    }
    translated
}

/// Translates the replacement text of `REPLACE`. XPath writes a group as `$1`, a dollar sign as
/// `\$`, and a backslash as `\\`. A form that XPath does not allow, such as `${1}`, is passed to
/// the `regex` crate unchanged.
pub fn replacement(xpath: &str, pattern: &str, flags: &str) -> String {
    if flags.contains('q') {
        return xpath.replace('$', "$$");
    }
    let mut translated = String::new();
    let mut rest = xpath;
    while let Some(start) = rest.find(['\\', '$']) {
        translated += &rest[..start];
        let (mark, after) = rest[start..].split_at(1);
        let (text, taken) = match (mark, after.chars().next()) {
            ("\\" | "$", Some('$')) => ("$$".to_owned(), 1),
            ("\\", Some('\\')) => ("\\".to_owned(), 1),
            ("$", Some('0'..='9')) => {
                let digits = group_number(after, pattern);
                (format!("${{{digits}}}"), digits.len())
            }
            _ => (mark.to_owned(), 0),
        };
        translated += &text;
        rest = &after[taken..];
    }
    translated + rest
}

/// Returns the number of the capture group that a `$` in a replacement refers to, given the `text`
/// after the `$`. For example, `$12` means group 12 if the regular expression `pattern` has that
/// many groups, and otherwise group 1 followed by a "2".
fn group_number<'t>(text: &'t str, pattern: &str) -> &'t str {
    let groups = || {
        let others = pattern.matches("\\(").count() + pattern.matches("(?").count();
        pattern.matches('(').count().saturating_sub(others)
    };
    let is_a_group = |digits: &&str| digits.parse().is_ok_and(|number: usize| number <= groups());
    text.get(..2).filter(is_a_group).unwrap_or(&text[..1])
}
