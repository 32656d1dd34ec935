"""The site of the registry in this folder, behind real servers. Takes the command's path."""

import functools
import os
import shutil
import subprocess
import sys
import threading
import urllib.request
from collections.abc import Iterator
from contextlib import contextmanager
from html.parser import HTMLParser
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from urllib.parse import urldefrag, urljoin

import rdflib
from journeys import audit
from loopback import apache_basics, daemon, free_port, nginx_temporaries, running
from playwright.sync_api import expect, sync_playwright

HERE = Path.cwd()
WWW = HERE / "www"
DWC = "http://rs.tdwg.org/dwc/terms/"
# Each IRI, and its path in the site.
IRIS = {
    f"{DWC}recordedBy": "dwc/terms/recordedBy",
    f"{DWC}version/recordedBy-2014-10-23": "dwc/terms/version/recordedBy-2014-10-23",
    DWC: "dwc/terms/",
    "http://www.w3.org/ns/dcat#Dataset": "ns/dcat",
    "http://example.org/v/Event": "v/Event",
    "http://example.org/v/event": "v/event",
    "http://example.org/v/Größe": "v/Gr%C3%B6%C3%9Fe",
}
CHOICES = {
    "text/turtle": "text/turtle",
    "application/ld+json": "application/ld+json",
    "*/*": "text/html",
    "text/html,application/xhtml+xml,application/xml;q=0.9,*/*;q=0.8": "text/html",
    "text/html;q=0.5, application/ld+json;q=0.9, text/turtle;q=0.2": "application/ld+json",
    "text/turtle;q=0, text/html;q=0.1": "text/html",
}


@contextmanager
def nginx(site: Path) -> Iterator[str]:
    port = free_port()
    (HERE / "nginx.conf").write_text(
        f"""daemon off; pid {HERE}/nginx.pid; events {{}}
        http {{ {nginx_temporaries(HERE)} access_log off;
            server {{ listen 127.0.0.1:{port}; root {WWW}; include {site}/nginx.conf; }} }}"""
    )
    with running(port, [daemon("nginx"), "-e", "stderr", "-c", HERE / "nginx.conf"]):
        yield f"http://127.0.0.1:{port}"


@contextmanager
def apache(root: Path) -> Iterator[str]:
    port = free_port()
    lines = [
        apache_basics(HERE, port, ["dir", "mime", "rewrite", "headers"]),
        "TypesConfig /dev/null\nAddType text/html .html",
        f"DocumentRoot {root}\n<Directory {root}>\nAllowOverride FileInfo\n</Directory>\n",
    ]
    (HERE / "httpd.conf").write_text("\n".join(lines))
    with running(port, [daemon("apache2"), "-DFOREGROUND", "-f", HERE / "httpd.conf"]):
        yield f"http://127.0.0.1:{port}"


def negotiates(base: str, iris: dict[str, str]) -> None:
    for iri, path in iris.items():
        url = f"{base}/{path}"
        for accept, expected in CHOICES.items():
            curl = ["curl", "-fsSL", "-H", f"Accept: {accept}", "-w", "\n%{content_type}", url]
            body, _, media_type = subprocess.check_output(curl, text=True).rpartition("\n")
            assert media_type.startswith(expected), (url, accept, media_type)
            assert expected != "text/html" or urldefrag(iri).url in body, url
        for syntax in [None, "turtle", "json-ld"]:
            graph = rdflib.Graph().parse(url, format=syntax)
            assert (rdflib.URIRef(iri), None, None) in graph, (url, syntax)


class Links(HTMLParser):
    def __init__(self, page: str) -> None:
        super().__init__()
        self.found: list[str] = []
        self.feed(page)

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        self.found += [value or "" for name, value in attrs if name in ("href", "src", "action")]


def crawl(base: str) -> int:
    pending, seen = [f"{base}/"], {f"{base}/"}
    while pending:
        url = pending.pop()
        with urllib.request.urlopen(url) as answer:
            is_page, body = answer.headers.get_content_type() == "text/html", answer.read()
            links = Links(body.decode()).found if is_page else []
        for link in (link for link in links if not link.startswith("http")):
            # A file server ignores the language that a link passes on.
            target = urldefrag(urljoin(url, link)).url.split("?lang=")[0]
            assert link and target.startswith(f"{base}/"), (url, link)
            if target not in seen:
                seen.add(target)
                pending.append(target)
    return len(seen)


def search(base: str) -> None:
    with sync_playwright() as playwright:
        page = playwright.chromium.launch(executable_path=shutil.which("chromium")).new_page()
        page.goto(f"{base}/dwc/terms/")
        page.get_by_label("Search terms").press_sequentially("RECÖRDED by")
        expect(page.locator("#suggestions a").first).to_have_text("Recorded By")
        page.keyboard.press("Enter")
        expect(page.locator("#results a").first).to_have_text("Recorded By")
        audit(page)
        page.locator("#results a").first.click()
        expect(page.locator("#iri")).to_have_text(f"{DWC}recordedBy")
        audit(page)


class Quiet(SimpleHTTPRequestHandler):
    def log_message(self, format: str, *args: object) -> None:
        pass


def write(command: str, folder: Path, base: str) -> Path:
    subprocess.run([command, "site", folder, "--base-url", base], check=True)
    return folder


def main(command: str) -> None:
    HERE.chmod(0o755)
    plain = ThreadingHTTPServer(("127.0.0.1", 0), functools.partial(Quiet, directory=str(WWW)))
    threading.Thread(target=plain.serve_forever, daemon=True).start()
    base = f"http://127.0.0.1:{plain.server_port}/sub/path"
    site = write(command, WWW / "sub/path", base)
    dcat = rdflib.Graph().parse(site / "ns/dcat.ttl")
    version = dcat.value(rdflib.DCAT.Dataset, rdflib.DCTERMS.hasVersion)
    iris = IRIS | {str(version): "ns/dcat"}

    assert crawl(base) > 5000
    for iri, path in iris.items():
        assert urldefrag(iri).url in urllib.request.urlopen(f"{base}/{path}").read().decode()
    search(base)
    for server in (nginx(site), apache(WWW)):
        with server as origin:
            negotiates(f"{origin}/sub/path", iris)

    (HERE / "w3id/v").mkdir(parents=True)
    shutil.copy(site / "w3id.htaccess", HERE / "w3id/v/.htaccess")
    with apache(HERE / "w3id") as origin:
        for path, target in [("Event", "Event"), ("event", "event~2"), ("%C3%B6", "%c3%b6")]:
            curl = ["curl", "-so", os.devnull, "-H", "Accept: text/turtle", "-w", "%{redirect_url}"]
            found = subprocess.check_output([*curl, f"{origin}/v/{path}"], text=True)
            assert found == f"{base}/v/{target}.ttl", found

    # Here the list's document is the top of the site.
    shutil.rmtree(WWW)
    site = write(command, WWW / "v", "http://example.org/v/")
    own = {iri: path[2:] for iri, path in iris.items() if path.startswith("v/")}
    for server in (nginx(site), apache(WWW)):
        with server as origin:
            negotiates(f"{origin}/v", own | {"http://example.org/v/": ""})


if __name__ == "__main__":
    main(sys.argv[1])
