//! Crawls all the pages that need no sign-in, to see that they keep the reader's language and day, and that
//! their own words all come from the messages.

use crate::harness::{Registry, Site, encoded, turtle};
use scraper::{ElementRef, Html, Selector};
use std::collections::{BTreeMap, BTreeSet};

/// Makes a registry with a little of everything. Its texts have no Latin letters.
fn registry() -> Registry {
    let release = |definition: &str, more: &str| {
        format!(
            ": a owl:Ontology ; dct:title '語彙'@ja .
             :c1 a owl:Class ; rdfs:label '一'@en, 'いち'@ja ; rdfs:comment '{definition}'@en, '説明'@ja .
             :c2 a owl:Class ; rdfs:label '二'@en, 'に'@ja ; rdfs:subClassOf :c1 .
             :p1 a rdf:Property ; rdfs:label '三'@en, 'さん'@ja ; rdfs:domain :c1 ; rdfs:range :c2 .
             :i1 a :c2 ; rdfs:label '四'@en, 'よん'@ja . :c3 a owl:Class ; rdfs:label '五'@en . {more}"
        )
    };
    let retired = ":c3 owl:deprecated true ; dct:isReplacedBy :c2 .";
    let many =
        String::from_iter((1..=13).map(|number| format!(":n{number} rdfs:label '{number}' . ")));
    let registry = Registry::temp()
        .release("2020-01-01", &release("甲", ""))
        .release("2021-01-01", &release("乙", retired))
        .release("2022-01-01", &release("丙", &format!("{retired} {many}")));
    registry.write(
        "g/vocabulary.toml",
        "iri = 'http://example.org/g'\nparts = ['v']\n[releases.'2020-01-01']",
    );
    registry.run(&["publish", "g"]).ok();
    registry
}

fn served(flags: &[&str], registry: Registry) -> Site {
    let site = registry.site_with(flags, &[]);
    let address = "/vocabularies/v/proposals?merge&title=1&reason=2&proposer=3";
    site.send("POST", address, &[], &turtle(":c2 a owl:Class ; rdfs:label '六'@en .")).status(201);
    site.copy("v").edit("INSERT DATA { v:c1 rdfs:label 7 }");
    site
}

fn select<'a>(within: ElementRef<'a>, selector: &str) -> Vec<ElementRef<'a>> {
    within.select(&Selector::parse(selector).unwrap()).collect()
}

/// Returns where each link and each form of a page leads, apart from the links to data and to other hosts.
fn targets(page: &Html) -> Vec<(ElementRef<'_>, String)> {
    let links = select(page.root_element(), "a[href]:not([download], [type], .switcher a)");
    let mut targets =
        Vec::from_iter(links.into_iter().map(|link| (link, link.attr("href").unwrap().to_owned())));
    for form in select(page.root_element(), "form") {
        let fields = select(form, "input[type=hidden], input[name=at]").into_iter();
        let pairs = fields.map(|field| {
            format!("{}={}", field.attr("name").unwrap(), encoded(field.attr("value").unwrap()))
        });
        let action = form.attr("action").unwrap().split('#').next().unwrap();
        let is_posted_with_query = form.attr("method").is_some() && action.contains('?');
        let query = Vec::from_iter(pairs).join("&");
        targets.push((
            form,
            if is_posted_with_query { action.to_owned() } else { format!("{action}?{query}") },
        ));
    }
    let is_data = |target: &str| {
        ["format=", "feed", "/data?", "/patches", "/revisions/", "/downloads/", "/changes/"]
            .iter()
            .any(|part| target.contains(part) && !target.contains("lang="))
    };
    targets.retain(|(_, target)| {
        !target.starts_with("http") && !target.starts_with('#') && !is_data(target)
    });
    targets
}

