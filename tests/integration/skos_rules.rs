//! The warnings about a hierarchy of concepts, their mappings, and the names of standards.

use crate::harness::Registry;

/// Publishes a sound thesaurus of six concepts, with some more statements.
fn publish(statements: &str) -> (Registry, Vec<String>) {
    let concept = |name| {
        format!(
            ":{name} a skos:Concept ; skos:prefLabel '{name}'@en ; skos:definition 'It is {name}.'@en ; skos:inScheme : ."
        )
    };
    let concepts = ["top", "mid", "low", "x", "y", "lone"].map(concept).concat();
    let links = ": a skos:ConceptScheme . :top skos:topConceptOf : ; skos:narrower :mid, :x, :y . :low skos:broader :mid .";
    let registry = Registry::temp();
    let warnings = registry
        .publish("2020-01-01", &format!("{concepts} {links} {statements}"), &["--json"])
        .findings("warning");
    (registry, warnings)
}

#[track_caller]
fn assert_warns(statements: &str, expected: &[&str]) {
    assert_eq!(
        publish(&format!(":lone skos:broader :top . {statements}")).1,
        expected,
        "{statements}"
    );
}

#[test]
fn a_concept_that_nothing_connects_is_found_except_in_a_flat_list() {
    assert_eq!(publish("").1, ["unconnected-concept :lone"]);
    for link in [
        ":x skos:related :lone .",
        ": skos:hasTopConcept :lone .",
        ":set a skos:Collection ; skos:prefLabel 'Set' ; skos:member :lone .",
    ] {
        assert_eq!(publish(link).1, [""; 0], "{link}");
    }
    assert_eq!(
        publish(":other a skos:Concept ; skos:prefLabel 'O' ; skos:definition 'o' .").1,
        [""; 0]
    );
}

#[test]
fn a_parent_that_is_also_further_above_is_redundant() {
    assert_warns(":low skos:broader :top .", &["redundant-broader :low"]);
    assert_warns(":low skos:broader :x ; skos:broaderTransitive :top .", &[]);
}

#[test]
fn a_top_concept_has_no_parent_in_its_own_scheme() {
    assert_warns(": skos:hasTopConcept :mid .", &["top-concept-with-parent :mid"]);
    assert_warns(":mid skos:topConceptOf ex:smaller .", &[]);
}

#[test]
fn mappings_to_one_target_must_not_exclude_each_other() {
    assert_warns(":x skos:exactMatch ex:a ; skos:broadMatch ex:a .", &["clashing-mappings :x"]);
    assert_warns(":x skos:exactMatch ex:a ; skos:closeMatch ex:a ; skos:broadMatch ex:b .", &[]);
}

#[test]
fn a_name_that_its_standard_lacks_gets_advice_and_the_page_lists_all_its_users() {
    let (registry, warnings) = publish(
        ":lone skos:broader :top . :x skos:altlabel 'a' ; a dct:Agent . :y skos:altlabel 'b' ; skos:description 'd' . :low skos:altlabel 'c' . :mid skos:altlabel 'e' .",
    );
    assert_eq!(warnings.len(), 2, "{warnings:?}");
    let server = registry.serve(&[]);
    let page = server
        .browser()
        .open("/vocabularies/v/checks")
        .says("perhaps skos:altLabel is meant")
        .says("perhaps dcterms:description is meant");
    assert_eq!(page.texts(".findings .names a"), ["low", "mid", "x", "y", "y"]);
}

#[test]
fn a_missing_definition_is_to_get_the_property_that_the_others_have() {
    let (registry, _) =
        publish(":bare a skos:Concept ; skos:prefLabel 'Bare' ; skos:broader :top .");
    registry.run(&["check", "v"]).says("has no definition; add skos:definition\n");
}
