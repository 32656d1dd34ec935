"""Each user's journey in Chromium, with axe-core on every page. Takes an origin and a token."""

import shutil
import sys

from axe_playwright_python.sync_playwright import Axe  # type: ignore[import-untyped]
from playwright.sync_api import Page, expect, sync_playwright

# The default of five seconds is too short on a slow machine that runs other tests meanwhile.
expect.set_options(timeout=20_000)


def audit(page: Page) -> None:
    page.wait_for_load_state()
    for scheme in ("dark", "light"):
        page.emulate_media(color_scheme=scheme)
        violations = Axe().run(page).response["violations"]
        serious = [v for v in violations if v["impact"] in ("serious", "critical")]
        assert not serious, (page.url, [(v["id"], v["nodes"][0]["html"]) for v in serious])


def read(page: Page) -> None:
    page.goto("/")
    page.get_by_label("Search terms").press_sequentially("sheet n")
    hit = page.locator("#suggestions").get_by_role("link", name="sheet number")
    expect(hit).to_be_visible()
    audit(page)
    hit.click()
    expect(page.get_by_text("This term is deprecated")).to_be_visible()
    audit(page)
    page.locator(".banner.warning a").click()
    expect(page.locator("#iri")).to_have_text("https://example.org/herb/barcode")
    page.get_by_role("button", name="Copy the citation").click()
    expect(page.get_by_role("button", name="Copied")).to_be_visible()


def query(page: Page) -> None:
    page.get_by_role("link", name="SPARQL").click()
    page.get_by_label("Query").fill("SELECT ?text { herb:Specimen rdfs:comment ?text }")
    page.get_by_label("As it was on").fill("2021-06-01")
    page.get_by_role("button", name="Run").click()
    expect(page.get_by_role("cell", name="A dried plant")).to_be_visible()
    audit(page)


def publish(page: Page, token: str) -> None:
    page.get_by_role("link", name="Publish").click()
    audit(page)
    page.get_by_label("Token").fill(token)
    page.get_by_role("button", name="Sign in").click()
    sheet = b"term,label\nSpecimen,Voucher\n"
    page.locator("[type=file]").set_input_files(
        {"name": "2026-01-05.csv", "mimeType": "text/csv", "buffer": sheet}
    )
    page.get_by_label("only changed and new terms").check()
    page.get_by_role("button", name="Preview").click()
    expect(page.locator("ins")).to_contain_text("Voucher")
    audit(page)
    page.get_by_role("button", name="Publish this release").click()
    expect(page.get_by_role("heading", level=1)).to_have_text("Release of 2026-01-05")
    audit(page)


def publish_draft(page: Page, token: str) -> None:
    bearer = {"Authorization": f"Bearer {token}"}
    draft = page.request.post("/datasets?copyOf=herb", headers=bearer).headers["location"]
    update = "INSERT DATA { herb:Loan rdfs:label 'Leihgabe'@de }"
    page.request.post(f"{draft}/update", headers=bearer, form={"update": update})
    page.goto("/vocabularies/herb/drafts")
    audit(page)
    page.get_by_role("link", name="Draft of").click()
    expect(page.locator("ins")).to_contain_text("Leihgabe")
    audit(page)
    for button in ["Publish…", "Preview", "Publish this release"]:
        page.get_by_role("button", name=button).click()
    expect(page.get_by_role("heading", level=1)).to_contain_text("Release of")
    page.goto(draft)
    page.locator(".timeline a").first.click()
    audit(page)


def main(origin: str, token: str) -> None:
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"))
        page = browser.new_page(base_url=origin, permissions=["clipboard-write"])
        errors: list[str] = []
        page.on("console", lambda line: errors.append(line.text) if line.type == "error" else None)
        page.on("pageerror", lambda error: errors.append(str(error)))
        read(page)
        query(page)
        publish(page, token)
        publish_draft(page, token)
        for path in ["", "?show=hierarchy", "/releases", "/changes?from=2021", "/checks"]:
            page.goto(f"/vocabularies/herb{path}")
            audit(page)
        for path in ["/search?q=e", "/queries", "/queries/release-terms"]:
            page.goto(path)
            audit(page)
        assert not errors, errors


if __name__ == "__main__":
    main(sys.argv[1], sys.argv[2])
