#!/usr/bin/env python3
"""A program for `verbarium serve --on-event`, which mails each event but an edit to a list."""

import json
import smtplib
import sys
from email.message import EmailMessage

event = json.load(sys.stdin.buffer)
if event["action"] != "edited":
    reason = (event["proposal"] or {}).get("reason")
    mail = EmailMessage()
    mail["From"] = "verbarium@example.org"
    mail["To"] = "editors@example.org"
    mail["Subject"] = event["summary"]
    mail.set_content("\n\n".join(filter(None, [reason, event["note"], event["url"]])))
    # If this fails, the program fails, and Verbarium gives it the same event again later.
    with smtplib.SMTP("localhost", 25, timeout=20) as server:
        server.send_message(mail)
