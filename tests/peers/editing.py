"""The journeys of people who edit, in Chromium, with JavaScript or without.

With JavaScript, axe-core checks every page. `--pictures` saves the screenshots of the first guide.
"""

import argparse
import shutil
from dataclasses import dataclass
from pathlib import Path

from journeys import audit
from playwright.sync_api import Browser, Locator, Page, expect, sync_playwright


@dataclass
class Person:
    page: Page
    has_script: bool
    pictures: Path | None

    def look(self, picture: str = "") -> None:
        """Checks the page that has come up."""
        if self.has_script:
            audit(self.page)
        if picture and self.pictures:
            self.page.locator("main").screenshot(path=self.pictures / f"{picture}.png")

    def press(self, name: str) -> None:
        self.page.get_by_role("button", name=name, exact=True).click()
        self.page.wait_for_load_state()

    def follow(self, name: str) -> None:
        self.page.locator("main").get_by_role("link", name=name, exact=True).first.click()
        self.page.wait_for_load_state()

    def reads(self, words: str) -> None:
        expect(self.page.locator("main")).to_contain_text(words)

    def field(self, curie: str) -> Locator:
        return self.page.locator(f'[data-field="{curie}"]')

    def link(self, curie: str, words: str, term: str) -> None:
        """Chooses a term by search. Without JavaScript, the server finds it by its label."""
        box = self.field(curie).locator("[name=text]").first
        if not self.has_script:
            box.fill(term.split(" (")[0])
            return
        box.press_sequentially(words)
        expect(self.page.get_by_role("option", name=term)).to_be_visible()
        self.look()
        box.press("ArrowDown")
        box.press("Enter")
        expect(box).to_have_value(term)

    def sign_in(self, token: str) -> None:
        self.page.get_by_label("Token").fill(token)
        self.press("Sign in")

    def propose(self, term: str, label: str, reason: str) -> None:
        self.page.goto(f"/publish/herb/terms/{term}?proposal=new")
        self.page.get_by_label("Label (en)", exact=True).fill(label)
        self.page.get_by_label("Why?").fill(reason)
        self.press("Save and review")
        self.press("Submit for review")
        self.reads("in review")

    def decide(self, number: int, decision: str, reason: str) -> None:
        self.page.goto(f"/vocabularies/herb/proposals/{number}")
        self.page.get_by_label("Reason").fill(reason)
        self.press(decision)

    def publish_accepted(self) -> None:
        self.page.goto("/vocabularies/herb/proposals")
        self.look()
        self.follow("Next release")
        self.look()
        self.press("Publish this release")
        self.reads("Release of")


def start_vocabulary(person: Person, link: str) -> None:
    page = person.page
    page.goto(link)
    person.look()
    person.follow("Start a new vocabulary from a spreadsheet")
    person.look()
    page.get_by_label("File").set_input_files("Vögel.xlsx")
    person.press("Continue")
    expect(page.get_by_label("What Oberbegriff holds")).to_have_value("skos:broader")
    expect(page.get_by_label("The language that the labels")).to_have_value("de")
    page.get_by_label("What Erläuterung holds").select_option(label="Definition")
    page.get_by_label("What people call").fill("Vögel im Garten")
    page.get_by_label("Namespace").fill("https://example.org/voegel/")
    page.get_by_label("One word for").fill("voegel")
    page.get_by_label("Date").fill("2026-03-01")
    person.look("columns")
    person.press("Preview")
    person.reads("choose what these hold")
    page.get_by_label("What Bearbeiter holds").select_option(label="Leave it out")
    person.look()
    person.press("Preview")
    person.look("preview")
    person.press("Publish this release")
    person.reads("Release of 2026-03-01")


