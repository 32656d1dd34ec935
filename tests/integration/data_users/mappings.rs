//! Migrating files of mappings in the SSSOM format, which declare their own prefixes.

use super::{registry, with_ontology};

const BOAT: &str = "#  BOAT: http://purl.obolibrary.org/obo/BOAT_\n";

fn mappings(curie_map: &str, object: &str) -> String {
    format!(
        "#license: https://example.org/a, b\n#curie_map:\n{curie_map}#mapping_set_id: urn:x:set\n\
         subject_id\tpredicate_id\tobject_id\tmapping_justification\n\
         X:1\tskos:exactMatch\t{object}\tsemapv:ManualMappingCuration\n"
    )
}

#[test]
fn a_successor_gets_a_prefix_that_the_file_declares_or_gains() {
    let registry = with_ontology(registry());
    let sea = "#  SEA: http://purl.obolibrary.org/obo/SEA_\n";
    let other_sea = "#  SEA: https://example.org/seas/\n";
    let ocean = "#  ocean: \"http://purl.obolibrary.org/obo/SEA_\"  # Ours.\n";
    for (declared, added, successor) in [
        ("", sea, "SEA:0000001"),
        (sea, "", "SEA:0000001"),
        (ocean, "", "ocean:0000001"),
        (other_sea, "#  SEA2: http://purl.obolibrary.org/obo/SEA_\n", "SEA2:0000001"),
    ] {
        let old = mappings(&format!("{BOAT}{declared}"), "BOAT:0000004");
        let new = mappings(&format!("{BOAT}{declared}{added}"), successor);
        let run = registry.mends("a.sssom.tsv", &old, &new);
        assert_eq!(
            run.ok().contains("the mended file's curie_map also has SEA"),
            !added.is_empty()
        );
        registry.mends("a.sssom.tsv", &old.replace('\n', "\r\n"), &new.replace('\n', "\r\n"));
    }
}

#[test]
fn a_prefix_means_what_the_file_declares() {
    let registry = with_ontology(registry());
    let hull = "#  hull: http://purl.obolibrary.org/obo/BOAT_\n";
    registry.mends("a.tsv", &mappings(hull, "hull:0000002"), &mappings(hull, "hull:0000003")).ok();
    let other_boats = mappings("#  BOAT: https://example.org/boats/\n", "BOAT:0000002");
    registry.mends("a.tsv", &other_boats, &other_boats).says("none of the terms").ok();
}

#[test]
fn a_note_asks_for_the_prefix_if_the_map_is_in_another_file() {
    let table = |object| {
        format!("subject_id\tpredicate_id\tobject_id\nBOAT:0000001\tskos:exactMatch\t{object}\n")
    };
    let registry = with_ontology(registry());
    registry.mends("a.tsv", &table("BOAT:0000004"), &table("SEA:0000001")).says(
        "Add these to the curie_map of the mended file: SEA: http://purl.obolibrary.org/obo/SEA_",
    );
    registry.mends("a.tsv", &table("BOAT:0000002"), &table("BOAT:0000003")).never_says("curie_map");
}

#[test]
fn a_prefix_is_added_to_a_map_that_has_remarks_or_was_saved_from_a_spreadsheet() {
    let registry = with_ontology(registry());
    let sea = "#  SEA: http://purl.obolibrary.org/obo/SEA_\n";
    for declared in [format!("# # Ours.\n{BOAT}"), format!("\"{}\"\t\t\t\n", BOAT.trim())] {
        let old = mappings(&declared, "BOAT:0000004");
        let new = mappings(&format!("{declared}{sea}"), "SEA:0000001");
        registry.mends("a.sssom.tsv", &old, &new).ok();
    }
}

#[test]
fn the_labels_beside_replaced_ids_get_a_note() {
    let labelled = |id| mappings(BOAT, id).replace("mapping_justification", "object_label");
    with_ontology(registry())
        .mends("a.tsv", &labelled("BOAT:0000002"), &labelled("BOAT:0000003"))
        .says("are still those of the old terms");
}
