"""Signs users in through Apache, as the manual configures it, from an OpenID provider on loopback.

The arguments are the program and the example configuration.
"""

import os
import re
import shutil
import subprocess
import sys
from http.client import HTTPConnection
from pathlib import Path

from editing import Person
from loopback import apache_basics, daemon, free_port, running
from playwright.sync_api import Browser, sync_playwright

HERE = Path.cwd()
PEERS = Path(__file__).parent
SECRET = "the-secret-from-your-provider"
MODULES = ["authn_core", "authz_user", "headers", "proxy", "proxy_http", "auth_openidc"]


def configure_apache(example: str, port: int, provider: int, verbarium: int) -> Path:
    example = re.sub(r"(?m)^ *SSL.*", "", example)
    on_loopback = {
        "*:443": f"127.0.0.1:{port}",
        "https://login.example.org": f"http://localhost:{provider}",
        "https://vocabularies.example.org": f"http://127.0.0.1:{port}",
        "vocabularies.example.org": "127.0.0.1",
        "127.0.0.1:8080": f"127.0.0.1:{verbarium}",
    }
    for public, local in on_loopback.items():
        example = example.replace(public, local)
    assert "example.org" not in example
    configuration = HERE / "httpd.conf"
    configuration.write_text(apache_basics(HERE, port, MODULES) + example)
    return configuration


def log_in(person: Person, login: str) -> None:
    person.follow("Sign in with your account")
    person.page.get_by_label("Login").fill(login)
    person.press("Log in")


def suggest_and_publish(browser: Browser, origin: str, token: str) -> None:
    reader, publisher, holder = (
        Person(browser.new_page(base_url=origin), True, None) for _ in range(3)
    )
    reader.page.goto("/herb/Loan")
    reader.follow("Suggest a change")
    reader.look()
    log_in(reader, "zoe")
    reader.page.get_by_label("Label (en)", exact=True).fill("Specimen loan")
    reader.page.get_by_label("Why?").fill("It is not about money.")
    reader.press("Save and review")
    reader.press("Submit for review")
    reader.reads("Proposed by Zoë Ångström")

    publisher.page.goto("/publish")
    log_in(publisher, "pat")
    publisher.reads("Waiting for you")
    publisher.look()
    publisher.follow("People and tokens")
    publisher.look()
    publisher.page.go_back()
    publisher.follow("Change “Loan”")
    publisher.press("Publish now")
    publisher.reads("Published by Pat.")

    holder.page.goto("/publish")
    holder.page.get_by_text("I have a token").click()
    holder.sign_in(token)
    holder.reads("Signed in as Robot")


def claim_to_be_the_publisher(port: int) -> None:
    paths = ["/publish/sign-in", "/publish/sign%2Din", "//publish/sign-in", "/publish/./sign-in"]
    for method in ["GET", "POST"]:
        for path in [*paths, "/publish"]:
            headers = {
                "X-Forwarded-User": "pat",
                "Content-Type": "application/x-www-form-urlencoded",
            }
            connection = HTTPConnection("127.0.0.1", port, timeout=30)
            connection.request(method, path, "next=/publish" if method == "POST" else None, headers)
            cookies = connection.getresponse().headers.get_all("Set-Cookie") or []
            assert not any(cookie.startswith("verbarium") for cookie in cookies), (method, path)


def main() -> None:
    program, example = sys.argv[1:]
    port, provider, verbarium = free_port(), free_port(), free_port()
    origin = f"http://127.0.0.1:{port}"
    subprocess.run([program, "user", "grant", "pat", "--role", "publish"], check=True)
    token = subprocess.check_output([program, "token", "create", "Robot"], text=True).strip()
    serve = [
        *[program, "serve", "--bind", f"127.0.0.1:{verbarium}", "--base-url", origin],
        *["--user-header", "X-Forwarded-User", "--user-name-header", "X-Forwarded-Name"],
        *["--trusted-proxy", "127.0.0.1", "--open-proposals"],
    ]
    os.environ["NODE_PATH"] = str(PEERS.parents[1] / "target/peers/node_modules")
    provide = ["node", str(PEERS / "openid-provider.cjs"), str(provider), SECRET]
    configuration = configure_apache(Path(example).read_text(), port, provider, verbarium)
    with (
        running(verbarium, serve),
        running(provider, [*provide, f"{origin}/openid-callback"], patience=60),
        running(port, [daemon("apache2"), "-DFOREGROUND", "-f", configuration]),
        sync_playwright() as playwright,
    ):
        claim_to_be_the_publisher(port)
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"))
        suggest_and_publish(browser, origin, token)


if __name__ == "__main__":
    main()
