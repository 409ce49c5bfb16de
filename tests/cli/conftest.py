import io
import sys

import pytest

from psalm_tui.cli import main


@pytest.fixture
def command(capsys, monkeypatch, tmp_path):
    """Runs psalm in a scratch folder. Gives its exit status, standard output and standard error."""
    monkeypatch.chdir(tmp_path)

    def run(*words, text=""):
        monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(text.encode())))
        try:
            status = main(list(map(str, words)))
        except SystemExit as stop:
            status = stop.code
        return status, *capsys.readouterr()

    return run
