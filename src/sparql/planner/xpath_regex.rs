//! Translates XPath's regular expressions, which SPARQL uses, into those of the `regex` crate.

/// Fails with the cause if the pattern uses what that crate lacks.
pub fn pattern(xpath: &str, flags: &str) -> Result<String, String> {
    if flags.contains('q') {
        return Ok(xpath.to_owned());
    }
    let unsupported = |what: &str| {
        Err(format!("the regular expression {xpath:?} has {what}, which is not supported"))
    };
    let mut translated = String::new();
    let mut class_depth = 0_usize;
    let mut characters = xpath.chars();
    while let Some(character) = characters.next() {
        translated.push(character);
        let rest = characters.as_str();
        match character {
            '\\' if rest.starts_with(|next| matches!(next, '1'..='9')) => {
                return unsupported("a back-reference");
            }
            '\\' if rest.starts_with("p{Is") || rest.starts_with("P{Is") => {
                // The crate reads `\p{IsGreek}` as the script of that name, and knows no blocks.
                if rest.split('}').next().is_some_and(names_a_block) {
                    return unsupported("the name of a Unicode block");
                }
            }
            '\\' if rest.starts_with(['i', 'I', 'c', 'C']) => {
                return unsupported("a class of XML's name characters");
            }
            '\\' => translated.extend(characters.next()),
            '[' => class_depth += 1,
            ']' => class_depth = class_depth.saturating_sub(1),
            // XPath subtracts a class with one hyphen, and the crate with two.
            '-' if class_depth > 0 && rest.starts_with('[') && !translated.ends_with("--") => {
                translated.push('-');
            }
            _ => {}
        }
    }
    Ok(translated)
}

fn names_a_block(name: &str) -> bool {
    let words = ["Basic", "Supplement", "Extended", "CJK", "Forms", "Symbols", "General", "and"];
    words.iter().any(|word| name.contains(word))
}

/// XPath writes a group as `$1`, a dollar sign as `\$`, and a backslash as `\\`. What it does not
/// allow, such as `${1}`, is left for the crate to read.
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

/// Returns the digits at the start of a text that number a group. A second digit counts only if the
/// pattern has that many groups.
fn group_number<'t>(text: &'t str, pattern: &str) -> &'t str {
    let groups = || {
        let others = pattern.matches("\\(").count() + pattern.matches("(?").count();
        pattern.matches('(').count().saturating_sub(others)
    };
    let is_a_group = |digits: &&str| digits.parse().is_ok_and(|number: usize| number <= groups());
    text.get(..2).filter(is_a_group).unwrap_or(&text[..1])
}
