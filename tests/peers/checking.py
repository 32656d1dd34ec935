"""The page "Check your data" and the framed preview, in Chromium.

It takes the origin of a server with the vocabularies of `data_users/corpus.rs`.
"""

import shutil
import sys
from pathlib import Path

from journeys import audit
from loopback import free_port, running
from playwright.sync_api import Page, expect, sync_playwright


def mend_a_large_file(page: Page, origin: str) -> None:
    """The mended file is in the page itself, so this one is nearly as large as the limit allows."""
    rows = "1,2,a remark that makes the row longer\n" * 210_000
    Path("large.csv").write_text(f"oldName,bodySize,colour\n{rows}")
    page.goto(origin)
    page.get_by_role("link", name="Check your data").click()
    audit(page)
    page.get_by_label("File").set_input_files("large.csv")
    page.get_by_label("When was the data made?").fill("2020")
    page.get_by_role("button", name="Check").click()
    expect(page.get_by_role("status")).to_contain_text("2 are deprecated", timeout=60_000)
    audit(page)
    with page.expect_download() as download:
        page.get_by_role("link", name="Download").click()
    assert download.value.suggested_filename == "large-mended.csv"
    assert download.value.path().read_text() == f"newName,bodySize,colour\n{rows}"


def frame_a_preview(page: Page, origin: str) -> None:
    frames = ["/reconcile/preview?id=http://example.org/hash#oar", "/migrate"]
    Path("frames.html").write_text("".join(f'<iframe src="{origin}{f}"></iframe>' for f in frames))
    port = free_port()
    files = [sys.executable, "-m", "http.server", "--bind", "127.0.0.1", str(port)]
    with running(port, files, quiet=True):
        page.goto(f"http://127.0.0.1:{port}/frames.html")
        preview, other = (page.locator("iframe").nth(at).content_frame for at in range(2))
        expect(preview.get_by_role("heading")).to_contain_text("Long oar")
        expect(other.get_by_text("Check your data")).to_have_count(0)


if __name__ == "__main__":
    with sync_playwright() as playwright:
        page = playwright.chromium.launch(executable_path=shutil.which("chromium")).new_page()
        mend_a_large_file(page, sys.argv[1])
        frame_a_preview(page, sys.argv[1])
