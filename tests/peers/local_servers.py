"""Signs Chromium in to two local servers, by links on the page of a third one."""

import shutil
import sys
import threading
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

from playwright.sync_api import expect, sync_playwright

LINKS = sys.argv[1:]
cookies_seen: list[str] = []


class OtherServer(BaseHTTPRequestHandler):
    def do_GET(self) -> None:
        cookies_seen.extend(self.headers.get_all("Cookie", []))
        self.send_response(200)
        self.send_header("Content-Type", "text/html")
        self.end_headers()
        for number, link in enumerate(LINKS):
            self.wfile.write(f'<p><a href="{link}">server {number}</a>'.encode())


def main() -> None:
    with ThreadingHTTPServer(("127.0.0.1", 0), OtherServer) as other, sync_playwright() as driver:
        threading.Thread(target=other.serve_forever, daemon=True).start()
        page = driver.chromium.launch(executable_path=shutil.which("chromium")).new_page()
        for number in range(len(LINKS)):
            page.goto(f"http://localhost:{other.server_port}/")
            page.get_by_role("link", name=f"server {number}").click()
            expect(page.locator("main")).to_contain_text("Signed in as Local editor")
        for link in LINKS:
            page.goto(link.partition("/link")[0])
            expect(page.locator("main")).to_contain_text("Signed in as Local editor")
        for host in ["127.0.0.1", "localhost"]:
            page.goto(f"http://{host}:{other.server_port}/publish")
        other.shutdown()
    assert not cookies_seen, cookies_seen


if __name__ == "__main__":
    main()
