"""What only a real browser does: going back, double clicks, and suggestions while someone types.

The arguments are an origin, a publisher's token, and `--no-script` to turn JavaScript off.
"""

import shutil
import sys

from editing import Person
from playwright.sync_api import Locator, expect, sync_playwright

NOTE = "A note that was reworded."


def boxes(person: Person, curie: str) -> Locator:
    return person.field(curie).locator("[name=text]")


def typed_texts(person: Person) -> list[list[str]]:
    """Returns each text in a term's form, with the property that it would be saved under."""
    pairs = []
    for box in person.page.locator(".box:has([name=property])").all():
        pair = [box.locator(f"[name={name}]").input_value() for name in ["property", "text"]]
        pairs.append(pair)
    return [pair for pair in pairs if pair[1]]


def go_back_to_a_form(person: Person) -> None:
    page = person.page
    page.goto("/publish/v/terms/owl?proposal=new")
    person.field("skos:prefLabel").get_by_text("Add a translation").click()
    page.get_by_label("New: Label", exact=True).fill("Eule")
    page.get_by_label("Language of New: Label").fill("de")
    boxes(person, "skos:editorialNote").first.fill(NOTE)
    page.get_by_label("Why?").fill("Plainer words.")
    before = typed_texts(person)
    for link in ["owl", "Split this term"]:
        person.follow(link)
        page.go_back()
        expect(boxes(person, "skos:editorialNote").first).to_have_value(NOTE)
        expect(page.get_by_label("Why?")).to_have_value("Plainer words.")
        assert typed_texts(person) == before, typed_texts(person)


def double_click(person: Person, button: str, answer: str) -> None:
    """Clicks twice, slowly enough that the first click has sent the form."""
    place = person.page.get_by_role("button", name=button, exact=True)
    place.scroll_into_view_if_needed()
    box = place.bounding_box()
    assert box
    person.page.mouse.dblclick(box["x"] + 5, box["y"] + 5, delay=15)
    person.reads(answer)
    expect(person.page.locator("main")).not_to_contain_text("Nothing was stored")


def save_and_publish_with_double_clicks(person: Person) -> None:
    double_click(person, "Save and review", "Proposed by")
    assert person.page.request.get("/vocabularies/v/proposals/2").status == 404
    double_click(person, "Publish now", "Changes since 2020-01-01")


def get_suggestions(person: Person) -> None:
    page = person.page
    page.goto("/publish/v/new-term?proposal=new")
    page.get_by_label("Name", exact=True).fill("Owl")
    person.reads("differs from “owl” only in upper and lower case")
    page.get_by_label("Name", exact=True).fill("raptor")
    page.get_by_label("New: Label", exact=True).fill("Bird of prey")
    boxes(person, "skos:definition").first.fill("It hunts.")
    # The browser asks for German, and the form is in English.
    page.set_extra_http_headers({"Accept-Language": "de"})
    person.link("skos:broader", "Vog", "Bird (bird)")
    page.get_by_label("Why?").fill("It was missing.")
    person.press("Save and review")
    page.goto("/publish/v/terms/owl?proposal=2")
    person.link("skos:related", "of pre", "Bird of prey (raptor)")


def look_at_further_pages(person: Person) -> None:
    as_json = {"Accept": "application/json"}
    today = person.page.request.get("/vocabularies/v/proposals/1", headers=as_json).json()[
        "release"
    ]
    for path in ["terms/bird/split", "terms/bird/merge", f"releases/{today}/take-back"]:
        person.page.goto(f"/publish/v/{path}")
        person.look()


def main() -> None:
    origin, token, *flags = sys.argv[1:]
    has_script = "--no-script" not in flags
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"))
        page = browser.new_page(base_url=origin, java_script_enabled=has_script)
        page.set_default_timeout(20_000)
        errors: list[str] = []
        page.on("pageerror", lambda error: errors.append(str(error)))
        person = Person(page, has_script, None)
        page.goto("/publish")
        person.sign_in(token)
        go_back_to_a_form(person)
        save_and_publish_with_double_clicks(person)
        if has_script:
            get_suggestions(person)
            look_at_further_pages(person)
    assert not errors, errors


if __name__ == "__main__":
    main()
