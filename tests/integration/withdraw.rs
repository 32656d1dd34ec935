use crate::harness::Registry;

fn two_releases() -> Registry {
    Registry::temp()
        .release("2020-01-01", ":a ex:p 1 .")
        .release("2020-02-01", ":a ex:p 2 . :b ex:p 1 .")
}

#[test]
fn it_says_what_will_stop_resolving_and_waits_for_a_yes() {
    let run = two_releases()
        .fails(1, |r| r.run(&["withdraw", "v", "--date", "2020-02-01"]))
        .says("--yes");
    insta::assert_snapshot!(run.out);
}

#[test]
fn only_the_newest_release_goes() {
    let registry = two_releases();
    registry
        .fails(1, |r| r.run(&["withdraw", "v", "--date", "2020-01-01", "--yes"]))
        .says("only the newest");
    registry
        .fails(2, |r| r.run(&["withdraw", "v", "--date", "2020-01-02", "--yes"]))
        .says("it has 2020-01-01, 2020-02-01");
}

#[test]
fn a_withdrawn_release_might_never_have_been() {
    let everything = |r: &Registry| {
        r.select(
            "SELECT * { { ?s ?p ?o } UNION { GRAPH ?g { ?s ?p ?o } } } ORDER BY ?g ?s ?p ?o",
            &[],
        )
    };
    let mended = two_releases();
    let right = Registry::temp().release("2020-01-01", ":a ex:p 1 .");
    mended.run(&["withdraw", "v", "--date", "2020-02-01", "--yes"]).ok();
    assert_eq!(everything(&mended), everything(&right));
    let [mended, right] =
        [mended, right].map(|registry| registry.release("2020-02-01", ":a ex:p 3 ."));
    assert_eq!(everything(&mended), everything(&right));
}

#[test]
fn the_vocabulary_goes_with_its_only_release() {
    let registry = Registry::temp().release("2020-01-01", ":a ex:p 1 .");
    registry
        .run(&["withdraw", "v", "--date", "2020-01-01", "--yes"])
        .says("the vocabulary goes")
        .ok();
    assert_eq!(registry.run(&["list"]).ok(), "");
    registry
        .settings("iri = \"http://example.org/list\"")
        .release("2019-01-01", ":b ex:p 1 .")
        .export("plain")
        .is(":b ex:p 1 .");
}
