//! House rules that are SHACL shapes.

use crate::harness::{Dice, Registry, corpus, turtle};

const SHACL: &str =
    "@prefix sh: <http://www.w3.org/ns/shacl#> . @prefix s: <http://example.org/shapes#> .\n";
const TERMS: &str = ":a a skos:Concept ; skos:prefLabel 'A'@en ; skos:definition 'The first.'@en ; skos:notation '1' .
                     :b a skos:Concept ; skos:prefLabel 'B'@en ; skos:definition 'The second.'@en .";
const NOTATION: &str = "s:Concept a sh:NodeShape ; sh:targetClass skos:Concept ;
    sh:property [ sh:path skos:notation ; sh:minCount 1 ; sh:message 'Give it a code.'@en, 'Gib ihm einen Code.'@de ] .";

fn shapes(statements: &str) -> String {
    format!("{SHACL}{}", turtle(statements))
}

fn with_shapes(statements: &str) -> Registry {
    let registry = Registry::temp().settings("");
    registry.write("v/checks/profile.ttl", shapes(statements));
    registry
}

/// Returns what a shape with these constraints says about `:a`, which has these statements too.
fn messages(constraints: &str, statements: &str) -> Vec<String> {
    let registry = with_shapes(&format!("s:Shape sh:targetNode :a ; {constraints} ."));
    let report =
        registry.publish("2020-01-01", &format!("{TERMS} {statements}"), &["--json"]).json();
    let findings = report["findings"]
        .as_array()
        .unwrap_or_else(|| panic!("{report}"))
        .iter()
        .filter(|finding| finding["rule"] == "profile");
    findings.map(|finding| finding["message"].as_str().unwrap().to_owned()).collect()
}

#[test]
fn a_violation_refuses_the_release_and_names_the_term_the_property_and_the_message() {
    let registry = with_shapes(NOTATION);
    assert_eq!(registry.refusal("2020-01-01", TERMS), ["profile :b"]);
    let finding = &registry.publish("2020-01-01", TERMS, &["--json"]).json()["findings"][0];
    assert_eq!(finding["property"], "http://www.w3.org/2004/02/skos/core#notation");
    assert_eq!(
        finding["message"],
        "must have at least 1 value of skos:notation, but has none. The shape says: Give it a code"
    );
}

#[test]
fn other_severities_warn_once_and_check_finds_them_again() {
    let registry =
        with_shapes(&NOTATION.replace("sh:minCount", "sh:severity sh:Info ; sh:minCount"));
    assert_eq!(
        registry.publish("2020-01-01", TERMS, &["--json"]).findings("warning"),
        ["profile :b"]
    );
    let more = format!(
        "{TERMS} :c a skos:Concept ; skos:prefLabel 'C'@en ; skos:definition 'The third.'@en ."
    );
    assert_eq!(
        registry.publish("2020-02-01", &more, &["--json"]).findings("warning"),
        ["profile :c"]
    );
    assert_eq!(
        registry.run(&["check", "v", "--json"]).findings("warning"),
        ["profile :b", "profile :c"]
    );
    registry.assert_dump_rebuilds();
}

#[test]
fn shapes_see_the_plain_view_and_its_literals_as_they_were_given() {
    assert_eq!(messages("sh:property [ sh:path dct:hasVersion ; sh:maxCount 0 ]", ""), [""; 0]);
    let query = "sh:sparql [ sh:select 'SELECT $this ?value { $this skos:example ?value }' ; sh:message 'It has {?value}.' ]";
    let said = messages(query, ":a skos:example 007 .");
    assert!(said[0].ends_with("The shape says: It has 007"), "{said:?}");
}

