"""OWL API loads BOT and CCO from the server, and from the static site under Apache.

It takes the command's path, and the origin of a server with the registry in this folder. The
folders `bot` and `cco` have the original files.
"""

import re
import subprocess
import sys
from collections import Counter
from dataclasses import dataclass
from pathlib import Path

from sites import HERE, WWW, apache, write

JARS = [
    "owlapi-distribution.jar",
    "atinject-jsr330-api.jar",
    "caffeine.jar",
    "commons-codec.jar",
    "commons-io.jar",
    "commons-logging.jar",
    "commons-rdf-api.jar",
    "guava.jar",
    "hppcrt.jar",
    "httpclient.jar",
    "httpclient-cache.jar",
    "httpcore.jar",
    "jackson-annotations.jar",
    "jackson-core.jar",
    "jackson-databind.jar",
    "jsonld-java.jar",
    "jsr305.jar",
    "rdf4j-model.jar",
    "rdf4j-model-*[a-z].jar",
    "rdf4j-rio-*[a-z].jar",
    "rdf4j-util.jar",
    "slf4j-api.jar",
    "slf4j-nop.jar",
    "xz.jar",
]
CLASS_PATH = ":".join(
    [".", *(str(jar) for pattern in JARS for jar in Path("/usr/share/java").glob(pattern))]
)

W3ID = "https://w3id.org/"
BOT = f"{W3ID}bot#"
CCO = "https://www.commoncoreontologies.org/"
BFO = "http://purl.obolibrary.org/obo/bfo/2020/bfo-core.ttl"
AGENT_AND_ITS_IMPORTS = ["Agent", "InformationEntity", "Geospatial", "Time", "ExtendedRelation"]


@dataclass
class Case:
    iri: str
    original: Counter[str]


def compile_printer() -> None:
    source = Path(__file__).with_name("PrintAxioms.java")
    subprocess.run(["javac", "-cp", CLASS_PATH, "-d", HERE, source], check=True)


def load(iri: str, locations: dict[str, str]) -> Counter[str]:
    """Returns the lines that `PrintAxioms` prints, without the numbers of blank nodes."""
    pairs = [f"{prefix}={location}" for prefix, location in locations.items()]
    java = ["java", "-XX:TieredStopAtLevel=1", "-Dfile.encoding=UTF-8", "-cp", CLASS_PATH]
    output = subprocess.check_output([*java, "PrintAxioms", iri, *pairs], timeout=120)
    return Counter(re.sub(r"_:[\w-]+", "_:", line) for line in output.decode().split("\n") if line)


def subjects(lines: Counter[str], kind: str) -> set[str]:
    return {line.split("\t")[1] for line in lines if line.startswith(f"{kind}\t")}


def cases() -> list[Case]:
    older = load(BOT, {BOT: (HERE / "bot/2019-07-29.ttl").as_uri()})
    newest = load(BOT, {BOT: (HERE / "bot/2020-09-18.ttl").as_uri()})
    files = {f"{CCO}{file.stem}": file.as_uri() for file in HERE.glob("cco/2024-11-06/*.ttl")}
    agent = load(f"{CCO}AgentOntology", files)
    assert subjects(agent, "axiom") == {f"{CCO}{name}Ontology" for name in AGENT_AND_ITS_IMPORTS}
    assert subjects(agent, "missing") == {BFO}
    return [
        Case(BOT, newest),
        Case(f"{W3ID}bot/0.3.1", older),
        Case(f"{W3ID}bot-0.3.2", newest),
        Case(f"{CCO}AgentOntology", agent),
        Case(f"{CCO}2024-11-05/AgentOntology", agent),
    ]


def compare(case: Case, base: str) -> None:
    loaded = load(case.iri, {W3ID: f"{base}/", CCO: f"{base}/"})
    lost = case.original - loaded
    assert not lost, (base, case.iri, list(lost)[:10])
    extra = loaded - case.original
    assert not extra, (base, case.iri, list(extra)[:30])


def main(command: str, server: str) -> None:
    HERE.chmod(0o755)
    compile_printer()
    all_cases = cases()
    for case in all_cases:
        compare(case, server)
    WWW.mkdir()
    with apache(WWW) as origin:
        write(command, WWW / "site", f"{origin}/site/")
        for case in all_cases:
            compare(case, f"{origin}/site")


if __name__ == "__main__":
    main(sys.argv[1], sys.argv[2])
