//! The Reconciliation Service API.

use super::{registry, with_ontology};
use crate::harness::{NS, Registry, Response, Server};
use serde_json::{Value, json};

fn thesaurus() -> Registry {
    let terms = |first_label: &str| {
        format!(
            ":1 a skos:Concept; skos:prefLabel '{first_label}'@en, 'Étoiles variables'@fr; skos:altLabel 'Pulsators'@en;
                skos:notation 'P1.07'; skos:definition 'Stars whose <b>light</b> changes.'@en .
             :2 a skos:Concept; skos:prefLabel 'Mercury'@en . :3 a owl:Class; skos:prefLabel 'Mercury'@en .
             :4 a skos:Concept; skos:prefLabel 'Absorption'@en . :5 a skos:Concept; skos:prefLabel 'Type II stars'@en .
             :6 a skos:Concept; skos:prefLabel 'Blood group B+'@en .
             :10 a skos:Concept; skos:prefLabel 'B stars'@en . :8 a skos:Concept; skos:prefLabel 'Be stars'@en . :9 a skos:Concept; skos:prefLabel 'crenate'@en ."
        )
    };
    Registry::temp()
        .release("2020-01-01", &terms("Changing suns"))
        .release("2021-01-01", &terms("Variable stars"))
}

fn post(server: &Server, path: &str, field: &str, text: &str) -> Response {
    let body = form_urlencoded::Serializer::new(String::new()).append_pair(field, text).finish();
    server.send("POST", path, &[("Content-Type", "application/x-www-form-urlencoded")], &body)
}

fn parsed(response: Response) -> Value {
    serde_json::from_str(&response.status(200).body).unwrap()
}

/// Returns the names of the candidates' terms, with `!` after a match.
fn ranked(server: &Server, path: &str, query: Value) -> Vec<String> {
    let query = if query.is_string() { json!({"query": query}) } else { query };
    let answer = parsed(post(server, path, "queries", &json!({"q0": query}).to_string()));
    let short = |found: &Value| {
        found["id"].as_str().unwrap().replace(NS, "")
            + if found["match"] == true { "!" } else { "" }
    };
    answer["q0"]["result"].as_array().unwrap().iter().map(short).collect()
}

#[test]
fn a_term_is_found_by_any_of_its_names_and_only_a_clear_winner_is_a_match() {
    let registry = thesaurus();
    let server = registry.serve(&[]);
    for (text, first) in [
        ("Variable stars", "1!"),
        (" VARIABLE  STARS", "1!"),
        ("etoiles variables", "1!"),
        ("variable-stars", "1!"),
        ("pulsators", "1!"),
        ("Changing suns", "1!"),
        ("P1.07", "1!"),
        ("v:1", "1!"),
        ("http://example.org/v/1", "1!"),
        ("Varaible stars", "1!"),
        ("Varyable stars", "1"),
        ("stars, variable", "1"),
        ("Mercury", "2"),
        ("Adsorption", "4"),
        ("Type III stars", "5"),
        ("Blood group B-", "6"),
        ("B(e) stars", "8"),
        ("Bestars", "8"),
        ("create", "9"),
        ("group", "6"),
    ] {
        assert_eq!(ranked(&server, "/reconcile", json!(text))[0], first, "{text}");
    }
    for text in ["P1.08", "v:7", "7", "", "zebra crossing"] {
        assert_eq!(ranked(&server, "/reconcile", json!(text)), [""; 0], "{text}");
    }
    assert_eq!(ranked(&server, "/reconcile", json!({"query": "Mercury", "limit": 1})), ["2"]);
}

#[test]
fn a_type_or_a_property_is_a_hint_and_not_a_filter() {
    let registry = thesaurus();
    let class = "http://www.w3.org/2002/07/owl#Class";
    let server = registry.serve(&[]);
    let found = |query| ranked(&server, "/vocabularies/v/reconcile", query);
    assert_eq!(
        found(json!({"query": "Mercury", "type": class, "type_strict": "all"})),
        ["3!", "2"]
    );
    assert_eq!(found(json!({"query": "Absorption", "type": [class]})), ["4!"]);
    assert_eq!(
        found(
            json!({"query": "Mercury", "properties": [{"pid": "iri", "v": {"id": format!("{NS}3")}}]})
        ),
        ["3!", "2"]
    );
    assert_eq!(found(json!({"properties": [{"pid": "notation", "v": ["P1.07"]}]})), ["1!"]);
}

