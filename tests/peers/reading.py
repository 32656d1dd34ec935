"""A reader's use of the pages in Chromium, on the server and in a static site.

It takes the server's origin and the site's folder, with what `pages/browser.rs` publishes.
"""

import shutil
import sys

from journeys import audit
from loopback import free_port, running
from playwright.sync_api import Browser, Page, Request, expect, sync_playwright

SEARCHES = ["heron", "v:c7", "HTTP://example.org/v/low", "K2", "reiher", "kind 11", "herno", "zzz"]


def use_the_tree(page: Page, term: str) -> None:
    page.goto(term)
    expect(page.locator("#tree")).to_have_attribute("data-loaded", "")
    focused = page.locator(":focus")
    page.locator("#tree [aria-current]").focus()
    for key, label in [
        ("ArrowLeft", "K1 egret"),
        ("ArrowLeft", "K1 egret"),
        ("ArrowDown", "K2 heron"),
        ("ArrowRight", "K2 heron"),
    ]:
        page.keyboard.press(key)
        expect(focused).to_have_text(label)
    # The term has two parents, so it is now under the second too.
    expect(page.get_by_role("treeitem", name="night bird")).to_be_visible()
    page.keyboard.press("m")
    expect(focused).to_have_text("many")
    page.keyboard.press("ArrowRight")
    expect(page.get_by_role("treeitem", name="kind ")).to_have_count(100)
    page.get_by_role("treeitem", name="More").press("Enter")
    expect(focused).to_have_text("kind 101")
    expect(page.get_by_role("treeitem", name="kind ")).to_have_count(120)
    audit(page)
    page.keyboard.press("Enter")
    expect(page.get_by_role("heading", level=1)).to_have_text("kind 101")
    # The tree opens at a term that is not in the first piece, and has it once.
    expect(page.get_by_role("treeitem", name="kind ")).to_have_count(120)
    expect(page.locator("#tree [aria-current]")).to_be_in_viewport()


def switch_language(page: Page, term: str) -> None:
    page.goto(term)
    page.locator(".switcher summary").click()
    audit(page)
    page.get_by_role("link", name="Deutsch").click()
    expect(page.get_by_role("heading", level=1)).to_have_text("Nachtvogel")
    page.get_by_role("treeitem", name="Reiher", exact=False).first.click()
    expect(page.get_by_role("heading", level=1)).to_contain_text("reiher", ignore_case=True)


def found(page: Page, search: str) -> list[list[str]]:
    """What each of the searches finds or suggests."""
    results = []
    for words in SEARCHES:
        page.goto(search)
        page.get_by_label("Words").fill(words)
        status = page.locator("#results [role=status]")
        expect(status).to_be_visible()
        results.append([status.inner_text(), *page.locator(".hits .iri").all_inner_texts()])
    audit(page)
    return results


def read_hostile_text(page: Page, paths: list[str]) -> None:
    for path in paths:
        page.goto(path)
        page.wait_for_load_state("networkidle")
        expect(page.locator("main")).to_contain_text("<img src=")
        expect(page.locator("body :is(img, script, iframe, style, [onerror])")).to_have_count(0)
        expect(page.locator("[href^='javascript']")).to_have_count(0)
        audit(page)


def use_the_console(page: Page, server: str) -> None:
    page.goto(f"{server}/sparql")
    editor = page.get_by_label("Query")
    expect(page.locator(".editor .keyword").first).to_have_text("SELECT")
    editor.fill("")
    editor.press_sequentially("SELECT ?parent { v:nigh")
    expect(page.get_by_role("option", name="v:low")).to_be_visible()
    audit(page)
    editor.press("Tab")
    editor.press_sequentially(" sk")
    expect(page.get_by_role("option", name="skos:").first).to_be_visible()
    editor.press("Enter")
    editor.press_sequentially("broader ?parent }")
    expect(editor).to_have_value("SELECT ?parent { v:low skos:broader ?parent }")
    editor.press("Control+Enter")
    expect(page.get_by_role("cell", name="v:right heron")).to_be_visible()
    with page.expect_download() as download:
        page.get_by_role("button", name="CSV").click()
    assert "http://example.org/v/right" in download.value.path().read_text()
    editor.fill("SELECT *\n{ ?s nope:p ?o }")
    page.get_by_role("button", name="Run").click()
    expect(page.locator(".editor mark")).to_have_text("nope:p")
    audit(page)


def read_without_scripts(browser: Browser, term: str) -> None:
    page = browser.new_page(java_script_enabled=False)
    page.goto(term)
    expect(page.locator(".lead strong")).to_have_text("after dark")
    page.get_by_label("Paths from the top").get_by_role("link", name="bird").first.click()
    page.get_by_role("link", name="many").first.click()
    page.get_by_role("link", name="See all 120").click()
    page.get_by_role("link", name="Next").click()
    expect(page.get_by_role("link", name="kind 120")).to_be_visible()


def main(server: str, site: str) -> None:
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"))
        page, faults = browser.new_page(), list[str]()

        def note_stranger(request: Request) -> None:
            if not request.url.startswith((server, site)):
                faults.append(request.url)

        page.on("request", note_stranger)
        page.on("dialog", lambda dialog: faults.append(dialog.message))
        page.on("pageerror", lambda error: faults.append(str(error)))
        for term in [f"{server}/v/low", f"{site}/v/low/"]:
            use_the_tree(page, term)
            switch_language(page, term)
            read_without_scripts(browser, term)
        on_server = found(page, f"{server}/search")
        assert on_server == found(page, f"{site}/search/"), on_server
        assert on_server[-2] == ["No term matches. Did you mean heron?"], on_server
        # A static site has no Content-Security-Policy, so there the escaping stands alone.
        for origin, end in [(server, ""), (site, "/")]:
            paths = [
                "/v/bad",
                "/v/worse",
                "/v",
                "/vocabularies/v/reference",
                "/v/version/2021-01-01",
            ]
            read_hostile_text(page, [origin + path + end for path in paths])
            read_hostile_text(page, [f"{origin}/search{end}?q=onerror"])
        read_hostile_text(page, [f"{server}/vocabularies/v/terms/bad/changes"])
        use_the_console(page, server)
        assert not faults, faults


if __name__ == "__main__":
    port = free_port()
    files = [
        sys.executable,
        "-m",
        "http.server",
        "--bind",
        "127.0.0.1",
        "-d",
        sys.argv[2],
        str(port),
    ]
    with running(port, files, quiet=True):
        main(sys.argv[1], f"http://127.0.0.1:{port}")