def edit_and_publish(person: Person) -> None:
    page = person.page
    page.goto("/voegel/uhu")
    person.follow("Edit")
    person.field("skos:definition").locator("textarea").first.fill("Die größte Eule Europas.")
    person.field("skos:prefLabel").get_by_text("Add a translation").click()
    page.get_by_label("New: Label", exact=True).fill("Eagle owl")
    page.get_by_label("Language of New: Label").fill("en")
    person.link("skos:related", "Wald", "Waldkauz (waldkauz)")
    page.get_by_label("Why?").fill("Es gibt in Asien eine größere Eule.")
    person.look("form")
    person.press("Save and review")
    expect(page.locator("ins").first).to_be_visible()
    person.look("proposal")
    person.press("Publish now")
    person.reads("Changes since 2026-03-01")
    page.goto("/voegel/uhu")
    expect(page.locator(".lead [lang=de]")).to_have_text("Die größte Eule Europas.")
    person.reads("proposed by Local editor, accepted by Local editor")
    person.look()
    for path in ["settings", "upload", "new-term", "release"]:
        page.goto(f"/publish/voegel/{path}")
        person.look()


def is_asked_about_an_unsaved_title(person: Person) -> None:
    page = person.page
    page.wait_for_load_state("networkidle")
    page.get_by_text("Title, reason and discussion").click()
    page.get_by_label("Title").fill("A better title")
    page.once("dialog", lambda dialog: dialog.dismiss())
    with page.expect_event("dialog"):
        page.get_by_role("button", name="Submit for review").click(no_wait_after=True)
    expect(page.get_by_label("Title")).to_have_value("A better title")
    person.press("Save the details")


def work_together(ann: Person, ben: Person, publisher: Person, tokens: list[str]) -> None:
    for person, token in zip([ann, ben, publisher], tokens, strict=True):
        person.page.goto("/herb/Loan")
        person.follow("Edit")
        person.look()
        person.sign_in(token)
        person.reads("Edit Loan")
    ann.propose("Loan", "Specimen loan", "It is not about money.")
    ben.propose("Loan", "Lending", "It is the word that we use.")
    ann.page.goto("/herb/Loan")
    ann.reads("Changes to this term are proposed")
    ann.look()

    publisher.decide(1, "Return", "Labels start with a capital in each word.")
    ann.page.goto("/vocabularies/herb/proposals/1")
    ann.reads("It was returned by Pat: Labels start with")
    ann.look()
    ann.follow("Edit Loan")
    ann.page.get_by_label("Label (en)", exact=True).fill("Specimen Loan")
    ann.press("Save and review")
    if ann.has_script:
        is_asked_about_an_unsaved_title(ann)
    ann.press("Submit for review")
    publisher.decide(1, "Accept", "Thank you.")
    publisher.publish_accepted()

    publisher.decide(2, "Accept", "Also good.")
    publisher.reads("conflicts with a later release in Loan (Label)")
    ben.page.goto("/vocabularies/herb/proposals/2")
    ben.reads("Specimen Loan (en)")
    ben.look("conflict")
    ben.press("Keep what is proposed")
    ben.press("Submit for review")
    publisher.decide(2, "Accept", "Also good.")
    publisher.publish_accepted()
    ben.page.goto("/herb/Loan")
    expect(ben.page.get_by_role("heading", level=1)).to_have_text("Lending")
    ben.reads("It is not about money. — proposed by Ann, accepted by Pat")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("journey", choices=["alone", "together"])
    parser.add_argument("origin")
    parser.add_argument("secrets", nargs="+", help="the sign-in link, or three tokens")
    parser.add_argument("--no-script", action="store_true")
    parser.add_argument("--pictures", type=Path)
    arguments = parser.parse_args()
    errors: list[str] = []

    def person(browser: Browser) -> Person:
        page = browser.new_page(
            base_url=arguments.origin,
            java_script_enabled=not arguments.no_script,
            viewport={"width": 1120, "height": 1300},
        )
        page.set_default_timeout(20_000)
        page.on("pageerror", lambda error: errors.append(str(error)))
        return Person(page, not arguments.no_script, arguments.pictures)

    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"))
        if arguments.journey == "alone":
            maintainer = person(browser)
            start_vocabulary(maintainer, arguments.secrets[0])
            edit_and_publish(maintainer)
        else:
            work_together(person(browser), person(browser), person(browser), arguments.secrets)
    assert not errors, errors


if __name__ == "__main__":
    main()
