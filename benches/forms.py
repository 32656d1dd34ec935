"""A term's form, its saving and its proposal's page, with 100,000 terms and with 10,000."""

import html
import re
import statistics
import tempfile
from pathlib import Path
from urllib.parse import urlencode

from growth import start_folder
from servers import ROOT, VERBARIUM, Server, row, run, verbarium

SIZES = (100_000, 10_000)
EDITS = 21
FORM = {"Content-Type": "application/x-www-form-urlencoded"}
FIELD = re.compile(r"<input ([^>]*)>|<textarea ([^>]*)>\n?(.*?)</textarea>", re.DOTALL)


def fields_of(page: str) -> list[tuple[str, str]]:
    """Returns what a browser would send for the form that has the term's boxes."""
    (form,) = (form for form in page.split("<form ") if 'name="property"' in form)
    fields = []
    for match in FIELD.finditer(form.partition("</form>")[0]):
        attributes = dict(re.findall(r'([\w-]+)="([^"]*)"', match[1] or match[2]))
        if "name" in attributes and attributes.get("type") != "checkbox":
            value = attributes.get("value", "") if match[1] else match[3]
            fields.append((attributes["name"], html.unescape(value)))
    return fields


def sign_in(server: Server, token: str) -> dict[str, str]:
    answer = server.send("POST", "/publish/sign-in", FORM, urlencode({"token": token}))
    return {"Cookie": answer.headers["Set-Cookie"].split(";")[0], "Accept": "text/html"}


def reworded(name: str, value: str) -> str:
    if name == "reason":
        return "Clearer"
    return re.sub(" concept$", " idea", value).replace("What", "That which")


def edit(server: Server, session: dict[str, str], number: int) -> list[float]:
    """Rewords a term's label and definition in a new proposal, and returns the three times."""
    address = f"/publish/thesaurus/terms/c{number}"
    form = server.send("GET", f"{address}?proposal=new", session)
    fields = [(name, reworded(name, value)) for name, value in fields_of(form.body.decode())]
    saving = server.send("POST", address, session | FORM, urlencode(fields))
    page = server.send("GET", saving.headers["Location"], session)
    assert b"It makes 1 term version" in page.body
    return [answer.seconds * 1e3 for answer in (form, saving, page)]


def times(work: Path, size: int) -> list[float]:
    folder = work / f"{size}/thesaurus"
    registry = folder.with_name("verbarium.db")
    start_folder(folder, size)
    run(VERBARIUM, "--db", registry, "publish", folder)
    token = run(VERBARIUM, "--db", registry, "token", "create", "editor").strip()
    with verbarium(registry) as server:
        session = sign_in(server, token)
        edits = [edit(server, session, 400 * step + 7) for step in range(EDITS)]
    return [*(statistics.median(column) for column in zip(*edits, strict=True)), sum(edits[0])]


def main() -> None:
    print("| Editing | 100,000 terms | 10,000 terms | Ratio |\n|---|--:|--:|--:|")
    with tempfile.TemporaryDirectory(dir=ROOT / "target") as work:
        large, small = (times(Path(work), size) for size in SIZES)
    measures = ["a term's form", "saving it", "its proposal's page", "all three, the first time"]
    for measure, of_large, of_small in zip(measures, large, small, strict=True):
        row(measure, of_large, of_small, "ms")


if __name__ == "__main__":
    main()
