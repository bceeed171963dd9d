"""Registers a study, reports made-up counts, and reads the signals. Run it as: python3 client.py"""

import json
import os
import sys
import time
from typing import Any
from urllib.error import HTTPError
from urllib.parse import quote
from urllib.request import Request, urlopen

SERVER = (os.environ.get("SEQUENTIAL_SERVER") or "http://127.0.0.1:5280").rstrip("/")
KEY = os.environ.get("SEQUENTIAL_API_KEY")


def call(method: str, path: str, body: object = None) -> Any:
    """Sends a request, and sends it again while the server is busy or away."""
    request = Request(f"{SERVER}/api/v1/{path}", method=method, headers={"Content-Type": "application/json"})
    if body is not None:
        request.data = json.dumps(body).encode()
    if KEY:
        request.add_unredirected_header("Authorization", f"Bearer {KEY}")

    for _ in range(6):
        try:
            with urlopen(request, timeout=60) as answer:
                return json.load(answer)
        except HTTPError as error:
            fault = f"{error.code}: {error.read().decode()}"
            if error.code not in (429, 503):
                break
            time.sleep(int(error.headers.get("Retry-After", 2)))
        except OSError as error:
            fault = str(error)
            time.sleep(2)
    sys.exit(f"{method} {path} failed: {fault}")


study = "studies/" + quote("example/python", safe="")
call("PUT", study, {"title": "An example with made-up counts", "design": {"limit": 20, "minEvents": 4}})

# The id makes a retry safe: the server applies a submission once, however often it arrives.
receipt = call("POST", f"{study}/reports", {
    "id": "weeks-06-07",
    "reports": [
        {"period": "2024-W06", "observed": 2, "expected": 1.23456},
        {"period": "2024-W07", "observed": 7, "expected": 1.25},
    ],
})
print("Receipt:", json.dumps(receipt))

# Keep `after` between runs, and each run reads only the new signals.
after = ""
while (page := call("GET", f"signals?after={quote(after)}"))["items"]:
    for signal in page["items"]:
        print(f"Signal: {signal['study']} in {signal['period']}. {signal['notice']}")
    after = page["next"]