#[test]
fn a_text_that_may_as_well_mean_a_deprecated_term_is_no_match() {
    let terms = ":a rdfs:label 'Code'; owl:deprecated true; dct:isReplacedBy :b . :b rdfs:label 'Software' .
        :c rdfs:label 'code' . :d rdfs:label 'Attribute'; owl:deprecated true .
        :e rdfs:label 'Attribute'; owl:deprecated true; dct:isReplacedBy :f . :f rdfs:label 'Value' .";
    let registry = Registry::temp().release("2020-01-01", terms);
    let server = registry.serve(&[]);
    for (text, first) in [("code", "c!"), ("Code", "c"), ("Attribute", "f")] {
        assert_eq!(ranked(&server, "/reconcile", json!(text))[0], first, "{text}");
    }
}

#[test]
fn an_old_name_leads_to_its_successor_as_of_the_day() {
    let registry = with_ontology(registry());
    let server = registry.serve(&[]);
    let found = |path, text: &str, limit: usize| {
        ranked(&server, path, json!({"query": text, "limit": limit}))
    };
    assert_eq!(found("/reconcile", "oldName", 2), ["newName!", "oldName"]);
    assert_eq!(found("/reconcile?at=2021", "old name", 1), ["middleName!"]);
    assert_eq!(found("/vocabularies/v/reconcile?at=2020", "oldName", 1), ["oldName!"]);
    assert_eq!(found("/reconcile", "bodySize", 3), ["bodyLength", "bodyMass", "bodySize"]);
    assert_eq!(found("/reconcile", "goneAway", 5), ["goneAway"]);
    assert_eq!(
        found("/reconcile", "BOAT:0000009", 1),
        ["http://purl.obolibrary.org/obo/BOAT_0000001!"]
    );
    assert!(found("/vocabularies/v/reconcile", "hull", 5).is_empty());
    post(&server, "/reconcile?at=2019", "queries", "{}").status(404).says("2020-01-01");

    registry.publish("2024-01-01", ":fresh rdfs:label 'Brand new' .", &["--merge"]).ok();
    assert_eq!(found("/reconcile", "brand new", 1), ["fresh!"]);
}

#[test]
fn extension_gives_the_definition_status_successor_and_newest_version() {
    let registry = registry();
    let server = registry.serve(&[]);
    let [colour, old] = ["colour", "oldName"].map(|name| format!("{NS}{name}"));
    let properties =
        ["definition", "status", "successor", "newest_version"].map(|id| json!({"id": id}));
    let query = json!({"ids": [colour, old, "urn:none"], "properties": properties}).to_string();
    let [now, then] = ["/reconcile", "/reconcile?at=2021"]
        .map(|path| parsed(post(&server, path, "extend", &query)));
    assert_eq!(now["meta"][3], json!({"id": "newest_version", "name": "Newest version"}));
    let row = |text: &str, day: &str| {
        json!({
            "definition": [{"str": text}], "status": [{"str": "recommended"}], "successor": [],
            "newest_version": [{"str": format!("{NS}colour-{day}")}],
        })
    };
    assert_eq!(now["rows"][&colour], row("The colour of the bill.", "2022-01-01"));
    assert_eq!(then["rows"][&colour], row("The colour of the wing.", "2020-01-01"));
    assert_eq!(now["rows"][&old]["status"], json!([{"str": "deprecated"}]));
    assert_eq!(
        now["rows"][&old]["successor"],
        json!([{"id": format!("{NS}newName"), "name": "The newName"}])
    );
    assert_eq!(now["rows"]["urn:none"]["status"], json!([]));
}

