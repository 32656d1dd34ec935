//! Files in each syntax, as people save them, and broken.

use crate::harness::{NS, Rdf, Registry, Run, gzip, turtle};

const XML_HEAD: &str = "<rdf:RDF xmlns:rdf='http://www.w3.org/1999/02/22-rdf-syntax-ns#' xmlns:ex='http://elsewhere.example/'>\n";

fn publish_file(registry: &Registry, extension: &str, content: impl AsRef<[u8]>) -> Run {
    let file = format!("v/2020-01-01.{extension}");
    registry.write(&file, content);
    registry.run(&["publish", &file])
}

#[test]
fn every_syntax_gives_back_literals_exactly() {
    let statements = r#":a a <http://elsewhere.example/1> ; ex:p 1.50, +01, 1E0, '1'^^xsd:boolean, 'x'^^xsd:integer, '', ' ',
        ' padded ', 'a\r\nb\tc', '<b>&amp;"]]>', 'عربي 😀'@ar, '<a>b</a>'^^rdf:XMLLiteral, '{"b":1, "a":2}'^^rdf:JSON, [ ex:q (1 2) ] ."#;
    let registry = Registry::temp().release("2020-01-01", statements);
    for (format, extension) in [
        ("ttl", "TTL"),
        ("nt", "nt"),
        ("nq", "nq"),
        ("trig", "trig"),
        ("rdf", "owl"),
        ("jsonld", "jsonld"),
    ] {
        let export = registry.run(&["export", "v", "--format", format]).ok();
        Rdf::parse_as(format, &export).is(statements);
        publish_file(&registry, extension, export).says("already published").ok();
    }
}

#[test]
fn rdf_xml_refuses_what_it_cannot_hold() {
    for (statements, words) in [
        (r":a ex:p 'bell\u0007' .", "control character"),
        (":a <http://elsewhere.example/1> 1 .", "XML name"),
    ] {
        let registry = Registry::temp().release("2020-01-01", statements);
        assert_eq!(
            registry.fails(2, |r| r.run(&["export", "v", "--format", "rdf"])).says(words).out,
            ""
        );
    }
}

#[test]
fn encodings_and_line_ends_change_nothing() {
    let text = turtle(":a ex:p 'é\\nb' .\r\n");
    let registry = Registry::temp().release("2020-01-01", ":a ex:p 'é\\nb' .");
    let utf16 = |text: &str| text.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<u8>>();
    let xml = format!(
        "{XML_HEAD}<rdf:Description rdf:about='a'><ex:p>é\r\nb</ex:p></rdf:Description></rdf:RDF>"
    );
    let latin = format!("<?xml version='1.0' encoding='ISO-8859-1'?>{xml}");
    for (extension, bytes) in [
        ("ttl", format!("\u{feff}{text}").into_bytes()),
        ("ttl", utf16(&format!("\u{feff}{text}"))),
        ("ttl", utf16(&text)),
        ("ttl", text.chars().map(|c| c as u8).collect()),
        ("xml", latin.chars().map(|c| c as u8).collect()),
        ("rdf", utf16(&format!("\u{feff}<?xml version='1.0' encoding='UTF-16'?>{xml}"))),
    ] {
        publish_file(&registry, extension, bytes).says("already published").ok();
    }
}

