//! Writes a changelog in Markdown. No line starts with a user's text, because the start of a line
//! can make a list or a heading of characters that are harmless elsewhere.

use super::entries::{Entries, Entry, Name};
use super::section::Section;
use crate::change::review::markdown::escape;
use crate::registry::Release;
use crate::text::{collapse_whitespace, counted, some_of};
use rustc_hash::FxHashMap;
use std::io::{self, Write};

/// The most lines in a list of changes that can break nothing.
const MOST_LINES: usize = 50;

/// If more terms than this have the same change, they share one line, which names this many.
const MOST_ALIKE: usize = 10;

pub fn write_title(title: &str, out: &mut dyn Write) -> io::Result<()> {
    writeln!(out, "# Changelog of {}", text(title))
}

pub fn write_section(section: &Section<'_>, out: &mut dyn Write) -> io::Result<()> {
    let release = section.release;
    let entries = &section.entries;
    match release.telling_label() {
        Some(label) => writeln!(out, "\n## {} ({})", text(label), release.date)?,
        None => writeln!(out, "\n## {}", release.date)?,
    }
    if let Some(creator) = &release.creator {
        writeln!(out, "\n**By:** {}", text(creator))?;
    }
    if let Some(reason) = &release.reason {
        writeln!(out, "\n**Why:** {}", text(reason))?;
    }
    let mut sentences = section.remarks.clone();
    sentences.extend(summary(entries));
    if sentences.is_empty() {
        sentences.push("Nothing that the terms say has changed.".to_owned());
    }
    if entries.other_subjects > 0 {
        let resources = counted(entries.other_subjects, "resource");
        sentences
            .push(format!("It also changes what is said about {resources} besides the terms."));
    }
    writeln!(out, "\n{}", text(&sentences.join(" ")))?;

    write_list("Breaking: removed", &lines(&entries.removed), out)?;
    let deprecated = Vec::from_iter(entries.deprecated.iter().map(deprecated_line));
    write_list("Breaking: deprecated", &deprecated, out)?;
    write_list("Breaking: changed", &lines(&entries.breaking), out)?;
    write_list("Announced for deprecation", &lines(&entries.announced), out)?;
    write_list("Added", &shortened(lines(&entries.added), release), out)?;
    write_list("Changed", &shortened(joined_lines(&entries.changed), release), out)?;
    write_list("Reinstated", &shortened(lines(&entries.reinstated), release), out)?;
    write_list("About the vocabulary", &shortened(joined_lines(&entries.headers), release), out)
}

/// Returns a sentence that counts the terms in each list, unless all the lists are empty.
fn summary(entries: &Entries) -> Option<String> {
    let counts = [
        (entries.added.len(), "added"),
        (entries.changed.len() + entries.breaking.len() + entries.announced.len(), "changed"),
        (entries.deprecated.len(), "deprecated"),
        (entries.reinstated.len(), "reinstated"),
        (entries.removed.len(), "removed"),
    ];
    let told: Vec<String> = counts
        .into_iter()
        .filter(|&(count, _)| count > 0)
        .map(|(count, verb)| format!("{count} {verb}"))
        .collect();
    (!told.is_empty()).then(|| format!("Terms: {}.", told.join(", ")))
}

fn write_list(heading: &str, lines: &[String], out: &mut dyn Write) -> io::Result<()> {
    if !lines.is_empty() {
        writeln!(out, "\n### {heading}\n")?;
    }
    lines.iter().try_for_each(|line| writeln!(out, "- {line}"))
}

/// Cuts a long list, and ends it with a line that says where the rest is.
fn shortened(mut lines: Vec<String>, release: &Release) -> Vec<String> {
    if lines.len() <= MOST_LINES {
        return lines;
    }
    let rest = lines.split_off(MOST_LINES).len();
    let page = "the release's page";
    let page = match &release.details.list_version {
        Some(iri) => link(page, iri),
        None => page.to_owned(),
    };
    lines.push(format!("… and {rest} more: see {page}."));
    lines
}

fn lines(entries: &[Entry]) -> Vec<String> {
    entries.iter().map(line).collect()
}

/// Returns a line for each entry, except that many entries with the same change share one. The
/// shared lines come first, so that cutting the list hides as little as possible.
fn joined_lines(entries: &[Entry]) -> Vec<String> {
    let mut alike: FxHashMap<String, Vec<&Entry>> = FxHashMap::default();
    for entry in entries {
        alike.entry(change(entry)).or_default().push(entry);
    }
    let mut shared = Vec::new();
    let mut single = Vec::new();
    for entry in entries {
        let change = change(entry);
        let group = &alike[&change];
        if group.len() <= MOST_ALIKE {
            single.push(line(entry));
        } else if std::ptr::eq(group[0], entry) {
            let names = some_of(group.iter().map(|entry| short_name(&entry.term)), MOST_ALIKE);
            shared.push(format!("In {} cases, {change}: {names}", group.len()));
        }
    }
    shared.extend(single);
    shared
}

fn line(entry: &Entry) -> String {
    let mut line = name(&entry.term);
    if let Some(part) = &entry.part {
        line.push_str(&format!(" in {}", text(part)));
    }
    let change = change(entry);
    if !change.is_empty() {
        line.push_str(&format!(": {change}"));
    }
    line
}

fn deprecated_line(entry: &Entry) -> String {
    if entry.successors.is_empty() {
        return format!("{}: it has no successor", line(entry));
    }
    line(entry)
}

fn change(entry: &Entry) -> String {
    let mut phrases = Vec::from_iter(entry.phrases.iter().map(|phrase| text(phrase)));
    if !entry.successors.is_empty() {
        let successors = Vec::from_iter(entry.successors.iter().map(name));
        phrases.push(format!("replaced by {}", successors.join(", ")));
    }
    phrases.join("; ")
}

/// Writes a link to a term, followed by its CURIE if the link shows its label.
fn name(term: &Name) -> String {
    if label(term).is_some() {
        return format!("{} ({})", short_name(term), curie(term));
    }
    short_name(term)
}

fn short_name(term: &Name) -> String {
    let words = label(term).map_or_else(|| curie(term), text);
    link(&words, &term.iri)
}

fn label(term: &Name) -> Option<&str> {
    term.label.as_deref().filter(|label| !label.is_empty())
}

/// No IRI contains a backtick, so a CURIE needs no escaping in a code span.
fn curie(term: &Name) -> String {
    format!("`{}`", term.curie.trim_start_matches('<').trim_end_matches('>'))
}

/// Makes a link of some Markdown. Only a web address is linked to, since an IRI of another scheme
/// leads nowhere or runs a script.
fn link(words: &str, iri: &str) -> String {
    if !iri.starts_with("http://") && !iri.starts_with("https://") {
        return format!("**{words}**");
    }
    let target = iri.replace('&', "&amp;").replace('(', "\\(").replace(')', "\\)");
    format!("[{words}]({target})")
}

fn text(text: &str) -> String {
    escape(&collapse_whitespace(text))
}
