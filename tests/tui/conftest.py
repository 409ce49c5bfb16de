import pytest

from tests.tui.user import User


@pytest.fixture(autouse=True)
def _own_folders(tmp_path, monkeypatch):
    monkeypatch.setenv("XDG_STATE_HOME", str(tmp_path / "state"))
    monkeypatch.setenv("HOME", str(tmp_path))
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def start(tmp_path):
    """Starts the application: on a file, on a deck's text, or on neither."""
    users = []

    def started(text=None, path=None, waits=True, **options):
        if text is not None:
            (path := path or tmp_path / "deck.psalm").write_text(text)
        users.append(User(path, **options))
        return users[-1].wait() if waits else users[-1].settle()

    yield started
    for user in users:
        user.close()
