//! Three people who edit, rename, decide and publish in a random order, all through the forms.
//!
//! Each value that is typed is a word that occurs nowhere else. After every step, each saved word must be
//! published, or still in its proposal, or have been removed by a step that named it.

use super::Team;
use super::together::proposal_page;
use crate::harness::{Browser, Dice, Form, Page, Registry};
use std::collections::{BTreeMap, BTreeSet};

const TERMS: &str = "
    :a a skos:Concept ; skos:prefLabel 'A'@en ; skos:definition 'Da'@en ; skos:altLabel 'Aa'@en .
    :b a skos:Concept ; skos:prefLabel 'B'@en ; skos:definition 'Db'@en ; skos:altLabel 'Bb'@en ; skos:broader :a .";
/// The names that new terms get. They are few, so that people often choose the same.
const NEW_NAMES: [&str; 6] = ["c", "d", "e", "f", "g", "h"];
const PROPERTIES: [&str; 3] = ["prefLabel", "definition", "altLabel"];
const LANGUAGES: [&str; 3] = ["en", "de", "fr"];
const STEPS: usize = 60;

/// A form that someone has filled in, and may send much later.
struct Typed<'a> {
    person: usize,
    form: Form<'a>,
    new_word: Option<String>,
    /// The text that was typed over, or emptied.
    replaced: Option<String>,
}

struct Story<'a> {
    team: &'a Team,
    /// The last of these is the publisher.
    people: [Browser<'a>; 3],
    dice: Dice,
    /// Whether terms are also merged. A merged term keeps its values, though it is deprecated.
    has_merges: bool,
    words: usize,
    year: usize,
    open_forms: Vec<Typed<'a>>,
    /// Who has made each proposal.
    owners: BTreeMap<u64, usize>,
    /// The proposal in which each word was saved.
    saved: BTreeMap<String, u64>,
    /// The words that were typed over, each with the proposal in which that was saved.
    replaced: BTreeSet<(String, u64)>,
    log: Vec<String>,
}

impl<'a> Story<'a> {
    fn word(&mut self) -> String {
        self.words += 1;
        format!("word{}x", self.words)
    }

    fn pending(&self) -> Vec<u64> {
        let is_pending = |id: &u64| self.team.proposal(*id)["state"] != "published";
        self.owners.keys().copied().filter(is_pending).collect()
    }

    fn some_pending(&mut self) -> Option<u64> {
        let pending = self.pending();
        pending.get(self.dice.below(pending.len().max(1))).copied()
    }

