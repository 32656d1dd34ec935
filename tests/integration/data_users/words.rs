//! Telling the names of terms from ordinary words that are spelt the same.

use super::registry;
use crate::harness::files::zip;
use crate::harness::{Registry, turtle};

/// Adds the vocabulary `large`, which has some hundred ordinary words among its names.
fn with_large_vocabulary(registry: Registry) -> Registry {
    let letters = || 'a'..='p';
    let words = letters().flat_map(|a| letters().map(move |b| format!("word{a}{b}")));
    let names = "title creator photo track region regionServed".split(' ').map(str::to_owned);
    let mut statements: String =
        words.chain(names).map(|name| format!("w:{name} a rdf:Property . ")).collect();
    for (old, new) in
        [("area", "regionServed"), ("serviceArea", "regionServed"), ("tracks", "track")]
    {
        statements +=
            &format!("w:{old} a rdf:Property; owl:deprecated true; dct:isReplacedBy w:{new} . ");
    }
    registry.write("large/vocabulary.toml", "namespace = 'http://example.org/large/'");
    let statements = format!("@prefix w: <http://example.org/large/> . {statements}");
    registry.write("large/2023-01-01.ttl", turtle(&statements));
    registry.run(&["publish", "large"]).ok();
    registry
}

impl Registry {
    #[track_caller]
    fn keeps(&self, table: &str) -> crate::harness::Run {
        self.mends("a.csv", table, table)
    }
}

#[test]
fn one_name_of_several_words_outweighs_many_ordinary_words() {
    let registry = with_large_vocabulary(registry());
    let table = |name| format!("title,creator,photo,area,{name}\n");
    registry
        .mends("a.csv", &table("oldName"), &table("newName"))
        .says("The header \"area\" was taken for an ordinary word")
        .ok();
    registry
        .mends("a.csv", "id,oldName,serviceArea,x,y\n", "id,newName,regionServed,x,y\n")
        .says("The header oldName in row 1 was read as a name of v.")
        .ok();
    registry
        .mends(
            "a.csv",
            "title,creator,photo,region,OLD_NAME,BODY_MASS,BODY_LENGTH\n",
            "title,creator,photo,region,newName,BODY_MASS,BODY_LENGTH\n",
        )
        .ok();
}

#[test]
fn a_word_of_a_large_vocabulary_needs_the_other_headers_to_speak_for_it() {
    let registry = with_large_vocabulary(registry());
    registry.keeps("county,title,area\n").says("name that vocabulary").ok();
    registry
        .check_data("a.csv", "county,title,area\n", &["--vocabulary", "large"])
        .says("1 is deprecated");
    registry.keeps("title,area (ha)\n").ok();
    registry.mends("a.csv", "title,area\n", "title,regionServed\n").ok();
    registry.mends("a.csv", "id,regionServed,tracks\n", "id,regionServed,track\n").ok();
    registry.keeps("id,x,y,regionServed,tracks\n").says("name that vocabulary").ok();
    with_large_vocabulary(Registry::temp())
        .mends("a.csv", "id,title,area\n", "id,title,regionServed\n")
        .ok();
}

#[test]
fn the_words_of_a_large_vocabulary_stay_under_the_headers_of_another() {
    let registry = with_large_vocabulary(registry());
    let table = |header, word| format!("{header},evidence\n1,{word}\n2,photo\n3,seen\n");
    registry.keeps(&table("bodyMass", "tracks")).says("were taken for ordinary words").ok();
    registry.mends("a.csv", &table("id", "tracks"), &table("id", "track"));
    registry.mends("a.csv", &table("bodyMass", "serviceArea"), &table("bodyMass", "regionServed"));

    let meta = r#"<archive><core><files><location>a.txt</location></files>
        <field index="0" term="http://example.org/v/stays"/></core></archive>"#;
    let archive = zip(&[("meta.xml", meta), ("a.txt", "tracks\ntracks\n")]);
    let (run, mended) = registry.mend("a.zip", &archive);
    run.says("were taken for ordinary words").ok();
    assert_eq!(mended, archive);
}

#[test]
fn a_class_among_properties_and_a_column_of_letters_are_the_files_own() {
    let registry = with_classes(registry());
    registry.write("codes/vocabulary.toml", "namespace = 'http://example.org/codes/'");
    registry.write("codes/2023-01-01.ttl", turtle("<http://example.org/codes/f> a skos:Concept ."));
    registry.run(&["publish", "codes"]).ok();
    registry.keeps("Sample,bodyMass,sex\n1,2,f\n3,4,f\n5,6,m\n").says("\"Sample\" was taken").ok();
    registry.check_data("a.csv", "sex\nf\nf\nm\n", &[]).says("\"m\" in codes");
}

#[test]
fn the_words_under_a_term_are_not_taken_for_the_properties_that_they_happen_to_name() {
    let registry = registry();
    let table = |header, last| format!("{header},bodyMass\ncolour,1\ncolour,2\n{last},3\n");
    let words = table("stays", "shape");
    registry.mends("a.csv", &words, &words).never_says("The values of").ok();
    registry.check_data("a.csv", table("field", "shape"), &[]).says("\"shape\" in v");
    registry.mends("a.csv", &table("stays", "oldName"), &table("stays", "newName")).ok();
}

