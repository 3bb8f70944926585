"""The example notebook, the manual's code, the stubs, and show() outside a notebook."""

import html
import re
import subprocess
import sys
from urllib.request import urlopen

import nbformat
from nbclient import NotebookClient

import probelab


def test_the_example_notebook_runs_and_its_saved_output_does_not_hold_the_page(root):
    notebook = nbformat.read(root / "python/examples/own_rule.ipynb", as_version=4)
    NotebookClient(notebook, timeout=600).execute()
    outputs = [output for cell in notebook.cells for output in cell.get("outputs", [])]
    assert not [output for output in outputs if "Warning" in output.get("text", "")]
    assert any("application/vnd.jupyter.widget-view+json" in output.get("data", {}) for output in outputs)
    assert any("verdict" in output.get("data", {}).get("text/plain", "") for output in outputs)
    assert len(nbformat.writes(notebook)) < 200_000


def test_the_manual_s_code_runs(root, monkeypatch):
    monkeypatch.setattr("webbrowser.open", lambda _: True)
    text = (root / "README.md").read_text() + (root / "docs/python.md").read_text()
    blocks, names = re.findall(r"```python\n(.*?)```", text, re.DOTALL), {}
    for block in blocks:
        exec(block, names)  # noqa: S102
    assert len(names["study"].summary) == 3


def test_the_stubs_match_the_native_module(tmp_path):
    settings = tmp_path / "mypy.ini"
    settings.write_text("[mypy]\nignore_missing_imports = True\n")
    stubtest = [sys.executable, "-m", "mypy.stubtest", "--mypy-config-file", settings, "probelab._native"]
    done = subprocess.run(stubtest, cwd=tmp_path, capture_output=True, text=True, check=False)
    assert done.returncode == 0, done.stdout


def test_outside_a_notebook_show_opens_the_packaged_page_in_the_browser(monkeypatch):
    opened = []
    monkeypatch.setattr("webbrowser.open", lambda address: opened.append(address) or True)
    instance = probelab.Instance.example("triangle")
    instance.show("ranking", seed=3)
    with urlopen(opened[0]) as file:
        page, fragment = html.unescape(re.search('url=(.*)"', file.read().decode())[1]).split("#")
    assert "#" + fragment == instance.link("ranking", seed=3)
    with urlopen(page) as file:
        assert b"<title>probelab</title>" in file.read()