/// Returns the pages that can be reached from some addresses.
fn crawl(site: &Site, starts: &[String]) -> BTreeMap<String, Html> {
    let browser = site.server.browser();
    let mut pages = BTreeMap::new();
    let mut pending = starts.to_vec();
    while let Some(address) = pending.pop() {
        if pages.contains_key(&address) {
            continue;
        }
        let response = browser.open(&address).response;
        assert!([200, 404].contains(&response.status), "{address}: {}", response.body);
        let page = Html::parse_document(&response.body);
        let followed = targets(&page).into_iter().filter(|(element, target)| {
            element.attr("method").is_none() && target.starts_with('/')
        });
        let followed = followed.map(|(_, target)| target.split('#').next().unwrap().to_owned());
        // One day stands for the others.
        pending.extend(
            followed
                .filter(|target| target.contains("at=2021-06-01") == starts[0].contains("at="))
                .filter(|target| starts[0].contains("at=") || !target.contains("at=2")),
        );
        pages.insert(address, page);
    }
    pages
}

fn starts(query: &str) -> Vec<String> {
    let others = [
        "/search?q=一&",
        "/search?q=五&",
        "/search?q=九九&",
        "/search?q=n&limit=2&",
        "/nothing?",
        "/vocabularies/w?",
        "/vocabularies/v/terms/c9?",
        "/vocabularies/v?show=hierarchy&",
        "/vocabularies/v/terms/n1/changes?from=2020&",
        "/vocabularies/v/translations?language=fr&",
        "/queries/term-definitions?term=v:c1&",
    ];
    ["/?"]
        .iter()
        .chain(&others)
        .map(|path| {
            format!("{path}{query}")
                .replace('一', "%E4%B8%80")
                .replace('五', "%E4%BA%94")
                .replace('九', "%E4%B9%9D")
        })
        .collect()
}

#[test]
fn no_link_or_form_of_the_server_drops_the_language_or_the_day() {
    let site = served(&[], registry());
    let pages = crawl(&site, &starts("at=2021-06-01&lang=ja"));
    let mut faults = BTreeSet::new();
    for (address, page) in &pages {
        // These are there to lead back to the present, and what is published is published today.
        let to_the_present = select(page.root_element(), ".past a, a.now");
        for (element, target) in targets(page) {
            // The endpoints of datasets take no day.
            let may_drop_day = to_the_present.contains(&element)
                || target.contains("/query?")
                || address.starts_with("/publish");
            if !target.contains("lang=ja") || !target.contains("at=2") && !may_drop_day {
                faults.insert(format!("{address} leads to {target}"));
            }
        }
    }
    assert_eq!(faults, BTreeSet::new());
    for kind in [
        "/versions/",
        "/releases/",
        "/changes?",
        "/checks",
        "/tree?",
        "/proposals/1",
        "/datasets/",
        "/queries/",
        "/migrate",
        "/publish",
        "/vocabularies/g",
    ] {
        assert!(pages.keys().any(|address| address.contains(kind)), "{kind} was not reached");
    }
    let release = site.server.browser().open("/vocabularies/v/releases/2021-01-01?lang=ja");
    assert!(release.texts(".change h3").iter().any(|heading| heading.contains("いち")));
}

#[test]
fn no_link_or_form_of_a_static_site_drops_the_language() {
    let registry = registry();
    registry.run(&["site", "out", "--base-url", "http://example.org"]).ok();
    let mut copies = registry.files_in("out");
    copies.retain(|path, _| path.ends_with("index.ja.html"));
    for (path, bytes) in &copies {
        for (_, target) in targets(&Html::parse_document(&String::from_utf8_lossy(bytes))) {
            assert!(
                target.contains("index.ja.html") || target.contains("lang=ja"),
                "{path} leads to {target}"
            );
        }
    }
    for page in ["", "search/", "v/c1/", "vocabularies/v/releases/", "vocabularies/v/translations/"]
    {
        assert!(registry.path(&format!("out/{page}index.ja.html")).exists(), "{page}");
    }
}

/// Turns every letter of the English messages into a Cyrillic one.
fn pseudo_translation() -> String {
    let mut text = String::new();
    for line in
        include_str!("../../../messages/en.ftl").lines().filter(|line| !line.starts_with('#'))
    {
        let (start, words) = line.split_at(line.find(['=', ']']).unwrap_or(0));
        text += start;
        let mut is_syntax = false;
        for letter in words.chars() {
            is_syntax = matches!(letter, '{' | '<') || is_syntax && !matches!(letter, '}' | '>');
            text.push(if letter.is_ascii_alphabetic() && !is_syntax { 'ж' } else { letter });
        }
        text.push('\n');
    }
    text
}