#[test]
fn a_broken_file_is_named_with_its_line_and_cause() {
    let element = "<rdf:Description rdf:about='a'><ex:p>1</ex:p></rdf:Description>\n";
    let json = |body: &str| format!("{{\n\"@id\": \"a\",\n{body}\n}}").into_bytes();
    let deep = format!("\"urn:p\": {}1{}", "[".repeat(200), "]".repeat(200));
    for (extension, bytes, place, cause) in [
        (
            "ttl",
            turtle(":a ex:p 1 .\n:b ex:p 'x' 'y' .").into_bytes(),
            "line 2, column 13",
            "comma",
        ),
        ("ttl", turtle("\n\n:a nope:p 1 .").into_bytes(), "line 3, column 4", "nope"),
        (
            "ttl",
            b"# \xc3\xa9\xc3\xa9\n<a> <p> 'caf\xe9' .".to_vec(),
            "line 2, column 13",
            "not valid UTF-8",
        ),
        ("nt", b"<urn:a> <urn:p> <urn:x y> .".to_vec(), "line 1", "Invalid IRI"),
        (
            "rdf",
            format!("{XML_HEAD}{element}<rdf:Description rdf:about='a^'/>\n{element}</rdf:RDF>")
                .into_bytes(),
            "line 3",
            "'^'",
        ),
        (
            "rdf",
            format!("{XML_HEAD}{element}<ex:a></ex:b></rdf:RDF>").into_bytes(),
            "line 3",
            "ex:b",
        ),
        ("rdf", format!("{XML_HEAD}{element}{element}").into_bytes(), "line 3", "cut short"),
        (
            "rdf",
            format!("<!DOCTYPE r [<!ENTITY e SYSTEM 'e.txt'>]>\n{XML_HEAD}</rdf:RDF>").into_bytes(),
            "line 1",
            "never fetches",
        ),
        ("jsonld", json("\"urn:p\": oops"), "line 3", "Unexpected"),
        ("jsonld", json("\"urn:p\": {\"@id\": \"urn:x y\"}"), "line 3", "not a valid IRI"),
        (
            "jsonld",
            json("\"urn:p\": {\"@value\": \"x\", \"@language\": \"en_GB\"}"),
            "line 3",
            "language tag",
        ),
        ("jsonld", json("\"@context\": \"urn:remote\""), "line 3", "never fetches"),
        ("jsonld", json(&deep), "line 3", "100 levels of nesting"),
    ] {
        let place = format!("2020-01-01.{extension}, {place}");
        Registry::temp().fails(2, |r| publish_file(r, extension, bytes)).says(&place).says(cause);
    }
}

#[test]
fn an_unreadable_file_still_gives_one_json_object() {
    let report = Registry::temp().fails(2, |r| r.publish("2020-01-01", ":a", &["--json"])).json();
    assert_eq!(report["status"], "error");
    assert!(report["error"].as_str().unwrap().contains("line 1"));
}

#[test]
fn a_limit_is_refused_by_name_and_can_be_raised() {
    let registry = Registry::temp();
    registry.write("v/2020-01-01.ttl", turtle(":a ex:p 1 ."));
    let with_limit = |bytes: &str| {
        let mut command = registry.command(&["publish", "v"]);
        command.env("VERBARIUM_MAX_FILE_BYTES", bytes);
        Run::of(command, "")
    };
    registry
        .fails(2, |_| with_limit("10"))
        .says("limit of 10 bytes in a file (set VERBARIUM_MAX_FILE_BYTES");
    registry.fails(2, |_| with_limit("1 MB")).says("whole number");
    with_limit("10000").ok();
}

#[test]
#[cfg(all(unix, target_pointer_width = "64"))]
fn a_named_file_over_four_gibibytes_is_refused_unread() {
    let registry = Registry::temp();
    registry.write("v/2020-01-01.ttl", "");
    // The file is sparse, so it takes no room.
    let file = std::fs::File::create(registry.path("v/2020-01-01.ttl")).unwrap();
    file.set_len((4 << 30) + 1).unwrap();
    registry.fails(2, |r| r.run(&["publish", "v"])).says("limit of 4294967296 bytes in a file");
}

#[test]
fn legal_xml_is_read_as_xml_means_it() {
    let registry = Registry::temp();
    let xml = format!(
        "<!DOCTYPE rdf:RDF [<!ENTITY v 'http://example.org/v/'>]>{XML_HEAD}<rdf:Description rdf:about='&v;a' xml:lang='en'>
         <ex:p xml:lang=''>none</ex:p> <ex:p>a<![CDATA[<x>]]>b<!-- no -->c</ex:p>
         <ex:p rdf:parseType='Literal'><b>bold</b> <ex:i>x</ex:i></ex:p></rdf:Description></rdf:RDF>"
    );
    publish_file(&registry, "rdf", xml).ok();
    let ex = "xmlns:ex=\"http://elsewhere.example/\"";
    registry.export("plain").is(&format!(
        ":a ex:p 'none', 'a<x>bc'@en, '<b>bold</b> <ex:i {ex}>x</ex:i>'^^rdf:XMLLiteral ."
    ));
}

#[test]
fn what_json_ld_drops_in_silence_gets_a_note() {
    let json = r#"{"@id": "a", "urn:p": 1, "definition": "lost", "skos:note": "n"}"#;
    publish_file(&Registry::temp(), "jsonld", json)
        .says("the key \"definition\" is ignored")
        .says("the prefix \"skos\"")
        .ok();
}

