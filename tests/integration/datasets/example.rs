//! The worked example of the versioning specification.

use crate::harness::{AT, Rdf, Registry, encoded};
use oxigraph::model::{BlankNode, Term, Triple};

const GOBLIN: (&str, &str) = ("X-EventSource-Creator", "http://example.com/GreenGoblin");
const PETER: (&str, &str) = ("X-EventSource-Creator", "http://example.com/PeterParker");
const TITLE: &str = "X-EventSource-Title";
const PREFIXES: &str = "PREFIX foaf: <http://xmlns.com/foaf/0.1/> PREFIX : <http://example.com/>
    PREFIX es: <http://drugis.org/eventSourcing/es#> PREFIX dct: <http://purl.org/dc/terms/>";

/// With blank nodes for what the server names, and `true` for each time.
fn shape(Rdf(graph): Rdf, origin: &str) -> Rdf {
    let unnamed = |term: Term| match &term {
        Term::NamedNode(iri) if let Some(path) = iri.as_str().strip_prefix(origin) => {
            BlankNode::new_unchecked(path.replace('/', "")).into()
        }
        Term::Literal(time) if time.datatype().as_str().ends_with("#dateTime") => {
            Term::Literal(true.into())
        }
        _ => term,
    };
    let triple = |t: Triple| {
        Triple::from_terms(unnamed(t.subject.into()), t.predicate, unnamed(t.object)).unwrap()
    };
    Rdf(graph.iter().map(|t| triple(t.into_owned())).collect())
}

#[test]
fn it_runs_request_by_request_and_leaves_the_store_that_it_prints() {
    let site = Registry::temp().site();
    let claim = site.created(site.send(
        "POST",
        "/datasets",
        &[GOBLIN, (TITLE, "SW5pdGlhbCB2ZXJzaW9u")],
        "",
    ));
    let headers = [
        GOBLIN,
        ("Content-Type", "text/turtle"),
        (TITLE, "UGV0ZXIgUGFya2VyIGlzIFNwaWRlcm1hbg=="),
        (
            "X-EventSource-Description",
            "SXQgaXMgdGltZSB0aGUgd29ybGQga25ldy4uLg0KVGhhdCBQZXRlciBQYXJrZXIgaXMgU3BpZGVybWFuIQ==",
        ),
        (AT, &claim.first),
    ];
    let claimed = ":PeterParker a foaf:Person ; foaf:name 'Peter Parker', 'Spiderman' .";
    let graph = "/data?graph=http://example.com/PeterParker";
    let second =
        claim.send("POST", graph, &headers, &format!("{PREFIXES} {claimed}")).status(204).version();

    let headers = [PETER, (TITLE, "Q29weSBHcmVlbkdvYmxpbi9TcGlkZXJtYW4=")];
    let reply =
        site.created(site.send("POST", &format!("/datasets?copyOf={second}"), &headers, ""));
    let headers = [
        PETER,
        ("Content-Type", "application/sparql-query"),
        (TITLE, "VGhlIEdyZWVuIEdvYmxpbiBpcyBhIGxpYXIh"),
        (AT, &second),
    ];
    let spiderman = ":Spiderman a foaf:Person ; foaf:name 'Spiderman' .";
    let homepage = ":PeterParker foaf:homepage <http://www.okcupid.com/profile/PeterParker> .";
    let name = ":PeterParker foaf:name 'Spiderman' .";
    let update = format!(
        "{PREFIXES} DELETE DATA {{ GRAPH :PeterParker {{ {name} }} }} ;
         INSERT DATA {{ GRAPH :Spiderman {{ {spiderman} }} GRAPH :PeterParker {{ {homepage} }} }}"
    );
    let last = reply.send("POST", "/update", &headers, &update).status(204).version();
    reply.send("POST", "/update", &headers, &update).status(409);

    let rdf = |text: &str| Rdf::parse(&format!("{PREFIXES} {text}"));
    let ask = |query: &str| {
        site.get(
            &format!("/query?query={}", encoded(&format!("{PREFIXES} {query}"))),
            "text/turtle",
        )
        .rdf()
    };
    let store = ask("CONSTRUCT WHERE { ?s ?p ?o }");
    shape(store.clone(), &site.server.origin).same_as(rdf(
        "_:a a es:Dataset ; dct:date true ; dct:creator :GreenGoblin ; es:head _:a2 .
         _:b a es:Dataset ; dct:date true ; dct:creator :PeterParker ; es:head _:b2 .
         _:a1 a es:DatasetVersion ; es:dataset _:a ; dct:date true ; dct:creator :GreenGoblin ; dct:title 'Initial version' .
         _:a2 a es:DatasetVersion ; es:dataset _:a ; dct:date true ; dct:creator :GreenGoblin ; es:previous _:a1 ;
           dct:title 'Peter Parker is Spiderman' ;
           dct:description 'It is time the world knew...\\r\\nThat Peter Parker is Spiderman!' ;
           es:graph_revision [ es:graph :PeterParker ; es:revision _:r1 ] .
         _:b1 a es:DatasetVersion ; es:dataset _:b ; dct:date true ; dct:creator :PeterParker ;
           dct:title 'Copy GreenGoblin/Spiderman' ; es:merged _:a2 ; es:mergeType es:MergeCopyTheirs ;
           es:graph_revision [ es:graph :PeterParker ; es:revision _:r1 ] .
         _:b2 a es:DatasetVersion ; es:dataset _:b ; dct:date true ; dct:creator :PeterParker ; es:previous _:b1 ;
           dct:title 'The Green Goblin is a liar!' ;
           es:graph_revision [ es:graph :PeterParker ; es:revision _:r2 ], [ es:graph :Spiderman ; es:revision _:r3 ] .
         _:r1 a es:Revision ; es:version _:a2 ; es:assertions [] .
         _:r2 a es:Revision ; es:version _:b2 ; es:previous _:r1 ; es:assertions [] ; es:retractions [] .
         _:r3 a es:Revision ; es:version _:b2 ; es:assertions [] .",
    ));

    for (version, graph, side, expected) in [
        (&second, "PeterParker", "assertions", claimed),
        (&last, "PeterParker", "retractions", name),
        (&last, "PeterParker", "assertions", homepage),
        (&last, "Spiderman", "assertions", spiderman),
    ] {
        let which = format!(
            "<{version}> es:graph_revision [ es:graph :{graph} ; es:revision/es:{side} ?g ]"
        );
        ask(&format!("CONSTRUCT {{ ?s ?p ?o }} {{ {which} GRAPH ?g {{ ?s ?p ?o }} }}"))
            .same_as(rdf(expected));
        let iri =
            site.server.select("/query", &format!("{PREFIXES} SELECT ?g {{ {which} }}")).remove(0);
        site.get(&iri, "text/turtle").rdf().same_as(rdf(expected));
        ask(&format!("CONSTRUCT {{ ?s ?p ?o }} FROM <{iri}> {{ ?s ?p ?o }}"))
            .same_as(rdf(expected));
    }

    // The copy's history has all but the other dataset and that one's first version.
    let is_beyond = |t: &oxigraph::model::TripleRef| {
        [&claim.iri, &claim.first].iter().any(|iri| t.subject.to_string() == format!("<{iri}>"))
    };
    site.get(&reply.iri, "*/*").rdf().same_as(Rdf(store
        .0
        .iter()
        .filter(|t| !is_beyond(t))
        .collect()));
    site.get(&last, "*/*").status(200).says("es:head").says("es:retractions");
    site.get("/datasets", "*/*").says(&claim.iri).says(&reply.iri);
}
