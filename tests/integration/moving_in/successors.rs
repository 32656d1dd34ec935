//! Successor tables.

use super::{fails, release, with_source};
use crate::harness::{NS, Registry, Run, turtle, xlsx};

const OLD: &str = ":kept rdfs:label 'Kept' . :weight rdfs:label 'Body mass' . :size rdfs:label 'Size' . :junk rdfs:label 'Junk' .";
const NEW: &str = ":kept rdfs:label 'Kept' . :mass rdfs:label 'body  mass' . :length rdfs:label 'Length' . :width rdfs:label 'Width' .";
const TABLE: &str = "old,new\nweight,mass\nsize,length\nsize,width\njunk,\n";

fn successors(registry: &Registry, vocabulary: &str) -> Vec<String> {
    let rows = registry.run(&["replacements", vocabulary]).rows();
    let pair = |row: &String| {
        let cells = Vec::from_iter(row.split(','));
        format!("{}>{}", cells[0], cells[4]).replace("http://example.org/", "")
    };
    rows.iter().map(pair).collect()
}

fn publish_with(registry: &Registry, name: &str, table: impl AsRef<[u8]>) -> Run {
    registry.write(name, table);
    registry.publish("2021-01-01", NEW, &["--successors", name])
}

#[test]
fn a_table_in_any_form_retires_terms_and_links_them() {
    let iris = format!(
        "Label;New IRI;Old IRI\nA;{NS}mass;<{NS}weight>\nB;v:length;v:size\nB;v:width;size\nC;-;junk\n"
    );
    let sssom = format!(
        "#curie_map:\n#  k: \"{NS}\"\nsubject_id\tsubject_label\tpredicate_id\tobject_id\n\
         k:weight\tx\tIAO:0100001\tk:mass\nk:length\tx\tdcterms:replaces\tk:size\n\
         k:size\tx\tskos:exactMatch\tk:width\nk:size\tx\tskos:closeMatch\tk:kept\n\
         k:junk\tx\tIAO:0100001\tsssom:NoTermFound\n"
    );
    for (name, table) in [
        ("t.csv", TABLE.as_bytes().to_vec()),
        ("t.csv", TABLE.replace("old,new\n", "").into_bytes()),
        ("t.csv", TABLE.replace("old,new", "In 2020,In 2021").into_bytes()),
        ("t.csv", format!("\u{feff}{}", iris.replace('\n', "\r\n")).into_bytes()),
        ("t.xlsx", xlsx(&TABLE.replace("old,new", "Term,Replaced by"))),
        ("t.csv", b"Old code,Old label,New 1,New 2\nweight,x,mass,\nsize,y,length,width\njunk,z,,\n-,,kept,\n".to_vec()),
        ("t.txt", Vec::from_iter(format!("\u{feff}{}", TABLE.replace(',', "\t")).encode_utf16().flat_map(u16::to_le_bytes))),
        ("t.sssom.tsv", sssom.replace('\n', "\r").replace("subject_id", "SUBJECT_ID").into_bytes()),
        ("t.sssom.tsv", sssom.into_bytes()),
    ] {
        let registry = Registry::temp().release("2020-01-01", OLD);
        publish_with(&registry, name, table)
            .says("v loses 1 term with no successor")
            .never_says("nothing is done")
            .ok();
        assert_eq!(
            successors(&registry, "v"),
            [":junk>", ":size>:length", ":size>:width", ":weight>:mass"]
        );
    }
}

#[test]
fn obo_ids_name_terms() {
    let registry = Registry::temp();
    registry.write("v/vocabulary.toml", "namespace = 'http://purl.obolibrary.org/obo/TST_'");
    let registry = registry
        .release("2020-01-01", "obo:TST_01 ex:p 1 . obo:TST_02 ex:p 2 . obo:TST_03 ex:p 3 .");
    registry.write("t.csv", "obsolete id,replacement id\nTST:01,TST:03\nTST:02,GO:0005634\n");
    registry
        .publish("2021-01-01", "obo:TST_03 ex:p 3 .", &["--successors", "t.csv"])
        .says("outside the vocabulary's namespace, and may not exist, in 1 row: TST:02 (row 3)")
        .ok();
    registry.export("plain").has(
        "obo:TST_01 dct:isReplacedBy obo:TST_03 . obo:TST_02 dct:isReplacedBy obo:GO_0005634 .",
    );
}