#[test]
fn the_content_decides_when_the_name_does_not() {
    let registry = Registry::temp().release("2020-01-01", ":a ex:p 'é', :b .");
    let export = |format| registry.run(&["export", "v", "--format", format]).ok().into_bytes();
    for format in ["ttl", "nt", "rdf", "jsonld"] {
        for extension in ["txt", "ttl", "rdf", "json", "csv"] {
            publish_file(&registry, extension, export(format)).says("already published").ok();
        }
        publish_file(&registry, &format!("{format}.gz"), gzip(&export(format)))
            .says("already published")
            .ok();
        registry.write("v/unnamed", gzip(&export(format)));
        registry
            .run(&["publish", "v/unnamed", "--date", "2020-01-01"])
            .says("already published")
            .ok();
    }
    let packed = gzip(&export("ttl"));
    registry.fails(2, |r| publish_file(r, "ttl.gz", &packed[..packed.len() - 12])).says("gzip");
}

#[test]
fn relative_iris_and_named_graphs_are_the_same_release() {
    let registry = Registry::temp().release("2020-01-01", ":a ex:p :b . :b ex:p 1 .");
    let p = "<http://elsewhere.example/p>";
    let quads = format!(
        "<{NS}a> {p} <{NS}b> <urn:g> .\n<{NS}b> {p} \"1\"^^<http://www.w3.org/2001/XMLSchema#integer> .\n"
    );
    for (extension, text) in [
        ("ttl", format!("<a> {p} <b> . <b> {p} 1 .")),
        ("trig", turtle("ex:g { :a ex:p :b } :b ex:p 1 .")),
        ("nq", quads),
    ] {
        publish_file(&registry, extension, text).says("already published").ok();
    }
}

#[test]
fn dates_are_iso_or_get_a_message() {
    let registry =
        Registry::temp().release("2020-01-01", ":a ex:p 1 .").release("2020-06-30", ":a ex:p 2 .");
    for (date, value) in [("2020", 2), ("2020-06", 2), ("2020-05", 1), ("2020-06-29T23:59:00Z", 1)]
    {
        registry.export_at("plain", date).is(&format!(":a ex:p {value} ."));
    }
    registry.run(&["export", "v", "--at", "03/04/2020"]).refused(2).says("YYYY-MM-DD");
}

#[test]
fn a_file_is_read_as_its_extension_says() {
    let registry = Registry::temp();
    let line = |name| {
        format!(
            "<http://xmlns.example/{name}> <http://elsewhere.example/p> <http://elsewhere.example/o> <http://elsewhere.example/g> .\n"
        )
    };
    registry.write("many.nq", (0..200).map(line).collect::<String>());
    registry.run(&["publish", "many.nq"]).says("200 added").ok();
}

#[test]
fn a_file_that_would_be_garbled_or_would_stall_its_parser_is_refused() {
    let chain: String =
        (0..900).map(|n| format!("\"k{n}\": {{\"@id\": \"k{}:x\"}},", n + 1)).collect();
    let attributes: String = (0..2000).map(|n| format!(" e:a{n}='1'")).collect();
    let in_encoding = |encoding: &'static encoding_rs::Encoding, text| {
        encoding.encode(&turtle(&format!(":a rdfs:label '{text}' ."))).0.into_owned()
    };
    let files: [(&str, Vec<u8>, &str); 4] = [
        (
            "jsonld",
            format!("{{\"@context\": {{ {chain} \"k900\": \"a:b\" }}, \"k0\": 1 }}").into(),
            "chain of other terms",
        ),
        (
            "rdf",
            format!("<e:A xmlns:e='http://elsewhere.example/'{attributes}/>").into(),
            "VERBARIUM_MAX_XML_ATTRIBUTES",
        ),
        ("ttl", in_encoding(encoding_rs::EUC_KR, "노 젓기"), "save the file as UTF-8"),
        ("ttl", in_encoding(encoding_rs::GBK, "船"), "save the file as UTF-8"),
    ];
    for (extension, bytes, cause) in files {
        let registry = Registry::temp();
        let file = format!("v/2020-01-01.{extension}");
        registry.write(&file, bytes);
        registry.fails(2, |r| r.run(&["publish", &file])).says(cause);
    }
}

#[test]
fn a_prefix_cannot_make_a_small_file_take_all_the_memory() {
    let registry = Registry::temp();
    let uses = (0..5000).map(|n| format!("p:{n} a p:A . ")).collect::<String>();
    registry.write("long.ttl", format!("@prefix p: <a:{}> . {uses}", "x".repeat(1 << 19)));
    let mut command = registry.command(&["publish", "long.ttl"]);
    command.env("VERBARIUM_MAX_FILE_BYTES", "1000000");
    Run::of(command, "").refused(2).says("with its prefixes expanded");
}