#[test]
fn a_choice_says_what_each_branch_wanted() {
    let of_value = "sh:property [ sh:path skos:notation ; sh:or ( [ sh:datatype xsd:integer ] [ sh:pattern '^[A-Z]' ; sh:minLength 2 ] ) ]";
    let said = messages(of_value, "");
    assert!(
        said[0]
            .starts_with("has skos:notation \"1\", which must either be a valid xsd:integer, or "),
        "{said:?}"
    );
    assert!(
        said[0].contains("match the pattern ^[A-Z]")
            && said[0].contains("have at least 2 characters"),
        "{said:?}"
    );
    let of_node = "sh:or ( [ sh:path dct:source ; sh:minCount 1 ] [ sh:path skos:notation ; sh:nodeKind sh:IRI ] )";
    assert_eq!(
        messages(of_node, ""),
        [
            "must either have at least 1 value of dcterms:source, or have each skos:notation be an IRI"
        ]
    );
}

#[test]
fn a_blank_node_is_reported_with_its_term_also_by_a_query() {
    let inner = "sh:property [ sh:path skos:note ; sh:property [ sh:path dct:creator ; sh:minCount 1 ] ;
                 sh:sparql [ sh:select 'SELECT $this { $this $PATH [ rdf:value [] ] }' ] ] .
                 s:Note sh:targetObjectsOf skos:note ; sh:sparql [ sh:message 'Blank.' ; sh:select 'SELECT $this { $this rdf:value ?v FILTER isBlank($this) }' ]";
    let said = messages(inner, ":a skos:note [ rdf:value 'x' ] .").join("\n");
    assert!(
        said.contains("has the value [ … ], which must have at least 1 value of dcterms:creator"),
        "{said}"
    );
    assert!(said.contains("The shape says: Blank"), "{said}");
}

#[test]
fn a_recursive_shape_ends_and_finds_a_fault_at_any_distance() {
    let ring = "sh:property [ sh:path skos:related ; sh:node s:Shape ], [ sh:path skos:prefLabel ; sh:minCount 1 ]";
    assert_eq!(messages(ring, ":a skos:related :b . :b skos:related :a ."), [""; 0]);
    assert_eq!(
        messages(ring, ":a skos:related :b . :b skos:related :a, :c . :c skos:related :a .").len(),
        1
    );
}

#[test]
fn what_is_not_supported_is_refused_by_name() {
    for (constraints, words) in [
        ("sh:rule [ a sh:TripleRule ]", "s:Shape uses sh:rule"),
        ("sh:target [ sh:select 'SELECT ?this {}' ]", "uses sh:target"),
        ("sh:property [ sh:path skos:note ; sh:mincount 1 ]", "did you mean sh:minCount?"),
        (
            "sh:property [ sh:path skos:note ; sh:minCount '1' ]",
            "the shape for skos:note in s:Shape has sh:minCount",
        ),
        ("sh:property [ sh:path skos:note ; <http://datashapes.org/dash#stem> 'a' ]", "stem"),
        ("sh:property [ sh:minCount 1 ]", "sh:path"),
        ("sh:minCount 1", "needs a sh:path"),
        ("sh:node s:Elsewhere", "sh:node s:Elsewhere"),
        ("sh:in :a", "a list in round brackets"),
        ("sh:pattern '(?=a)'", "sh:pattern"),
        ("sh:sparql [ sh:select 'SELECT $this { MINUS { $this ?p ?o } }' ]", "MINUS"),
        ("sh:sparql [ sh:select 'SELECT $this { $this }' ]", "has a query that cannot be run"),
        (
            "sh:sparql [ sh:select 'SELECT $this { FILTER regex(str($this), \"(?!a)\") }' ]",
            "regular expression",
        ),
        ("sh:js [] ; sh:rule []", "(and nor is sh:"),
        (
            "s:bad '(?!z)' . s:Check a sh:ConstraintComponent ; sh:parameter [ sh:path s:bad ] ;
             sh:validator [ sh:ask 'ASK { FILTER regex(str($value), $bad) }' ]",
            "regular expression",
        ),
        ("sh:class", "line"),
    ] {
        let registry = with_shapes(&format!("s:Shape sh:targetNode :a ; {constraints} ."));
        registry
            .fails(2, |r| r.publish("2020-01-01", TERMS, &[]))
            .says("checks/profile.ttl")
            .says(words);
    }
}