#[test]
fn the_successors_last_without_the_table() {
    let registry = Registry::temp().release("2020-01-01", OLD);
    publish_with(&registry, "t.csv", TABLE).ok();
    let expected = successors(&registry, "v");
    std::fs::remove_file(registry.path("t.csv")).unwrap();
    registry.write("v/2022-01-01.ttl", turtle(&format!("{NEW} :more ex:p 1 .")));
    registry.run(&["publish", "v", "--lock"]).ok();
    registry.assert_rebuilds("v");
    assert_eq!(successors(&registry, "v"), expected);
    registry.assert_dump_rebuilds();
}

#[test]
fn a_release_names_its_table_and_a_published_one_cannot_gain_one() {
    let registry =
        Registry::temp().settings("[releases.2021-01-01]\nsuccessors = 'renamed-2020-06-01.csv'");
    registry.write("v/renamed-2020-06-01.csv", TABLE);
    registry.write("v/2020-01-01.ttl", turtle(OLD));
    registry.write("v/2021-01-01.ttl", turtle(NEW));
    registry.run(&["publish", "v"]).never_says("passed over").ok();
    assert_eq!(successors(&registry, "v").len(), 4);

    let registry =
        Registry::temp().settings("missing-terms = 'deprecate'").release("2020-01-01", OLD);
    registry
        .publish("2021-01-01", NEW, &[])
        .says("loses 3 terms with no successor; equal labels suggest replacing weight by mass")
        .ok();
    let registry = registry.settings("[releases.2021-01-01]\nsuccessors = 't.csv'");
    registry.write("v/t.csv", TABLE);
    registry
        .fails(0, |r| r.run(&["publish", "v"]))
        .says("the release of 2021-01-01 was published without it");
    // The next release can give the successors, even if its file is the same.
    registry
        .publish("2022-01-01", NEW, &["--successors", "v/t.csv"])
        .says("Published 1 release")
        .ok();
    assert_eq!(successors(&registry, "v").len(), 4);
}

#[test]
fn a_file_to_be_merged_retires_the_old_terms_but_a_whole_one_keeps_those_that_it_has() {
    let registry = Registry::temp().release("2020-01-01", OLD);
    registry.write("t.csv", "old,new\nweight,mass\n");
    let flags = ["--successors", "t.csv"];
    let both = format!("{OLD} :mass ex:p 1 .");
    registry
        .fails(2, |r| r.publish("2021-01-01", &both, &flags))
        .says("none of its rows applies")
        .says("still has the old term in use");
    registry
        .publish("2021-01-01", ":mass ex:p 1 .", &[&flags[..], &["--merge"]].concat())
        .says("deprecated: weight")
        .ok();
    assert_eq!(successors(&registry, "v"), [":weight>:mass"]);
}

#[test]
fn a_faulty_table_is_named_with_its_row() {
    let registry =
        Registry::temp().settings("missing-terms = 'deprecate'").release("2020-01-01", OLD);
    for (table, words) in [
        (
            "old,new\nweight,mas\nsize,length\n",
            "t.csv, row 2: the successor <http://example.org/v/mas> is no term of the release; did you mean mass?",
        ),
        ("old,new\nmass,weight\nlength,size\n", "t.csv, row 2: its columns are swapped"),
        ("kept,weight\n", "t.csv, row 1: its columns are swapped"),
        (
            "old,new\nweight,mass\nlength,size\n",
            "t.csv, row 3: the old and the new term are swapped",
        ),
        ("old,new\nweight,weight\n", "row 2: the successor"),
        ("old,new\nsize,\"length, width\"\n", "give each successor a row"),
        ("old,new\nweight,nope:mass\n", "unknown prefix"),
        ("old,new\nweight,#N/A\n", "the cell shows an error"),
        ("old,new\nwait,mass\n", "no such old term"),
        ("a,b,c\nweight,mass,1\n", "give them the headers"),
        ("old,new\nsize,length\n,width\n", "row 3: it has a successor but no old term"),
        (
            "old,new\nsize,length\nSize.,width\n",
            "row 3: <http://example.org/v/Size.> is no term; did you mean",
        ),
    ] {
        registry.fails(2, |r| publish_with(r, "t.csv", table)).says(words);
    }
    registry
        .fails(2, |r| r.publish("2021-01-01", NEW, &["--successors", "none.csv"]))
        .says("none.csv: there is no such file");
}

