//! Mapping sets in SSSOM.

use super::{OURS, THEIRS, verdicts, with_theirs};
use crate::harness::{Registry, Run, xlsx};

const ABOVE: &str = "# curie_map:\n#   v: http://example.org/v/\n#   T: \"http://example.org/t/\"\n#   orcid: https://orcid.org/\n";
const HEADER: &str = "subject_id\tpredicate_id\tobject_id\tmapping_justification\tmapping_date\tconfidence\tpredicate_modifier\n";

fn add(registry: &Registry, date: &str, file: &str) -> Run {
    registry.write("set.sssom.tsv", file);
    registry.run(&["publish", "set.sssom.tsv", "--vocabulary", "v", "--add", "--date", date])
}

fn set(rows: &str) -> String {
    format!("{ABOVE}{HEADER}{}", rows.replace(' ', "\t"))
}

#[test]
fn a_mappings_own_date_counts_and_a_later_one_confirms_it() {
    let registry = with_theirs().release("2022-01-01", OURS);
    let old = "v:a skos:exactMatch T:reworded semapv:ManualMappingCuration 2019-06-01 0.9\nv:b skos:exactMatch T:reworded semapv:UnspecifiedMatching\n";
    add(&registry, "2022-02-01", &set(old)).ok();
    assert_eq!(verdicts(&registry), ["reworded changed", "reworded sound"]);
    add(&registry, "2022-03-01", &set(old)).says("unchanged").ok();
    add(&registry, "2022-03-01", &set(&old.replace("2019-06-01", "2022-03-01"))).ok();
    assert_eq!(verdicts(&registry), ["reworded sound", "reworded sound"]);
    registry.assert_dump_rebuilds();
}

#[test]
fn an_exported_set_is_no_change_and_gives_another_registry_the_same_verdicts() {
    let registry = with_theirs().release(
        "2020-01-01",
        &format!("{THEIRS}{OURS} :b skos:broadMatch t:moved ; skos:related :a ."),
    );
    add(
        &registry,
        "2022-02-01",
        &set("v:a rdfs:subClassOf T:reworded semapv:ManualMappingCuration 2019-06-01 0,90\n"),
    )
    .ok();
    let exported = registry.run(&["export", "v", "--format", "sssom"]).ok();
    assert!(
        exported.contains(
            "\tReworded\tsemapv:ManualMappingCuration\t\t\t0.9\t\t2019-06-01\t2022-02-01\n"
        ),
        "{exported}"
    );
    assert_eq!(exported.lines().filter(|line| !line.starts_with('#')).count(), 3);
    add(&registry, "2022-03-01", &exported).says("unchanged").ok();
    let other = with_theirs().release("2023-01-01", OURS);
    add(&other, "2023-02-01", &exported).ok();
    assert_eq!(verdicts(&other), ["moved changed", "reworded changed"]);
    assert_eq!(
        registry.serve(&[]).get("/vocabularies/v/export?format=sssom", "*/*").body,
        exported
    );
}

#[test]
fn rows_are_turned_round_or_passed_over_and_never_in_silence() {
    let registry = with_theirs().release("2022-01-01", OURS);
    let rows = "T:sound skos:broadMatch v:a\nv:b skos:exactMatch T:old    Not\nv:b skos:exactMatch sssom:NoTermFound\nT:old skos:exactMatch T:new\n";
    let run = add(&registry, "2022-02-01", &set(rows))
        .says("the other way round")
        .says("row 7: it says that a mapping does not hold");
    run.says("row 8: it says that no term").says("row 9: neither").ok();
    registry.export("plain").is(&format!("{THEIRS}{OURS} :a skos:narrowMatch t:sound ."));
}

#[test]
fn a_faulty_row_refuses_the_set() {
    let registry = with_theirs().release("2022-01-01", OURS);
    for (row, words) in [
        ("v:c skos:exactMatch T:sound", "has no term <http://example.org/v/c>"),
        ("v:a skos:exactMatch MESH:123", "the prefix of \"MESH:123\" is not in the curie_map"),
        ("v:a skos:exactMatch T:sound semapv:X 01/02/2020", "write YYYY-MM-DD"),
        ("v:a skos:exactMatch T:sound semapv:X 2020-01-01 high", "not a number from 0 to 1"),
    ] {
        registry
            .fails(2, |registry| add(registry, "2022-02-01", &set(row)))
            .says("row 6")
            .says(words);
    }
}

