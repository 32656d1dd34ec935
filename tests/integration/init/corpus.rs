//! Real vocabularies, as their maintainers keep them.

use super::{TO_DECIDE, init, published};
use crate::harness::{Registry, corpus};

#[test]
#[ignore = "needs the corpus"]
fn bot_gets_its_four_releases_from_git() {
    let registry = Registry::temp();
    let read = |path: &str| std::fs::read_to_string(corpus(&format!("living/bot/{path}"))).unwrap();
    for line in read("tags.tsv").lines() {
        let (tag, date) = line.split_once('\t').unwrap();
        registry.commit(date, tag, &[("bot.ttl", &read(&format!("{tag}/bot.ttl")))]);
    }
    init(&registry, &["--git", "repository", "bot.ttl"]).never_says(TO_DECIDE).ok();
    assert_eq!(
        published(&registry),
        ["2016-11-23 0.1.0", "2017-07-11 0.1.1", "2019-07-23 0.3.1", "2020-07-31 v0.3.2"]
    );
}

#[test]
#[ignore = "needs the corpus"]
fn each_file_of_queensland_becomes_a_vocabulary() {
    let registry = Registry::temp();
    let folder = corpus("living/queensland");
    init(&registry, &[&folder]).says("--each").refused(2);
    init(&registry, &["--each", &folder]).says("Wrote 24 vocabularies").ok();
    registry.run(&["publish", "birds"]).says("Published 24 releases").ok();
}