#[test]
fn a_column_can_be_left_alone() {
    let registry = registry();
    let ignoring = |file, content: &[u8], header| {
        let output = format!("mended-{file}");
        registry.check_data(file, content, &["--ignore-column", header, "--output", &output])
    };
    let table = b"startDay,oldName,newName\nv:endDay,v:endDay,1\n";
    ignoring("a.csv", table, "start").says("no column \"start\" to ignore").refused(2);
    assert!(!registry.path("mended-a.csv").exists());
    ignoring("a.csv", table, "startDay").never_says("v:startDay");
    assert_eq!(registry.read("mended-a.csv"), "startDay,oldName,newName\nv:endDay,v:eventDay,1\n");
    ignoring("a.csv", table, "newName").says("two columns would have the same term");

    let meta = r#"<archive><core><files><location>a.txt</location></files>
        <field index="0" term="http://example.org/v/oldName" default="v:endDay"/></core></archive>"#;
    let archive = zip(&[("meta.xml", meta), ("a.txt", "v:startDay\n")]);
    ignoring("a.zip", &archive, "oldName").says("nothing to replace").ok();

    let server = registry.serve(&[]);
    let form =
        server.browser().open("/migrate").form("Check").file("a.csv", "oldName,startDay,stays");
    form.set("ignore-column", "oldName\r\nstartDay\r\n").send().says("None is deprecated");
}

#[test]
fn a_word_under_a_term_is_not_replaced_as_a_property_and_a_few_names_get_a_note() {
    let registry = with_large_vocabulary(registry());
    registry
        .keeps("regionServed,title\n1,tracks\n2,tracks\n")
        .says("taken for ordinary words")
        .ok();
    let few = "id,remark\n1,oldName\n2,windy\n3,calm\n";
    registry.check_data("a.csv", few, &["--vocabulary", "v"]).says("(remark) were taken for").ok();
}

#[test]
fn a_default_in_a_descriptor_may_be_a_bare_name() {
    let meta = |name| {
        format!(
            r#"<archive><core><field term="http://example.org/v/stays" default="{name}"/>
            <field term="http://example.org/v/bodyMass" default="colour"/></core></archive>"#
        )
    };
    let run = registry().mends("meta.xml", &meta("oldName"), &meta("newName"));
    run.says("The values of line 1 (stays) were read as names of v").never_says("line 2").ok();
}

/// Adds to `v` the class `Sample`, which has given way to `Specimen`.
fn with_classes(registry: Registry) -> Registry {
    let classes = ":Sample a owl:Class; owl:deprecated true; dct:isReplacedBy :Specimen .
        :Specimen a owl:Class . :Event a owl:Class .";
    registry.publish("2023-01-01", classes, &["--merge"]).ok();
    registry
}

#[test]
fn one_deprecated_word_does_not_make_a_column_of_names() {
    let registry = with_classes(registry());
    let wells = "well,content\nA1,Sample\nA2,Sample\nA3,Blank\n";
    registry.keeps(wells).says("(content) were taken for ordinary words").ok();
    registry.check_data("a.csv", wells, &["--vocabulary", "v"]).says("would replace 2 uses");
    registry.keeps("bodyMass,stays\n1,Sample\n2,Sample\n").says("name that vocabulary").ok();
    registry.mends("a.csv", "id,kind\n1,Sample\n", "id,kind\n1,Specimen\n").ok();
    let table = |name| format!("id,kind\n1,{name}\n2,Event\n3,Blank\n");
    registry.mends("a.csv", &table("Sample"), &table("Specimen"));
}

#[test]
fn a_header_is_not_replaced_for_its_capital_its_neighbours_style_or_the_names_below_it() {
    let registry = with_large_vocabulary(with_classes(registry()));
    registry.keeps("Sample,Depth\n1,2\n").says("\"Sample\" was taken").ok();
    registry.mends("a.csv", "Sample,Event\n1,2\n", "Specimen,Event\n1,2\n").ok();
    registry.keeps("staff_id,region_served,title,tracks\n").says("of one word were left").ok();
    registry.mends("a.csv", "region_served,tracks\n", "region_served,track\n").ok();
    let table = |name| format!("area,count,remark\n{name},1,\nphoto,2,\n");
    registry.mends("a.csv", &table("tracks"), &table("track")).says("\"area\" was taken").ok();
}

#[test]
fn a_header_is_still_a_term_for_its_values_once_it_has_been_replaced() {
    let table = |header| format!("regionServed,title,{header}\n1,2,tracks\n1,2,photo\n");
    with_large_vocabulary(registry()).mends("a.csv", &table("oldName"), &table("newName"));
}

#[test]
fn a_number_is_never_a_name_and_those_who_use_such_names_are_told() {
    const NOTE: &str = "none was checked. To check them, write them as v:101.";
    let registry = registry();
    let codes =
        ":101 a skos:Concept; owl:deprecated true; dct:isReplacedBy :102 . :102 a skos:Concept .";
    registry.publish("2023-01-01", codes, &["--merge"]).ok();
    registry.keeps("code\n101\n102\n").never_says(NOTE).ok();
    registry.check_data("a.csv", "code\n101\n102\n", &["--vocabulary", "v"]).says(NOTE).ok();
    registry.keeps("code\n101\nbodyMass\nnewName\n").says(NOTE);
    registry.mends("a.csv", "code\nv:101\n", "code\nv:102\n").ok();
}