#[test]
fn a_set_is_added_without_the_flag_also_from_a_workbook() {
    let registry = with_theirs().release("2022-01-01", OURS);
    let table = " #curie_map:\n #  T: http://example.org/t/\n #mapping_date: 2019-06-01\nsubject_id,predicate_id,object_id\nhttp://example.org/v/a,skos:exactMatch,T:moved\n";
    registry.write("set.xlsx", xlsx(table));
    registry.run(&["publish", "set.xlsx", "--vocabulary", "v"]).ok();
    assert_eq!(verdicts(&registry), ["moved changed"]);
}

#[test]
fn migrate_judges_a_set_by_its_dates() {
    let registry = with_theirs();
    let rows = "v:a skos:exactMatch T:reworded semapv:X 2019-06-01\nv:a skos:exactMatch T:moved semapv:X 2021-06-01\nv:b skos:exactMatch T:moved semapv:X\n";
    registry.write("set.tsv", set(rows));
    let run = registry.run(&["migrate", "set.tsv"]).says("t:reworded (Reworded), since 2019-06-01");
    run.never_says("t:moved").says("no mapping_date for 1 mapping").ok();
    registry.run(&["migrate", "set.tsv", "--since", "2020"]).says("t:moved (Moved)").ok();
}

#[test]
fn a_sets_prefixes_come_back_in_the_export() {
    let registry = Registry::temp().release("2022-01-01", OURS);
    add(&registry, "2022-02-01", &set("v:a skos:exactMatch T:sound")).ok();
    registry
        .run(&["export", "v", "--format", "sssom"])
        .says("\tT:sound\t")
        .never_says("orcid")
        .ok();
}

#[test]
fn migrate_reads_the_prefixes_and_the_dates_of_a_set_as_a_spreadsheet_program_saves_it() {
    let registry = with_theirs();
    let table = " #curie_map:,,,\n #  x: http://example.org/t/,,,\nsubject_id,predicate_id,object_id,mapping_date\nx:old,skos:closeMatch,x:moved,2019-06-01\n";
    registry.write("set.csv", table.replace(',', ";").replace(" #", "#"));
    registry.write("set.xlsx", xlsx(table));
    for file in ["set.csv", "set.xlsx"] {
        let run = registry
            .run(&["migrate", file])
            .says("1 is deprecated")
            .says("t:moved (Moved), since 2019-06-01");
        assert_eq!(run.code, 1);
    }
}

#[test]
fn a_stray_quotation_mark_swallows_no_row_and_an_export_counts_what_it_leaves_out() {
    let registry =
        Registry::temp().release("2022-01-01", &format!("{OURS} :a skos:closeMatch 'MESH:1' ."));
    let swallowing = set("v:a skos:exactMatch T:a \"x\nv:b skos:exactMatch T:b 5\"\n");
    registry
        .fails(2, |registry| add(registry, "2022-02-01", &swallowing))
        .says("holds the next rows too");
    add(&registry, "2022-02-01", &set("v:a sssom:superClassOf T:a semapv:X")).ok();
    let run = registry.run(&["export", "v", "--format", "sssom"]).says("\tsssom:superClassOf\t");
    run.says("leaves out 1 mapping whose value is a text").ok();
}

#[test]
fn migrate_leaves_the_labels_of_a_set_alone_and_takes_a_repeated_mappings_newest_date() {
    let registry = with_theirs();
    let row = |label, date| format!("x:1\t{label}\tskos:closeMatch\tT:moved\t{date}\n");
    let rows = [
        row("old", "2019-06-01"),
        row("sound", "2022-01-01 00:00:00"),
        row("reworded", "2019-06-01"),
        row("doomed", "2019-06-01"),
    ]
    .concat();
    registry.write(
        "set.tsv",
        format!("{ABOVE}subject_id\tsubject_label\tpredicate_id\tobject_id\tmapping_date\n{rows}"),
    );
    registry
        .run(&["migrate", "set.tsv"])
        .says("uses 1 term of t")
        .says("In 1 mapping, the subject or the object is in none")
        .says("None of these terms has changed")
        .ok();
}

#[test]
fn migrate_names_a_negated_row_whose_term_it_replaces() {
    let registry = with_theirs();
    registry.write(
        "set.tsv",
        set("v:a skos:exactMatch T:sound    Not\nv:a skos:exactMatch T:old    Not\n"),
    );
    registry.run(&["migrate", "set.tsv"]).says("marked Not, in row 7.");
}

#[test]
fn migrate_says_when_a_curie_map_has_https_for_http() {
    let registry = with_theirs();
    let file =
        set("v:a skos:exactMatch T:sound").replace("http://example.org/t", "https://example.org/t");
    registry.write("set.tsv", file);
    registry.run(&["migrate", "set.tsv"]).says("gives T: as https://example.org/t/");
}
