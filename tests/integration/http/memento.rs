//! Time travel and caching over HTTP.

use crate::harness::Registry;
use std::io::Write;
use std::net::TcpStream;

#[test]
fn a_timegate_gives_the_document_as_it_was() {
    let registry = Registry::temp()
        .release("2020-01-01", ":a ex:p 1 . :b ex:p 1 .")
        .release("2020-03-01", ":a ex:p 1 . :b ex:p 2 .")
        .release("2020-06-01", ":a ex:p 2 . :b ex:p 2 .")
        .release("2020-09-01", ":a ex:p 2 ; owl:deprecated true . :b ex:p 2 .");
    let server = registry.serve(&[]);
    for (original, in_may) in
        [("/vocabularies/v/terms/a", "2020-01-01"), ("/vocabularies/v", "2020-03-01")]
    {
        let url = format!("{}{original}", server.origin);
        let links = server.get(original, "text/turtle").all_of("Link");
        assert!(links.contains(&format!("<{url}/timegate>; rel=\"timegate\"")));
        let ask = |time| {
            server.send("HEAD", &format!("{original}/timegate"), &[("Accept-Datetime", time)], "")
        };
        for (time, date) in [
            ("Mon, 01 Jan 1990 00:00:00 GMT", "2020-01-01"),
            ("Sun, 31 May 2020 23:59:59 GMT", in_may),
            ("Mon, 01 Jun 2020 00:00:00 GMT", "2020-06-01"),
            ("Fri, 01 Jan 2021 00:00:00 GMT", "2020-09-01"),
        ] {
            let gate = ask(time).status(302);
            assert_eq!(
                (gate.header("Location"), gate.header("Vary")),
                (&*format!("{url}?at={date}"), "Accept-Datetime")
            );
            assert!(gate.header("Link").starts_with(&format!("<{url}>; rel=\"original\"")));
        }
        ask("2020-01-01").status(400);
        for day in ["März".as_bytes(), b"M\xe4rz"] {
            let head = format!("HEAD {original}/timegate HTTP/1.0\r\nAccept-Datetime: So, 01 ");
            let request = [head.as_bytes(), day, b" 2020 00:00:00 GMT\r\n\r\n"].concat();
            let mut stream =
                TcpStream::connect(server.origin.trim_start_matches("http://")).unwrap();
            stream.write_all(&request).unwrap();
            assert!(std::io::read_to_string(stream).unwrap().starts_with("HTTP/1.0 400"));
        }
        for accept in ["text/html", "text/turtle"] {
            let memento = server.get(&format!("{original}?at=2020-06-01"), accept);
            assert_eq!(memento.header("Memento-Datetime"), "Mon, 01 Jun 2020 00:00:00 GMT");
            assert!(!memento.body.contains("2020-09-01"), "{}", memento.body);
        }
        (server.get(&format!("{original}/timemap"), "*/*"))
            .says("2020-01-01>; rel=\"first memento\"; datetime=\"Wed, 01 Jan 2020 00:00:00 GMT\"")
            .says("2020-09-01>; rel=\"last memento\"");
    }
    // Nothing happened to the term in March, and a version's document shows its status today.
    for other in ["?at=2020-03-01", "/versions/2020-01-01"] {
        let document =
            server.get(&format!("/vocabularies/v/terms/a{other}"), "text/turtle").status(200);
        assert_eq!(document.all_of("Memento-Datetime"), "");
    }
}

#[test]
fn an_etag_holds_until_the_document_changes() {
    let registry = Registry::temp().release("2020-01-01", ":a ex:p 1 .");
    let server = registry.serve(&[]);
    let path = "/vocabularies/v/terms/a";
    let tag = server.get(path, "text/turtle").header("ETag").to_owned();
    let again =
        |accept| server.send("GET", path, &[("Accept", accept), ("If-None-Match", &tag)], "");
    assert_eq!(again("text/turtle").status(304).header("ETag"), tag);
    assert!(again("text/turtle").all_of("Vary").contains("accept-encoding"));
    again("text/html").status(200);
    registry.publish("2020-06-01", ":a ex:p 2 .", &[]).ok();
    again("text/turtle").status(200);
}
