"""A reader's language and keyboard in Chromium, on the server and in a static site.

It takes the server's origin and the site's folder, with what `pages/browser.rs` publishes.
"""

import re
import shutil
import sys

from journeys import audit
from loopback import free_port, running
from playwright.sync_api import Page, expect, sync_playwright


def read_from_right_to_left(page: Page, addresses: list[str]) -> None:
    for width in [1400, 360]:
        page.set_viewport_size({"width": width, "height": 800})
        for address in addresses:
            page.goto(address)
            expect(page.locator("html")).to_have_attribute("dir", "rtl")
            page.wait_for_load_state("networkidle")
            assert page.evaluate("document.documentElement.scrollWidth") <= width, address
            audit(page)
    page.set_viewport_size({"width": 1400, "height": 800})


def use_the_keyboard(page: Page, term: str) -> None:
    page.goto(term)
    expect(page.locator("#tree")).to_have_attribute("data-loaded", "")
    # The tree opens at a property that is only organized in its class.
    expect(page.locator("#tree a")).to_have_text(
        [
            re.compile("^Classes"),
            "bird",
            "heron bird",
            "wing",
            re.compile("^Prop"),
            re.compile("^Dep"),
        ]
    )
    for key in ["Tab", "Tab", "Enter"]:
        page.keyboard.press(key)
    focused = page.locator(":focus")
    expect(focused).to_have_text("wing")
    page.get_by_label("Search terms").fill("bird")
    expect(page.locator("#suggestions .iri")).to_have_text(["v:bird", "v:old", "v:heron"])
    expect(page.locator("#suggestions")).to_contain_text("It is replaced by bird.")
    for key in ["ArrowDown", "ArrowDown", "ArrowUp", "Enter"]:
        page.keyboard.press(key)
    expect(page.get_by_role("heading", level=1)).to_have_text("bird")


def switch_while_searching(page: Page, search: str) -> None:
    page.goto(search)
    page.get_by_label("Words").fill("http://example.org/v/heron-2020-01-01")
    expect(page.locator(".hits .iri")).to_have_text(["v:heron"])
    page.get_by_label("Words").fill("bird")
    expect(page.locator(".hits li")).to_have_count(3)
    page.locator(".switcher summary").click()
    page.locator(".switcher [hreflang=ar]").click()
    expect(page.locator("#results [role=status]")).to_have_text("3 مصطلحات")
    expect(page.locator("[name=q]")).to_have_value("bird")
    page.get_by_role("link", name="بلشون").click()
    expect(page.get_by_role("heading", level=1)).to_have_text("بلشون")


def pass_through_pages_without_copies(page: Page, site: str) -> None:
    page.goto(f"{site}/v/bird/index.ja.html")
    page.locator(".timeline a").first.click()
    expect(page).to_have_url(re.compile("bird-2021-01-01/"))
    page.get_by_label("Search terms").fill("heron")
    page.locator("#suggestions a").first.click()
    expect(page.get_by_role("heading", level=1)).to_have_text("鷺")
    page.goto(f"{site}/v/heron/?lang=JA-jp")
    expect(page.get_by_role("heading", level=1)).to_have_text("鷺")
    page.goto(f"{site}/v/version/2021-01-01/?lang=ja")
    page.get_by_role("link", name="The comparison").click()
    page.get_by_role("link", name="v:bird").click()
    expect(page.get_by_role("heading", level=1)).to_have_text("鳥")


def main(server: str, site: str) -> None:
    with sync_playwright() as playwright:
        page = playwright.chromium.launch(executable_path=shutil.which("chromium")).new_page()
        faults = list[str]()
        page.on("pageerror", lambda error: faults.append(str(error)))
        pages = ["/", "/v/bird", "/v/old", "/v", "/v/version/2021-01-01", "/sparql", "/migrate"]
        pages += ["/vocabularies/v/translations", "/vocabularies/v/releases", "/nothing"]
        addresses = [f"{server}{path}?lang=ar&at=2021-06-01" for path in pages]
        addresses.append(f"{server}/vocabularies/v/translations?language=ar&lang=ar")
        read_from_right_to_left(page, [*addresses, f"{site}/v/bird/index.ar.html"])
        for origin, end in [(server, ""), (site, "/")]:
            use_the_keyboard(page, f"{origin}/v/wing{end}")
            switch_while_searching(page, f"{origin}/search{end}")
        pass_through_pages_without_copies(page, site)
        assert not faults, faults


if __name__ == "__main__":
    port = free_port()
    files = [sys.executable, "-m", "http.server", "--bind", "127.0.0.1", "-d", sys.argv[2]]
    with running(port, [*files, str(port)], quiet=True):
        main(sys.argv[1], f"http://127.0.0.1:{port}")