    fn some_name(&mut self) -> &'static str {
        if self.dice.one_in(2) { self.dice.pick(&["a", "b"]) } else { self.dice.pick(&NEW_NAMES) }
    }

    /// Someone opens a form and types into it, unless there is no such term or it is deprecated.
    fn fill_in(&mut self) -> Option<Typed<'a>> {
        let proposal = self.some_pending().filter(|_| !self.dice.one_in(3));
        let person = proposal.map_or(self.dice.below(3), |id| self.owners[&id]);
        let proposal = proposal.map_or("new".to_owned(), |id| id.to_string());
        let term = self.some_name();
        let action = self
            .dice
            .pick(&["add", "add", "add", "reword", "reword", "empty", "rename", "new", "merge"]);
        let path = match action {
            "new" => "new-term".to_owned(),
            "merge" if self.has_merges => format!("terms/{term}/merge"),
            _ => format!("terms/{term}"),
        };
        let page = self.people[person].open(&format!("/publish/v/{path}?proposal={proposal}"));
        if page.response.status != 200 || !page.texts("[name=deprecated][checked]").is_empty() {
            return None;
        }
        let form = page.form("Save");
        let property = if action == "new" { "prefLabel" } else { self.dice.pick(&PROPERTIES) };
        // A form has no box for a property that has gone out of use.
        let has_box = form.values("property").iter().any(|iri| iri.ends_with(property));
        let form = if proposal == "new" { form.set("reason", "Because") } else { form };
        let mut typed = Typed { person, form: form.clone(), new_word: None, replaced: None };
        let word = self.word();
        typed.form = match action {
            "merge" if self.has_merges => form.set("into", self.some_name()),
            "rename" | "merge" => form.set("name", self.dice.pick(&NEW_NAMES)),
            "new" | "add" if !has_box => return None,
            "new" => {
                typed.new_word = Some(word.clone());
                form.set("name", self.dice.pick(&NEW_NAMES)).add(property, &word, "en")
            }
            "add" => {
                typed.new_word = Some(word.clone());
                form.add(property, &word, self.dice.pick(&LANGUAGES))
            }
            _ => {
                let mut texts = form.values("text");
                texts.retain(|text| !text.is_empty() && !text.contains('('));
                let old = texts.get(self.dice.below(texts.len().max(1)))?.to_string();
                typed.new_word = (action == "reword").then_some(word);
                typed.replaced = Some(old.clone());
                form.change(&old, typed.new_word.as_deref().unwrap_or_default())
            }
        };
        let name = typed.form.values("name").concat() + &typed.form.values("into").concat();
        self.log.push(format!(
            "{person} types in {proposal}: {action} {term} {name}, {:?} for {:?}",
            typed.new_word, typed.replaced
        ));
        Some(typed)
    }

    fn save(&mut self, typed: Typed<'a>) {
        let mut page = typed.form.send();
        if page.texts("button").contains(&"Save anyway".to_owned()) {
            page = page.press("Save anyway");
        }
        assert!(page.response.status < 500, "{:?}", page.texts("main"));
        let Some(id) = page.path.strip_prefix("/vocabularies/v/proposals/") else {
            let is_kept = typed.new_word.iter().all(|word| page.response.body.contains(word));
            assert!(
                is_kept,
                "a refused form has lost its text: {:?} {:#?}",
                page.texts("main"),
                self.log
            );
            return;
        };
        let id = id.parse().unwrap();
        self.log.push(format!("saved in {id}: {} {:?}", typed.form.action, typed.new_word));
        self.owners.entry(id).or_insert(typed.person);
        self.saved.extend(typed.new_word.map(|word| (word, id)));
        self.replaced.extend(typed.replaced.map(|word| (word, id)));
    }

    /// Presses one of the buttons that a selector finds, if there is any.
    fn press_one(&mut self, page: &Page<'a>, selector: &str) {
        let buttons = page.texts(selector);
        if let Some(button) = buttons.get(self.dice.below(buttons.len().max(1))) {
            let answer = page.press(button);
            assert!(answer.response.status < 500, "{:?}", answer.texts("main"));
            self.log.push(format!("{button} on {}: {}", page.path, answer.response.status));
        }
    }

    fn release(&mut self) {
        let page = self.people[2].open("/publish/v/release").status(200);
        if page.texts("button").contains(&"Publish this release".to_owned()) {
            self.year += 1;
            let form = page.form("Publish this release");
            self.log.push(format!("release of {:?}", form.values("shown")));
            form.set("date", &format!("{}-01-01", self.year)).send().status(200);
        } else {
            self.press_one(&page, ".conflict button");
        }
    }

    fn step(&mut self) {
        let roll = self.dice.below(20);
        if roll < 9 {
            match self.fill_in() {
                Some(typed) if roll < 2 => self.open_forms.push(typed),
                Some(typed) => self.save(typed),
                None => {}
            }
        } else if roll < 11 && !self.open_forms.is_empty() {
            let typed = self.open_forms.remove(0);
            self.save(typed);
        } else if roll < 14 {
            self.release();
        } else if let Some(id) = self.some_pending() {
            let page = proposal_page(&self.people[2], id);
            let selector = match roll {
                _ if !page.texts(".conflict").is_empty() && self.dice.one_in(2) => {
                    ".conflict button"
                }
                14 if self.dice.one_in(2) => ".subjects button",
                14 => "[name=decision]",
                _ => "[value=accept]",
            };
            self.press_one(&page, selector);
        }
    }

    /// Returns the published texts. Those that a rename has left on a deprecated term do not count.
    fn published(&self) -> String {
        let in_use =
            if self.has_merges { "" } else { "FILTER NOT EXISTS { ?s owl:deprecated true }" };
        let query = format!("SELECT ?text {{ ?s ?p ?text {in_use} }}");
        self.team.site.server.select("/sparql?view=plain", &query).concat()
    }

    fn assert_nothing_is_lost(&self) {
        let published = self.published();
        let proposals =
            BTreeMap::from_iter(self.owners.keys().map(|&id| (id, self.team.proposal(id))));
        let is_published = |id: &u64| proposals[id]["state"] == "published";
        for (word, id) in &self.saved {
            let proposal = &proposals[id];
            let mut changes = proposal["changes"].as_array().unwrap().iter();
            let mut conflicts = proposal["conflicts"].as_array().unwrap().iter();
            let is_proposed = changes.any(|change| change["added"].to_string().contains(word))
                || conflicts.any(|conflict| conflict["proposed"].to_string().contains(word));
            let is_named_in = |other: &u64| {
                let mut events = proposals[other]["events"].as_array().unwrap().iter();
                self.replaced.contains(&(word.clone(), *other))
                    || events.any(|event| names_as_removed(event["note"].as_str().unwrap(), word))
            };
            let is_accounted_for = if is_published(id) {
                published.contains(word)
                    || proposals.keys().filter(|id| is_published(id)).any(is_named_in)
            } else {
                is_proposed || is_named_in(id)
            };
            assert!(is_accounted_for, "{word} is lost from {proposal:#} after {:#?}", self.log);
        }
    }
}

/// Whether a note in a proposal's history says that a value was taken out, or was not kept.
fn names_as_removed(note: &str, word: &str) -> bool {
    let removals = note
        .lines()
        .filter_map(|line| line.split_once(", with ").or(line.split_once(", and not ")));
    removals.into_iter().any(|(_, values)| values.contains(word))
}

fn tell_story(seed: u8) {
    let settings = "[rules]\nmissing-definition = 'off'";
    let team = Team::of(Registry::temp().settings(settings).release("1990-01-01", TERMS));
    let mut story = Story {
        team: &team,
        people: team.browsers(),
        dice: Dice::seeded(seed),
        has_merges: seed.is_multiple_of(3),
        words: 0,
        year: 1990,
        open_forms: Vec::new(),
        owners: BTreeMap::new(),
        saved: BTreeMap::new(),
        replaced: BTreeSet::new(),
        log: vec![format!("seed {seed}")],
    };
    for _ in 0..STEPS {
        let length = story.log.len();
        story.step();
        if story.log.len() > length {
            story.assert_nothing_is_lost();
        }
    }
    assert!(!story.saved.is_empty(), "{:#?}", story.log);
    team.site.registry.run(&["check"]).ok();
}

#[test]
fn every_saved_value_is_published_or_proposed_or_was_removed_by_name() {
    (0..6).for_each(tell_story);
}

#[test]
#[ignore = "takes a minute"]
fn no_saved_value_is_lost_in_many_more_stories() {
    (6..60).for_each(tell_story);
}
