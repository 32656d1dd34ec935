//! RDF Patch, in text and in binary.

use crate::harness::{Registry, corpus, turtle};

/// Rows with `<:x>` for an IRI in the tests' namespace.
fn patch(rows: &str) -> String {
    rows.replace("<:", "<http://example.org/v/")
}

#[test]
fn the_specifications_example_adds_prefixes_and_triples() {
    let rows = patch(
        r#"H id <uuid:0686c69d-8f89-4496-acb5-744f0157a8db> .
           H prev <uuid:3ee0eca0-6d5f-4b4d-85db-f69ab1167eb1> .
           TX .
           PA "my" "http://example.org/v/" .
           A <:Sub> <http://www.w3.org/1999/02/22-rdf-syntax-ns#type> <http://www.w3.org/2002/07/owl#Class> .
           A <:Sub> <http://www.w3.org/2000/01/rdf-schema#subClassOf> <:Super> .
           A <:Sub> <http://www.w3.org/2000/01/rdf-schema#label> "Sub" .
           TC ."#,
    );
    Registry::temp()
        .apply("", &[&rows], &[])
        .says("my:Sub a owl:Class")
        .rdf()
        .is(":Sub a owl:Class ; rdfs:subClassOf :Super ; rdfs:label 'Sub' .");
}

#[test]
fn everything_that_jena_allows_is_read() {
    let rows = patch(
        "\u{feff}# A comment\r\nH ID <uuid:1>. H \"note\" 'text' .\r\nTB .
         PA gone <urn:x:> . PD \"gone\" . PA \"\" <:> <:g> . Z .
         A <:a> <:p> 1. A <:a> <:p> -1.50 . A <:a> <:p> 1e3 . A <:a> <:p> true. # Another
         A <:a> <:p> \"\\u00e9\\uD83D\\uDE00\\n\"@FR-be . A <:a> <:p> '''two\nlines''' .
         A <:a>
           <:p> \"1\"^^<:type> <urn:x-arq:DefaultGraph> .
         A <:a> <:p> _:n. A <_:n> <:p> <_:-7f:1> . D <:absent> <:p> 1 .
         TC.",
    );
    Registry::temp()
        .apply("", &[&rows], &[])
        .says("Note: 1 of the statements")
        .rdf()
        .is(":a :p 1, -1.50, 1e3, true, 'é😀\\n'@fr-be, 'two\\nlines', '1'^^:type, [ :p [] ] .");
}

#[test]
fn blocks_apply_in_order_and_an_aborted_one_not_at_all() {
    let rows = patch(
        "TX . A <:a> <:p> 1 . A <:a> <:p> 2 . TC . TX . D <:a> <:p> 0 . A <:a> <:p> 3 . TA . D <:a> <:p> 1 .",
    );
    let registry = Registry::temp();
    registry.apply(":a :p 0 .", &[&rows], &[]).rdf().is(":a :p 0, 2 .");
    registry.apply(":a :p 0, 2 .", &[&rows], &["--reverse"]).rdf().is(":a :p 0 .");
}

#[test]
fn quads_go_to_their_graphs() {
    let registry = Registry::temp();
    let rows = patch("A <:a> <:p> 1 <:g> . D <:a> <:p> 0 <:g> .");
    let quads = registry.apply(":a :p 0 .", &[&rows], &["--format", "nq"]).ok();
    let integer = "^^<http://www.w3.org/2001/XMLSchema#integer>";
    assert_eq!(
        quads,
        patch(&format!("<:a> <:p> \"0\"{integer} .\n<:a> <:p> \"1\"{integer} <:g> .\n"))
    );
    registry.apply(":a :p 0 .", &[&rows], &[]).says("<http://example.org/v/g> {").ok();
    registry
        .apply(":a :p 0 .", &[&rows], &["--format", "ttl"])
        .refused(2)
        .says("cannot hold the graph");
}

#[test]
fn a_files_own_labels_last_from_one_patch_to_the_next() {
    let registry = Registry::temp();
    let first = registry
        .apply(
            ":a :p _:x, [] . _:x :q 1 .",
            &[&patch("D _:x <:q> 1 . A _:x <:q> _:y .")],
            &["--format", "nt"],
        )
        .ok();
    registry.write("next.nt", first);
    registry.write("next", patch("A _:y <:q> 2 . A _:x <:r> 3 ."));
    registry.run(&["apply", "next.nt", "next"]).rdf().is(":a :p [ :q [ :q 2 ] ; :r 3 ], [] .");
}

