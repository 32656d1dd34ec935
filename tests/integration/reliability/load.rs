//! Readers, writers and releases, all at once.

use super::{numbered, status, workers};
use crate::harness::Registry;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::time::{Duration, Instant};

/// `VERBARIUM_LOAD_SECONDS` sets how long it runs.
#[test]
#[ignore = "takes a minute"]
fn readers_never_see_half_a_release_and_memory_stays_flat() {
    let seconds = std::env::var("VERBARIUM_LOAD_SECONDS").map_or(45, |text| text.parse().unwrap());
    let site = &Registry::temp().site();
    let whole = Duration::from_secs(seconds);
    let requests = &AtomicUsize::new(0);
    let publish = |number| {
        let (date, release) = numbered(number);
        if number % 2 == 0 {
            site.send("POST", &format!("/vocabularies/v/releases?date={date}"), &[], &release)
                .status(201);
        } else {
            site.registry.write(&format!("v/{date}.ttl"), release);
            site.registry.run(&["publish", &format!("v/{date}.ttl")]).ok();
        }
        // A release shows on the next request, cached or not.
        site.get("/vocabularies/v/export", "application/n-triples")
            .says(&format!("\"{number}\"^^"));
    };
    publish(0);
    let draft = &site.copy("v");
    let started = Instant::now();
    let clients: [&(dyn Fn(usize) + Sync); 4] = [
        &|_| {
            let query = "SELECT (COUNT(*) AS ?terms) { ?s <http://elsewhere.example/number> ?n ; dcterms:modified ?day .
                         ?v dcterms:isVersionOf ?s ; dcterms:issued ?day ; <http://elsewhere.example/number> ?n
                         FILTER NOT EXISTS { ?s dcterms:issued ?any } } GROUP BY ?n ?day";
            assert_eq!(site.server.select("/sparql", query), ["40"]);
        },
        &|n| {
            let export = site
                .get(&format!("/vocabularies/v/export?format=nt&at={}", 2000 + n % 50), "*/*")
                .status(200)
                .body;
            let numbers: Vec<&str> =
                export.lines().filter_map(|line| line.split("number> ").nth(1)).collect();
            assert_eq!(numbers, [numbers[0]; 40]);
        },
        &|n| {
            site.get(&format!("/vocabularies/v/terms/t{}", n % 40), "text/html").status(200);
            site.get(&format!("/search?q=T{}", n % 40), "*/*").status(200).says("\"iri\"");
        },
        &|n| {
            draft.edit(&format!("DELETE {{ ?s ex:number ?n }} INSERT {{ ?s ex:number {n} }} WHERE {{ ?s ex:number ?n FILTER(?s = :t1) }}"));
            assert_eq!(draft.select("SELECT ?n { :t1 ex:number ?n }", &[]), [n.to_string()]);
        },
    ];
    let memory: Vec<usize> = std::thread::scope(|scope| {
        for client in clients {
            scope.spawn(move || {
                (0..).take_while(|_| started.elapsed() < whole).for_each(|n| {
                    client(n);
                    requests.fetch_add(1, Relaxed);
                })
            });
        }
        let sample = |number: u32| {
            publish(number as usize);
            std::thread::sleep((whole * number / 60).saturating_sub(started.elapsed()));
            let pids = workers(&site.server).into_iter().chain([site.server.process.id()]);
            pids.filter_map(status).map(|status| status.2 >> 20).sum()
        };
        (1..=60).map(sample).collect()
    });
    eprintln!("{} rounds of requests; MiB: {memory:?}", requests.load(Relaxed));
    let mean = |samples: &[usize]| samples.iter().sum::<usize>() / samples.len();
    assert!(mean(&memory[45..]) < mean(&memory[15..30]) * 5 / 4 + 16, "{memory:?}");
    site.registry.run(&["check"]).ok();
}
