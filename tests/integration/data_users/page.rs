//! The page "Check your data".

use super::registry;
use crate::harness::Server;
use crate::harness::files::{gzip, ods};
use base64::prelude::{BASE64_STANDARD, Engine};

#[test]
fn anyone_gets_the_report_and_the_mended_file_and_nothing_is_kept() {
    let registry = registry();
    let stored = std::fs::read(registry.path("verbarium.db")).unwrap();
    let server = registry.serve(&[]);
    let form = server.browser().open("/migrate").says("up to 8 MiB").form("Check");
    let table = |name| format!("stays;{name};bodySize;colour;v:<b>\r\n1;2;3;4;v:<i>x\r\n");
    let page =
        form.clone().file("<b>a.csv", table("oldName")).set("since", "2021").send().status(200);
    let page = page
        .says("2 are deprecated")
        .says("Download <b>a-mended.csv")
        .says("Changed in meaning since");
    assert!(page.response.body.contains(&BASE64_STANDARD.encode(table("newName"))));
    assert_eq!(
        (page.texts("main b, main i").len(), page.texts("ins")),
        (0, vec!["bill".to_owned()])
    );

    let page =
        form.clone().file("a.ods", ods("stays,oldName")).send().says("Download a-mended.csv");
    assert!(
        page.says("cannot be rewritten")
            .response
            .body
            .contains(&BASE64_STANDARD.encode("stays,newName\n"))
    );
    form.clone()
        .file("a.csv", "stays,colour")
        .send()
        .says("None is deprecated")
        .never_says("Download");
    form.clone().file("a.ttl", "\n<a> <b> .").send().status(400).says("a.ttl, line 2");
    form.clone().file("a.csv", "stays").set("since", "soon").send().status(400).says("since");
    form.send().status(400).says("choose a file");
    assert!(stored == std::fs::read(registry.path("verbarium.db")).unwrap());
}

#[test]
fn a_program_gets_json() {
    let registry = registry();
    let body = "--x\r\nContent-Disposition: form-data; name=\"file\"; filename=\"a.csv\"\r\n\r\nstays,oldName\r\n--x--\r\n";
    let answer = registry
        .serve(&[])
        .send(
            "POST",
            "/migrate?format=json",
            &[("Content-Type", "multipart/form-data; boundary=x")],
            body,
        )
        .status(200);
    let report: serde_json::Value = serde_json::from_str(&answer.body).unwrap();
    assert_eq!(report["deprecated"][0]["id"], "v:oldName");
    assert_eq!(report["mended"]["base64"], BASE64_STANDARD.encode("stays,newName"));
}

#[test]
fn the_page_has_its_own_limits_and_can_be_switched_off() {
    let registry = registry();
    let mut command = registry.command(&["serve"]);
    command
        .env("VERBARIUM_MAX_CHECKED_BYTES", "2000")
        .env("VERBARIUM_MAX_CHECKED_UNPACKED_BYTES", "9000");
    let server = Server::start(command);
    server.get("/", "text/html").says("Check your data");
    let form = server.browser().open("/migrate").form("Check");
    form.clone()
        .file("a.csv", "x\n".repeat(1001))
        .send()
        .status(413)
        .says("2000 bytes in a file to check")
        .says("on your own computer");
    form.clone()
        .file("a.csv.gz", gzip(&[b'\n'; 9001]))
        .send()
        .status(400)
        .says("9000 unpacked bytes");

    let server = registry.serve(&["--no-data-check"]);
    assert!(!server.get("/", "text/html").body.contains("Check your data"));
    server.browser().open("/migrate").status(404).says("does not check files");
    form.file("a.csv", "stays").send_from(&server.browser()).status(404);
}