#[test]
fn the_manifest_leads_to_suggestions_and_to_the_only_page_that_may_be_framed() {
    let registry = thesaurus();
    let server = registry.serve(&[]);
    let manifest = parsed(server.get("/vocabularies/v/reconcile?at=2020", "*/*"));
    assert_eq!(
        json!([manifest["versions"], manifest["defaultTypes"][0]["name"]]),
        json!([["0.2"], "Concept"])
    );
    let get = |url: String| server.get(url.strip_prefix(&server.origin).unwrap(), "*/*");
    let ask = |service: &Value, query: &str| {
        parsed(get(format!(
            "{}{}?{query}",
            service["service_url"].as_str().unwrap(),
            service["service_path"].as_str().unwrap()
        )))
    };
    let suggested =
        |kind: &str, query: &str| ask(&manifest["suggest"][kind], query)["result"].take();
    assert_eq!(suggested("entity", "prefix=su")[0]["name"], "Changing suns");
    assert_eq!(
        suggested("entity", "prefix=merc&cursor=1"),
        json!([{"id": format!("{NS}3"), "name": "Mercury"}])
    );
    assert_eq!(suggested("type", "prefix=cla")[0]["id"], "http://www.w3.org/2002/07/owl#Class");
    assert_eq!(suggested("property", "prefix=succ")[0]["id"], "successor");
    assert_eq!(
        ask(&manifest["extend"]["propose_properties"], "type=x&limit=2")["properties"]
            .as_array()
            .unwrap()
            .len(),
        2
    );

    let page = |kind: &str| {
        get(manifest[kind]["url"].as_str().unwrap().replace("{{id}}", &format!("{NS}1")))
    };
    let preview = page("preview").status(200).says("Changing suns");
    assert!(!preview.body.contains("<b>") && !preview.body.contains("<form"));
    assert!(preview.all_of("Content-Security-Policy").ends_with("frame-ancestors *"));
    assert!(page("view").status(303).header("Location").ends_with("/1?at=2020-12-31"));
    for path in ["/", "/migrate", "/reconcile", "/vocabularies/v/terms/1", "/reconcile/preview"] {
        assert!(
            server
                .get(path, "text/html")
                .all_of("Content-Security-Policy")
                .ends_with("frame-ancestors 'none'"),
            "{path}"
        );
    }
}

#[test]
fn a_malformed_batch_names_the_cause_and_the_place() {
    let registry = thesaurus();
    let server = registry.serve(&[]);
    let many =
        Value::from_iter((0..1001).map(|key| (key.to_string(), json!({"query": "a"})))).to_string();
    for (field, text, cause) in [
        ("queries", "{\"q0\": {\"query\": }}", "at line 1 column 18"),
        ("queries", "[]", "give an object"),
        ("queries", r#"{"q0": {"query": "a"}, "q1": {"query": "b", "limit": "x"}}"#, "q1"),
        ("queries", r#"{"q0": {}}"#, "has neither"),
        ("queries", &many, "a batch may have 1000"),
        ("extend", r#"{"ids": []}"#, "missing field `properties`"),
        (
            "extend",
            r#"{"ids": [], "properties": [{"id": "colour"}]}"#,
            "there are definition, status",
        ),
        ("query", "Mercury", "the field queries"),
    ] {
        post(&server, "/reconcile", field, text).status(400).says(cause);
    }
    server.get("/vocabularies/w/reconcile", "*/*").status(404);
}

#[test]
fn a_false_friend_or_a_single_letter_is_only_a_candidate() {
    let terms = ":1 skos:prefLabel 'wall chart'@en, 'poster'@sl, 'Plakat'@de .
        :2 skos:prefLabel 'conference poster'@en; skos:altLabel 'poster'@en .
        :3 skos:prefLabel 'minus type'@en; skos:altLabel 'M'@en . :4 skos:prefLabel 'book'@en; skos:notation 'B' .";
    let registry = Registry::temp().release("2020-01-01", terms);
    let server = registry.serve(&[]);
    let first = |path, text: &str| ranked(&server, path, json!(text)).remove(0);
    for (text, found) in
        [("poster", "1"), ("Plakat", "1!"), ("M", "3"), ("B", "4!"), ("book chapter", "4")]
    {
        assert_eq!(first("/reconcile", text), found, "{text}");
    }
    assert_eq!(first("/reconcile?lang=sl", "poster"), "1!");
    let ask = |query: &str| post(&server, "/reconcile", "queries", &format!("{{\"q\": {query}}}"));
    ask(r#"{"query": "Plakat"}"#).says("Found as “Plakat” (de).");
    ask(r#"{"query": "book", "limit": "2"}"#).status(400).says("its limit must be a number");
}

#[test]
fn a_parent_tells_namesakes_apart_and_a_notation_finds_its_term_whatever_the_text() {
    let registry = Registry::temp().release(
        "2020-01-01",
        ":1 skos:prefLabel 'Perth' ; skos:broader :au . :2 skos:prefLabel 'Perth' ; skos:notation 'P-2' .
         :au skos:prefLabel 'Australia' . :sc skos:prefLabel 'Scotland' ; skos:narrower :2 .",
    );
    let server = registry.serve(&[]);
    let found = |text: &str, property: &str, value: &str| {
        ranked(
            &server,
            "/reconcile",
            json!({"query": text, "properties": [{"pid": property, "v": value}]}),
        )
        .join(" ")
    };
    assert_eq!(found("Perth", "skos:broader", "Scotland"), "2! 1");
    assert_eq!(found("", "notation", "P-2"), "2!");
    assert_eq!(found("Australia", "skos:notation", "P-2"), "au 2");
}