#[test]
fn a_log_is_ordered_by_its_ids_and_must_be_whole() {
    let entry = |id: u8, prev: u8| {
        patch(&format!(
            "H id <uuid:{id}> . H prev <uuid:{prev}> . TX . D <:a> <:p> {prev} . A <:a> <:p> {id} . TC .\n"
        ))
    };
    let one = entry(1, 0);
    let two = entry(2, 1);
    let three = entry(3, 2);
    let registry = Registry::temp();
    registry.apply(":a :p 0 .", &[&three, &one, &two], &[]).rdf().is(":a :p 3 .");
    registry
        .apply(":a :p 3 .", &[&format!("{two}{three}{one}")], &["--reverse"])
        .rdf()
        .is(":a :p 0 .");
    registry.apply(":a :p 0 .", &[&one, &two, &entry(1, 2)], &[]).rdf().is(":a :p 1 .");
    for (other, words) in [
        (three, "it follows <uuid:"),
        (entry(2, 0), "the chain forks"),
        (entry(2, 2), "its own id"),
        (patch("A <:a> <:p> 9 ."), "no `H id`"),
    ] {
        registry.apply(":a :p 0 .", &[&one, &other], &[]).refused(1).says(words);
    }
}

#[test]
fn a_malformed_patch_is_named_with_its_line() {
    for (rows, words) in [
        ("TX .\nA <:a> <:p> .\nTC .", "line 2: A takes three or four terms"),
        ("TX .\nA <:a> <:p> 1\nTC .", "line 2: A takes three or four terms, and then a dot"),
        ("TX .\nB <:a> <:p> 1 .", "line 2: B is not an operation"),
        ("TX .\n\nA ex:a <:p> 1 .", "line 3, column 3: ex:a must be a full IRI"),
        ("TX .\nA <a> <:p> 1 .", "line 2, column 3: <a> is not a full IRI"),
        ("TX .\nA <:a> <:p> \"open .\nTC .", "has no closing quote"),
        ("TX .\nA <:a> <:p> \"\\q\" .", "\\q is not an escape"),
        ("TX .\nA <:a> <:p> 1.2.3 .", "not a number"),
        ("TX .\nA 1 <:p> 1 .", "line 2: the subject is a literal"),
        ("TX .\nA <:a> <:p> 1", "line 2: the row has no final dot"),
        ("H id <uuid:1> .\nTX .\nA <:a> <:p> 1 .", "line 2: this TX has no TC"),
        ("TX .\nTX .", "line 2: TX comes inside another block"),
        ("A <:a> <:p> 1 .\nTC .", "line 2: the block that this ends has no TX"),
    ] {
        Registry::temp().apply("", &[&patch(rows)], &[]).refused(2).says(words);
    }
}

/// The expected bytes follow from Jena's schema and Thrift's compact protocol.
#[test]
fn the_binary_form_byte_for_byte() {
    let rows: [&[u8]; 3] = [
        b"\x65\x00\x00",
        b"\x2c\x1c\x1c\x18\x05urn:s\x00\x00\x1c\x1c\x18\x05urn:p\x00\x00\x1c\x3c\x18\x01x\x18\x02en\x00\x00\x00\x00",
        b"\x65\x02\x00",
    ];
    let registry = Registry::temp();
    let bytes = rows.concat();
    registry.write("old.ttl", "");
    registry.write("new.ttl", turtle("<urn:s> <urn:p> 'x'@en ."));
    registry.write("given", &bytes);
    registry.run(&["apply", "old.ttl", "given"]).rdf().is("<urn:s> <urn:p> 'x'@en .");
    registry.save("written", 1, &["diff", "old.ttl", "new.ttl", "--format", "rdf-patch-binary"]);
    let written = std::fs::read(registry.path("written")).unwrap();
    assert!(
        written.starts_with(b"\x1c\x18\x02id\x1c\x1c\x18\x29uuid:") && written.ends_with(&bytes)
    );

    registry.write("given", &bytes[..20]);
    registry
        .run(&["apply", "old.ttl", "given"])
        .refused(2)
        .says("given, row 2: the patch is damaged or cut short");
}

#[test]
#[ignore = "needs the corpus"]
fn jenas_patches_are_read() {
    let registry = Registry::temp();
    registry.write("empty.nq", "");
    let mut pending = vec![std::path::PathBuf::from(corpus("suites/rdf-patch"))];
    let mut count = 0;
    while let Some(path) = pending.pop() {
        if path.is_dir() {
            pending.extend(path.read_dir().unwrap().map(|entry| entry.unwrap().path()));
        } else {
            let text = std::fs::read_to_string(&path).unwrap();
            let added = text.lines().filter(|line| {
                line.starts_with("A ") && !text.contains(&format!("D {}", &line[2..]))
            });
            assert_eq!(
                registry.run(&["apply", "empty.nq", path.to_str().unwrap()]).ok().lines().count(),
                added.count()
            );
            count += 1;
        }
    }
    assert_eq!(count, 13);

    let log = |names: &[&str]| {
        let folder =
            corpus("suites/rdf-patch/rdf-delta/rdf-delta-integration-tests/testing/test_dlink");
        let files: Vec<String> =
            names.iter().map(|name| format!("{folder}/patch{name}.rdfp")).collect();
        registry.run(
            &[&["apply", "empty.nq"], &files.iter().map(String::as_str).collect::<Vec<_>>()[..]]
                .concat(),
        )
    };
    assert_eq!(log(&["3", "1", "2"]).ok().lines().count(), 2);
    for second in ["3", "_bad_1", "_bad_2", "_bad_3"] {
        log(&["1", second]).refused(1);
    }
}
