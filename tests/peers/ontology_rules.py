"""The rule files of a site with ontologies, behind real servers. Takes the command's path.

The registry in this folder is that of `ontologies/peers.rs`. Its IRIs are on w3id.org, and its site
is under a path of another host, as on GitHub Pages.
"""

import functools
import shutil
import subprocess
import sys
import threading
from dataclasses import dataclass
from http.server import ThreadingHTTPServer

from sites import HERE, WWW, Quiet, apache, nginx, write

BROWSER = "text/html,application/xhtml+xml,application/xml;q=0.9,*/*;q=0.8"
OWL_API = "application/rdf+xml, application/xml; q=0.7, text/xml; q=0.6, */*; q=0.09"
ENDINGS = {
    BROWSER: "/",
    OWL_API: ".rdf",
    "text/turtle": ".ttl",
    "application/ld+json": ".jsonld",
    "application/rdf+xml;q=0.5, text/turtle": ".ttl",
    "text/html, application/rdf+xml": ".rdf",
}
# The path of each ontology, and a text that its statements have.
ONTOLOGIES = {
    "birds": "Wing 2.1.3",
    "birds/": "Wing 2.1.3",
    "birds/1.0": "Wing 1.0",
    "birds/2.1.3": "Wing 2.1.3",
    "birds/eggs/shell.owl": "In shell.owl",
    "birds/eggs/2020-01-01/shell.owl": "In shell.owl",
    "birds/eggs/yolk.ttl": "In yolk.ttl",
    "birds/eggs/1/yolk.ttl": "In yolk.ttl",
}
OTHER_DOCUMENTS = ["birds/version/Wing-2020-01-01", "birds/version/2020-01-01", "birds/eggs/Egg"]


@dataclass
class Answer:
    body: str
    url: str


def fetch(url: str, accept: str) -> Answer:
    curl = ["curl", "-fsSL", "--noproxy", "*", "-H", f"Accept: {accept}"]
    output = subprocess.check_output([*curl, "-w", "\n%{url_effective}", url], text=True)
    body, _, last_url = output.rpartition("\n")
    return Answer(body, last_url)


def resolves(iris: str, site: str) -> None:
    """Checks that the paths under the URL `iris` lead to the right files under `site`."""
    for path, text in ONTOLOGIES.items():
        for accept, ending in ENDINGS.items():
            answer = fetch(f"{iris}/{path}", accept)
            assert answer.url == f"{site}/{path.rstrip('/')}{ending}", (path, accept, answer.url)
            assert accept == BROWSER or text in answer.body, (path, accept)
    for path in OTHER_DOCUMENTS:
        assert fetch(f"{iris}/{path}", BROWSER).url == f"{site}/{path}/", path
        assert fetch(f"{iris}/{path}", OWL_API).url == f"{site}/{path}.ttl", path
    for path, file in [
        ("birds/1.0", "birds/1.0/"),
        ("birds/1.0.rdf", "birds/1.0.rdf"),
        ("birds/1.0.ttl", "birds/1.0.ttl"),
        ("birds/eggs/shell.owl", "birds/eggs/shell.owl.rdf"),
        ("birds/eggs/yolk.ttl", "birds/eggs/yolk.ttl.ttl"),
    ]:
        assert fetch(f"{iris}/{path}", "*/*").url == f"{site}/{file}", path


def main(command: str) -> None:
    HERE.chmod(0o755)
    pages = ThreadingHTTPServer(("127.0.0.1", 0), functools.partial(Quiet, directory=str(WWW)))
    threading.Thread(target=pages.serve_forever, daemon=True).start()
    base = f"http://127.0.0.1:{pages.server_port}/birds-repo"
    site = write(command, WWW / "birds-repo", f"{base}/")
    (HERE / "w3id/birds").mkdir(parents=True)
    shutil.copy(site / "w3id.htaccess", HERE / "w3id/birds/.htaccess")

    # The rules that w3id.org already has must also serve the next release.
    shutil.move("2021-01-01.ttl", "birds")
    subprocess.run([command, "publish", "birds"], check=True)
    write(command, site, f"{base}/")
    with apache(HERE / "w3id") as origin:
        resolves(origin, base)
    for server in (nginx(site), apache(WWW)):
        with server as origin:
            resolves(f"{origin}/birds-repo", f"{origin}/birds-repo")


if __name__ == "__main__":
    main(sys.argv[1])