#[test]
fn a_file_that_is_not_run_gets_a_note() {
    let registry = with_shapes(
        "s:Shape sh:targetNode :a ; sh:node s:Shared . s: owl:imports <http://example.org/more> .",
    );
    registry.write("v/checks/shared.ttl", shapes("s:Shared sh:nodeKind sh:IRI ."));
    registry.write("v/checks/idle.ttl", shapes("s:Idle sh:nodeKind sh:Literal ."));
    registry.write("v/checks/other.jsonld", "{}");
    registry.write("v/checks/old/rule.rq", "SELECT {");
    let run = registry
        .publish("2020-01-01", TERMS, &[])
        .says("other.jsonld is not run")
        .says("old is not run");
    run.says("idle.ttl checks nothing")
        .says("imports <http://example.org/more>")
        .never_says("shared.ttl")
        .ok();
}

#[test]
fn a_folder_of_vocabularies_shares_its_checks_and_each_may_override_them() {
    let registry = Registry::temp();
    registry.write("all/checks/profile.ttl", shapes(NOTATION));
    registry.write("all/v/vocabulary.toml", "namespace = 'http://example.org/v/'");
    registry.write("all/v/2020-01-01.ttl", turtle(TERMS));
    for folder in ["all", "all/v", "all/v/2020-01-01.ttl"] {
        registry.fails(1, |r| r.run(&["publish", folder])).says("Give it a code");
    }
    #[cfg(unix)]
    {
        std::os::unix::fs::symlink("all/v", registry.path("link")).unwrap();
        registry.fails(1, |r| r.run(&["publish", "link"])).says("Give it a code");
    }
    registry.write(
        "all/v/vocabulary.toml",
        "namespace = 'http://example.org/v/'\nrules = { profile = 'off' }",
    );
    registry.run(&["publish", "all", "--dry-run"]).never_says("Give it a code").ok();
    registry.write("all/v/vocabulary.toml", "namespace = 'http://example.org/v/'");
    registry
        .write("all/v/checks/profile.ttl", shapes("s:Own sh:targetNode :a ; sh:nodeKind sh:IRI ."));
    registry.run(&["publish", "all"]).says("a rule of its own with that name").ok();
}

#[test]
fn a_finding_stands_beside_its_field_in_the_form() {
    let registry = with_shapes(&NOTATION.replace("sh:minCount 1", "sh:pattern '^[0-9]+$'"));
    let site = registry.release("2020-01-01", TERMS).site();
    let form = site.server.sign_in(&site.token);
    let form = form.open("/publish/v/terms/a?proposal=new").form("Save and review");
    let position = form.values("text").iter().position(|text| *text == "1").unwrap();
    let page = form.set_nth("text", position, "one").set("reason", "Words").send();
    let field = page.texts("[data-field='skos:notation']").concat();
    assert!(
        field.contains("This term has skos:notation \"one\", which must match")
            && field.contains("Give it a code."),
        "{field}"
    );
}