#[test]
fn a_working_file_takes_a_table_into_its_patch() {
    let registry = with_source();
    release(&registry, "2020-01-01", OLD, &[]).ok();
    registry.write("t.csv", "old,new\nweight,mas\n");
    fails(&registry, "v", 2, |r| release(r, "2021-01-01", NEW, &["--successors", "t.csv"]))
        .says("row 2");
    registry.write("t.csv", TABLE);
    release(&registry, "2021-01-01", NEW, &["--successors", "t.csv"]).ok();
    assert!(!registry.read("v/verbarium.lock").contains("successors"));
    registry.assert_rebuilds("v");
    // A table that lists all past renames can be given every time.
    release(&registry, "2022-01-01", NEW, &["--successors", "t.csv"]).says("says the same").ok();
    assert_eq!(successors(&registry, "v").len(), 4);
    registry.write("t.csv", "old,new\n");
    release(&registry, "2022-01-01", NEW, &["--successors", "t.csv"]).says("it has no rows").ok();
}

#[test]
fn in_a_move_the_table_wins_over_equal_names() {
    let registry = Registry::temp();
    registry.write("all/v/vocabulary.toml", format!("namespace = '{NS}'"));
    registry.write("all/v/2020-01-01.ttl", turtle(OLD));
    registry
        .write("all/new/vocabulary.toml", "namespace = 'http://example.org/new/'\nsucceeds = 'v'");
    let moved = turtle(&format!("{NEW} :size ex:p 1 . :junk ex:p 2 ."))
        .replace(NS, "http://example.org/new/");
    registry.write("all/new/2021-01-01.ttl", moved);
    registry
        .run(&["publish", "all", "--dry-run"])
        .says("v loses 1 term with no successor; equal labels suggest")
        .ok();

    registry.write("t.csv", "old,new\nmass,weight\n");
    registry.fails(2, |r| r.run(&["publish", "all", "--successors", "t.csv"])).says("swapped");
    registry.write("t.csv", TABLE);
    registry.run(&["publish", "all", "--successors", "t.csv", "--lock"]).ok();
    let expected =
        [":junk>", ":kept>new/kept", ":size>new/length", ":size>new/width", ":weight>new/mass"];
    assert_eq!(successors(&registry, "v"), expected);
    registry.assert_same_when_rebuilt("all");
    registry.assert_dump_rebuilds();
}

#[test]
fn a_table_says_what_it_cannot_read_or_do() {
    let registry = Registry::temp().release("2020-01-01", OLD);
    let refused = |code, table: &str| registry.fails(code, |r| publish_with(r, "t.csv", table));
    refused(2, "old,new\nweight,mass\nsize,length,width\njunk,\n").says("row 3").says("no header");
    refused(2, &TABLE.replace("mass", "https://example.org/v/mass")).says("did you mean mass?");
    refused(1, "old,new\nheft,mass\n").says("term-removed").says("no such old term");

    let table = "Term,Replaced by,Source\nweight,mass,Meeting\nsize,length,Mail\njunk,,Mail\n";
    publish_with(&registry, "t.csv", table).ok();
    registry.write("t.csv", "old,new\nweight,\n");
    registry
        .publish("2022-01-01", NEW, &["--successors", "t.csv"])
        .says(&format!("<{NS}weight> keeps <{NS}mass>"))
        .ok();
}

#[test]
fn a_rename_can_be_taken_back_with_the_same_table() {
    let registry = Registry::temp().release("2020-01-01", OLD);
    publish_with(&registry, "t.csv", TABLE).ok();
    registry.write("t.csv", format!("{TABLE}mass,weight\n"));
    registry
        .publish("2022-01-01", &NEW.replace(":mass", ":weight"), &["--successors", "t.csv"])
        .ok();
    assert!(successors(&registry, "v").contains(&":mass>:weight".to_owned()));
}

#[test]
fn a_release_that_loses_a_successor_says_so() {
    let retired = ":a rdfs:label 'A' ; owl:deprecated true . :b rdfs:label 'B' .";
    let registry = Registry::temp().release("2020-01-01", retired);
    registry.write("t.csv", "old,new\na,b\n");
    registry.publish("2021-01-01", retired, &["--successors", "t.csv"]).ok();
    registry
        .publish("2022-01-01", retired, &[])
        .says(&format!("no longer gives a successor to <{NS}a>"))
        .ok();
}
