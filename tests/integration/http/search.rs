//! Finding terms.

use crate::harness::Registry;
use serde_json::Value;

#[test]
fn search_ranks_and_ignores_case_and_accents() {
    let rest = ":b rdfs:label 'Greater heron'@en, '大蒼鷺'@zh, 'アオサギ'@ja . :c rdfs:comment 'Eats what a heron does' .
                :old rdfs:label 'heron' ; owl:deprecated true .";
    let registry =
        Registry::temp().release("2020-01-01", &format!(":a rdfs:label 'Hernshaw' . {rest}"));
    let server = registry.serve(&[]);
    let found = |query: &str| {
        let query: String = form_urlencoded::byte_serialize(query.as_bytes()).collect();
        let answer: Value = serde_json::from_str(
            &server.get(&format!("/search?q={query}"), "*/*").status(200).body,
        )
        .unwrap();
        answer["results"]
            .as_array()
            .unwrap()
            .iter()
            .map(|hit| hit["name"].as_str().unwrap())
            .collect::<Vec<_>>()
            .join(" ")
    };
    assert_eq!(found("heron"), "old b c");
    registry.publish("2020-02-01", &format!(":a rdfs:label 'Héron'@fr . {rest}"), &[]).ok();
    for (query, names) in [
        ("HERON", "a old b c"),
        ("hernsh", "a"),
        ("蒼鷺", "b"),
        ("ｻｷﾞ", "b"),
        ("heron greater", "b"),
        ("v:c", "c"),
        ("", ""),
    ] {
        assert_eq!(found(query), names, "{query}");
    }
    server.get("/search?q=hernshaw", "text/html").says("Formerly");
    server.get("/search?q=a&vocabulary=w", "*/*").status(404);
}

#[test]
fn the_best_few_matches_are_the_start_of_all_of_them() {
    let texts = ["heron", "herons", "grey heron", "nightheron", "a heron of the marsh", "egret"];
    let term = |n: usize| {
        let label = texts[n * 5 % 6];
        let comment = texts[n / 7 % 6];
        format!(
            ":t{n} rdfs:label '{label}{}' ; rdfs:comment '{comment}' ; owl:deprecated {} . ",
            "s".repeat(n % 4),
            n.is_multiple_of(9)
        )
    };
    let registry = Registry::temp().release("2020-01-01", &String::from_iter((0..60).map(term)));
    let server = registry.serve(&[]);
    let search = |limit: usize| -> Value {
        serde_json::from_str(&server.get(&format!("/search?q=heron&limit={limit}"), "*/*").body)
            .unwrap()
    };
    let all = search(60);
    let ranked = all["results"].as_array().unwrap();
    assert_eq!(all["total"], ranked.len());
    assert!((51..60).contains(&ranked.len()));
    for limit in [1, 2, 7, 20, 50] {
        let few = search(limit);
        assert_eq!(few["total"], all["total"]);
        assert_eq!(few["results"].as_array().unwrap()[..], ranked[..limit]);
    }
}

#[test]
fn a_term_named_search_does_not_hide_the_route() {
    let registry = Registry::temp();
    registry.write("root.ttl", "<http://root.example/search> <urn:p> 1 .");
    registry.run(&["publish", "root.ttl"]).ok();
    let server = registry.serve(&[]);
    let get = |path| server.send("GET", path, &[("Host", "root.example")], "").status;
    assert_eq!(["/search", "/search?q=a", "/search?q=a&vocabulary=none"].map(get), [303, 200, 404]);
}