/// A proposal is validated only where its change can matter. A dry run validates everything.
#[test]
fn a_proposal_gets_the_findings_that_the_whole_release_would() {
    let far_reaching = "s:A sh:targetClass :Kind ; sh:property
        [ sh:severity sh:Warning ; sh:path ( skos:broader [ sh:zeroOrMorePath skos:related ] ) ; sh:class :Kind ],
        [ sh:severity sh:Warning ; sh:path [ sh:inversePath rdfs:seeAlso ] ; sh:maxCount 1 ],
        [ sh:severity sh:Warning ; sh:path skos:related ; sh:disjoint rdfs:seeAlso ; sh:not [ sh:path skos:broader ; sh:minCount 1 ] ] .
        s:B sh:targetObjectsOf skos:related ; sh:severity sh:Warning ; sh:closed true ;
        sh:ignoredProperties ( rdf:type rdfs:label rdfs:comment skos:related skos:broader ) .";
    let names = [":t0", ":t1", ":t2", ":t3", ":t4", ":t5", ":t6", ":t7"];
    let mut dice = Dice::seeded(35);
    let mut statement = || {
        let property = dice.pick(&["skos:broader", "skos:related", "rdfs:seeAlso"]);
        // A link leads to an earlier term, so that there is no cycle.
        let subject = 1 + dice.below(names.len() - 1);
        format!("{} {property} {} .", names[subject], dice.pick(&names[..subject]))
    };
    let base = String::from_iter(
        names
            .iter()
            .chain(&[":Kind"])
            .map(|name| format!("{name} rdfs:label '{name}' ; rdfs:comment 'x' .")),
    );
    let mut links = Vec::from_iter(names.map(|name| format!("{name} a :Kind .")));
    links.extend((0..10).map(|_| statement()));
    let site = with_shapes(far_reaching)
        .release("2020-01-01", &format!("{base} {}", links.concat()))
        .site();
    let mut found = 0;
    for round in 0..40 {
        let mut edited = links.clone();
        if round < links.len() {
            edited[round].clear()
        } else {
            edited.push(statement())
        }
        let file = turtle(&format!("{base} {}", edited.concat()));
        let post = |address| site.send("POST", address, &[("Content-Type", "text/turtle")], &file);
        let proposed = post("/vocabularies/v/proposals?title=T&reason=R");
        if proposed.status != 201 {
            assert_eq!(proposed.status, 409, "{}", proposed.body);
            continue;
        }
        let of_shapes = |body: &str| {
            let report: serde_json::Value = serde_json::from_str(body).unwrap();
            let findings =
                report.get("report").unwrap_or(&report)["findings"].as_array().unwrap().iter();
            Vec::from_iter(
                findings
                    .filter(|finding| finding["rule"] == "profile")
                    .map(|finding| format!("{} {}", finding["subject"], finding["message"])),
            )
        };
        let whole = of_shapes(&post("/vocabularies/v/releases?dry-run").body);
        assert_eq!(of_shapes(&proposed.body), whole, "{edited:?}");
        found += whole.len();
    }
    assert!(found > 5, "{found}");
}

#[test]
#[ignore = "needs the corpus and pySHACL"]
fn the_findings_in_queenslands_vocabularies_are_those_of_pyshacl() {
    let shapes = corpus("living/queensland-shapes/vocpub.ttl");
    let files = glob::glob(&corpus("living/queensland/**/*.ttl")).unwrap();
    let mut arguments = vec![shapes.clone()];
    let registry = Registry::temp();
    for (number, file) in files.map(|file| file.unwrap().display().to_string()).enumerate() {
        let folder = format!("v{number}");
        registry.run(&["init", &folder, &file]).ok();
        registry.write(&format!("{folder}/checks/vocpub.ttl"), std::fs::read(&shapes).unwrap());
        let settings = format!("{folder}/vocabulary.toml");
        let report = registry.run(&[
            "publish",
            &file,
            "--settings",
            &settings,
            "--date",
            "2026-01-01",
            "--dry-run",
            "--json",
        ]);
        registry.write(&format!("{folder}.json"), report.out);
        arguments.extend([file, format!("{folder}.json")]);
    }
    assert_eq!(arguments.len(), 1 + 2 * 24);
    registry.peer("shacl_results.py", &Vec::from_iter(arguments.iter().map(String::as_str)));
}

#[test]
fn a_text_can_be_kept_to_one_line_and_a_misspelt_message_only_gets_a_note() {
    let shape = "sh:property [ sh:path skos:note ; <http://datashapes.org/dash#singleLine> true ; sh:message: 'One line.' ]";
    let registry = with_shapes(&format!("s:Shape sh:targetNode :a ; {shape} ."));
    let run = registry
        .fails(1, |r| r.publish("2020-01-01", &format!("{TERMS} :a skos:note 'x\\ny' ."), &[]));
    run.says("must be on one line").says("\"sh:message:\", which is misspelt");
}

#[test]
fn a_shape_class_has_its_instances_as_its_target() {
    let shape = "skos:Concept a <http://datashapes.org/dash#ShapeClass> ; sh:property [ sh:path skos:notation ; sh:minCount 1 ] .";
    assert_eq!(with_shapes(shape).refusal("2020-01-01", TERMS), ["profile :b"]);
}
