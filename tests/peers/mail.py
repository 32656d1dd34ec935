"""Gives each event of a file to the manual's example program, before a mail server on loopback."""

import subprocess
import sys
from email import message_from_bytes, policy
from pathlib import Path

from aiosmtpd.controller import Controller
from aiosmtpd.smtp import SMTP, Envelope, Session
from loopback import free_port

received: list[Envelope] = []


class Inbox:
    async def handle_DATA(self, _server: SMTP, _session: Session, envelope: Envelope) -> str:
        received.append(envelope)
        return "250 OK"


def main() -> None:
    port = free_port()
    example = Path(sys.argv[1]).read_text()
    assert '"localhost", 25' in example
    program = [sys.executable, "-c", example.replace('"localhost", 25', f'"127.0.0.1", {port}')]
    events = Path(sys.argv[2]).read_bytes().splitlines()
    unheard = subprocess.run(program, input=events[-1], capture_output=True, check=False)
    assert unheard.returncode != 0

    server = Controller(Inbox(), hostname="127.0.0.1", port=port)
    server.start()
    try:
        for event in events:
            subprocess.run(program, input=event, check=True)
    finally:
        server.stop()
    [envelope] = received
    assert envelope.rcpt_tos == ["editors@example.org"], envelope.rcpt_tos
    mail = message_from_bytes(envelope.original_content or b"", policy=policy.default)
    assert mail["Subject"].startswith("Proposal 1 of v was submitted by Ann: T"), mail
    assert "Bcc" not in mail
    assert "Größer" in mail.get_content() and "/proposals/1" in mail.get_content(), mail


if __name__ == "__main__":
    main()