/// The names of formats and the like, which are the same in every language.
const NAMES: &str = "Verbarium SPARQL Turtle JSON-LD RDF/XML RDF Patch TurtlePatch CSV TSV JSON Excel SSSOM Babelon ChangeSet UTC MiB \
    changeset changeset-jsonld rdf-patch turtle-patch konig markdown tests English français";

/// What the registry has stored in English: the texts of its own events and versions, and a literal.
const STORED: &str = "Uploaded upload Release The maintainers true";

/// Returns the words in Latin letters that a reader sees or hears, and that are no code and no name.
fn latin_words(element: ElementRef<'_>, found: &mut BTreeSet<String>) {
    let is_code = Selector::parse(
        "code, pre, textarea, script, svg title, .iri, .switcher ul, [translate=no]",
    )
    .unwrap();
    // What is left in English says so. A vocabulary's own texts in this test have no Latin letters.
    if is_code.matches(&element)
        || element.attr("lang") == Some("en") && element.value().name() != "html"
    {
        return;
    }
    let attributes =
        ["aria-label", "placeholder", "title", "data-heading"].map(|name| element.attr(name));
    let texts = element.children().filter_map(|child| child.value().as_text().map(|text| &**text));
    for word in texts.chain(attributes.into_iter().flatten()).flat_map(str::split_whitespace) {
        let word = word.trim_matches(|c: char| !c.is_alphanumeric());
        let is_name = word.contains(':')
            || word.contains(|c: char| c.is_ascii_digit())
            || NAMES.split_whitespace().chain(STORED.split(' ')).any(|name| name == word);
        if !is_name && word.chars().filter(char::is_ascii_alphabetic).count() > 2 {
            found.insert(word.to_owned());
        }
    }
    element.child_elements().for_each(|child| latin_words(child, found));
}

#[test]
fn a_readers_page_has_no_english_outside_the_messages() {
    let registry = registry();
    registry.write("theme.toml", "messages = 'words'");
    registry.write("words/uk.ftl", pseudo_translation());
    let site = served(&["--theme", "theme.toml"], registry);
    let mut pages = crawl(&site, &starts("lang=uk"));
    pages.extend(crawl(&site, &starts("at=2021-06-01&lang=uk")));
    let form = site.server.browser().open("/migrate?lang=uk").form("жжжжж");
    let checked = form.set("since", "2020").file("1.csv", "v:c3,v:c1,v:c99\n").send().status(200);
    pages.insert(checked.path.clone(), Html::parse_document(&checked.response.body));

    let mut faults = BTreeMap::new();
    for (address, page) in &pages {
        assert_eq!(page.root_element().attr("lang"), Some("uk"), "{address}");
        let mut words = BTreeSet::new();
        latin_words(page.root_element(), &mut words);
        faults.extend(
            words
                .into_iter()
                .filter(|word| !address.contains(word.as_str()))
                .map(|word| (word, address)),
        );
    }
    assert_eq!(faults, BTreeMap::new());
    assert!(pages.len() > 100, "{}", pages.len());
}

#[test]
fn a_site_names_the_chosen_language_if_its_vocabularies_have_different_ones() {
    let labels = ":a rdfs:label 'heron'@en, 'Reiher'@de .";
    let registry = Registry::temp().release("2020-01-01", labels);
    let english_link = |registry: &Registry| {
        registry.run(&["site", "public", "--base-url", "http://example.org/"]).ok();
        registry.read("public/v/a/index.de.html").contains("/v/a/?lang=en")
    };
    assert!(!english_link(&registry));
    registry.write("w/vocabulary.toml", "namespace = 'http://example.org/w/'\nlanguage = 'de'");
    registry.write("w/2020-01-01.ttl", turtle(&labels.replace(":a", "<http://example.org/w/a>")));
    registry.run(&["publish", "w"]).ok();
    assert!(english_link(&registry));
}
