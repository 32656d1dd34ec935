//! Prints what `init` has done. What needs a decision always comes last.

use super::Exit;
use super::hints::shell_word;
use crate::init::{
    Decision, Outcome, PlannedRelease, PlannedVocabulary, Started, StartedEach, Updated,
};
use crate::text::{counted, on_one_line, some_of};
use std::io::{self, Write};
use std::path::Path;

pub fn write_start(started: &Started, folder: &Path, out: &mut dyn Write) -> io::Result<Exit> {
    for vocabulary in &started.vocabularies {
        writeln!(out, "Settings of {}:", vocabulary.name)?;
        let stated = vocabulary.stated_keys();
        if !stated.is_empty() {
            writeln!(out, "  Kept as you stated them: {}", stated.join(", "))?;
        }
        for setting in &vocabulary.settings {
            writeln!(
                out,
                "  {}\n      {}",
                setting.lines().join("\n    "),
                on_one_line(&setting.reason)
            )?;
        }
        writeln!(out, "Releases of {}:", vocabulary.name)?;
        write_releases(&vocabulary.releases, out)?;
    }
    write_notes(&started.notes, out)?;
    let vocabularies = Vec::from_iter(&started.vocabularies);
    let releases = vocabularies.iter().map(|vocabulary| vocabulary.releases.len()).sum();
    write_summary(&counted(releases, "release"), &vocabularies, folder, out)?;
    let decisions = started.decisions().into_iter().map(|decision| (String::new(), decision));
    write_decisions(&Vec::from_iter(decisions), out)
}

/// `revision` is the word for what becomes a release, which is "tag" or "commit".
pub fn write_update(
    updated: &Updated,
    top: &Path,
    revision: &str,
    out: &mut dyn Write,
) -> io::Result<Exit> {
    write_releases(&updated.releases, out)?;
    write_notes(&updated.notes, out)?;
    let folder = updated.folder.display();
    if !updated.releases.is_empty() {
        let releases = counted(updated.releases.len(), "release");
        let top = shell_word(&top.display().to_string());
        writeln!(out, "Added {releases} to {folder}. To publish, run `verbarium publish {top}`.")?;
    } else if updated.newest_left_out.is_none() {
        let since = updated.last.map(|last| format!(" since {last}")).unwrap_or_default();
        writeln!(out, "{folder} is up to date: no {revision} has changed the vocabulary{since}.")?;
    }
    let decisions = updated.newest_left_out.iter().map(|decision| (String::new(), decision));
    write_decisions(&Vec::from_iter(decisions), out)
}

/// Prints one line for each vocabulary. A note that several of them share is printed once.
pub fn write_each(each: &StartedEach, folder: &Path, out: &mut dyn Write) -> io::Result<Exit> {
    let mut notes = Vec::<(&str, Vec<String>)>::new();
    let mut decisions = Vec::from_iter(each.decisions.iter().map(|one| (String::new(), one)));
    let mut started_vocabularies = Vec::new();
    let mut added_releases = 0;
    for (name, outcome) in &each.outcomes {
        let own_notes = match outcome {
            Outcome::Started(started) => {
                for vocabulary in &started.vocabularies {
                    writeln!(out, "  {}", on_one_line(&in_brief(vocabulary)))?;
                    started_vocabularies.push(vocabulary);
                }
                &started.notes
            }
            Outcome::Updated(updated) => {
                if !updated.releases.is_empty() {
                    let releases = releases_in_brief(&updated.releases);
                    writeln!(out, "  {name}: added {}", on_one_line(&releases))?;
                }
                added_releases += updated.releases.len();
                &updated.notes
            }
        };
        for note in own_notes {
            match notes.iter_mut().find(|(text, _)| text == note) {
                Some((_, names)) => names.push(name.to_string()),
                None => notes.push((note, vec![name.to_string()])),
            }
        }
        decisions.extend(outcome.decisions().into_iter().map(|one| (format!("{name}: "), one)));
    }
    write_notes(&each.notes, out)?;
    for (note, names) in notes {
        writeln!(out, "Note: {}: {}", some_of(names.into_iter(), 5), on_one_line(note))?;
    }
    if added_releases > 0 {
        let top = shell_word(&folder.display().to_string());
        let releases = counted(added_releases, "release");
        writeln!(out, "Added {releases}. To publish, run `verbarium publish {top}`.")?;
    }
    match started_vocabularies.len() {
        0 if added_releases == 0 && decisions.is_empty() => {
            writeln!(out, "{} is up to date.", folder.display())?;
        }
        0 => {}
        count => {
            writeln!(out, "Each vocabulary.toml gives the reasons for its settings.")?;
            let noun = if count == 1 { "vocabulary" } else { "vocabularies" };
            write_summary(&format!("{count} {noun}"), &started_vocabularies, folder, out)?;
        }
    }
    decisions.sort_by_key(|(_, decision)| decision.kind);
    write_decisions(&decisions, out)
}

