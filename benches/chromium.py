"""Runs the benchmark library's wasm build in headless Chromium."""

import base64
import json
import os
import re
import shutil
import subprocess
import tempfile
from pathlib import Path


def executable():
    names = [os.environ.get("CHROMIUM", "chromium"), "chromium-browser", "google-chrome"]
    found = next(filter(None, map(shutil.which, names)), None)
    if found is None:
        raise SystemExit("Chromium is not on PATH; set CHROMIUM to its path")
    return found


def version():
    return subprocess.run([executable(), "--version"], capture_output=True, text=True, check=True).stdout.split(" built")[0].strip()


def evaluate(package, expression):
    """The value of a JavaScript expression that may call `wasm_bindgen`'s exports."""
    glue = (package / "koopman_benches.js").read_text()
    wasm = base64.b64encode((package / "koopman_benches_bg.wasm").read_bytes()).decode()
    with tempfile.TemporaryDirectory() as folder:
        page = Path(folder, "bench.html")
        page.write_text(f"""<!doctype html><output></output><script>{glue}
            wasm_bindgen.initSync({{ module: Uint8Array.from(atob("{wasm}"), (c) => c.charCodeAt(0)) }});
            document.querySelector("output").textContent = JSON.stringify({expression});</script>""")
        flags = ["--headless", "--disable-background-networking", "--disable-component-update", f"--user-data-dir={folder}/profile"]
        flags += ["--no-sandbox"] if os.geteuid() == 0 else []
        done = subprocess.run([executable(), *flags, "--dump-dom", page.as_uri()], capture_output=True, text=True, timeout=600)
    result = re.search(r"<output>(.+?)</output>", done.stdout)
    if result is None:
        raise SystemExit(f"the benchmark page gave no result:\n{done.stderr}")
    return json.loads(result[1])