fn in_brief(vocabulary: &PlannedVocabulary) -> String {
    let text_of = |key| vocabulary.value(key).and_then(toml::Value::as_str).unwrap_or_default();
    let namespace = text_of("namespace");
    let list = text_of("iri");
    let is_list_evident =
        list.trim_end_matches(['/', '#']) == namespace.trim_end_matches(['/', '#']);
    let list = if is_list_evident { String::new() } else { format!(" (list {list})") };
    format!("{}: {namespace}{list}, {}", vocabulary.name, releases_in_brief(&vocabulary.releases))
}

fn releases_in_brief(releases: &[PlannedRelease]) -> String {
    match releases {
        [] => "no release".to_owned(),
        [only] => format!("1 release, of {}", only.date),
        [first, .., last] => {
            format!("{} releases, {} to {}", releases.len(), first.date, last.date)
        }
    }
}

fn write_releases(releases: &[PlannedRelease], out: &mut dyn Write) -> io::Result<()> {
    for PlannedRelease { date, label, origin, .. } in releases {
        let label = label.as_deref().map(|label| format!(" ({label})")).unwrap_or_default();
        writeln!(out, "  {}", on_one_line(&format!("{date}{label}: {origin}")))?;
    }
    Ok(())
}

fn write_notes(notes: &[String], out: &mut dyn Write) -> io::Result<()> {
    notes.iter().try_for_each(|note| writeln!(out, "Note: {}", on_one_line(note)))
}

/// Says `what` was written, and how to publish it.
fn write_summary(
    what: &str,
    vocabularies: &[&PlannedVocabulary],
    folder: &Path,
    out: &mut dyn Write,
) -> io::Result<()> {
    let folder = folder.display().to_string();
    let quoted = shell_word(&folder);
    let has_source = vocabularies.iter().any(|vocabulary| vocabulary.value("source").is_some());
    let lock = if has_source { " --lock" } else { "" };
    writeln!(
        out,
        "Wrote {what} to {folder}. Nothing is published yet; for that, run `verbarium publish {quoted}{lock}`."
    )
}

/// Prints each decision after the words that say which vocabulary it is about. Returns the exit
/// status that follows from them.
fn write_decisions(decisions: &[(String, &Decision)], out: &mut dyn Write) -> io::Result<Exit> {
    if !decisions.is_empty() {
        writeln!(out, "\nTo decide before you publish:")?;
    }
    for (subject, decision) in decisions {
        let kind = if decision.blocks() { "Problem" } else { "Doubt" };
        writeln!(out, "{kind}: {subject}{}", on_one_line(&decision.problem))?;
        writeln!(out, "  {}", on_one_line(&decision.remedy))?;
        for line in &decision.lines {
            writeln!(out, "    {}", on_one_line(line))?;
        }
    }
    if decisions.iter().any(|(_, decision)| decision.blocks()) {
        return Ok(Exit::Refused);
    }
    Ok(Exit::Done)
}
