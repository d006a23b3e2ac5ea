import shutil

import pytest

from tests.support import write
from tests.talaan.mail.registrar import FILES, Registrar
from tests.talaan.mail.server import AUTHORITY, PASSWORD, serving

PASSPHRASE = "a passphrase for tests"


@pytest.fixture(scope="session")
def closed_books(tmp_path_factory):
    folder = tmp_path_factory.mktemp("registrar")
    registrar = Registrar(folder)
    write(registrar.root, FILES)
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("TALAAN_KEY_PASSPHRASE", PASSPHRASE)
        assert registrar.run("keygen", registrar.key).status == 0
        registrar.close("2026-01-25")
    assert registrar.run("passwords", registrar.passwords_file).status == 0
    AUTHORITY.cert_pem.write_to_path(folder / "authority.pem")
    return folder


@pytest.fixture
def registrar(closed_books, tmp_path, monkeypatch):
    monkeypatch.setenv("SSL_CERT_FILE", str(closed_books / "authority.pem"))
    monkeypatch.setenv("TALAAN_SMTP_PASSWORD", PASSWORD)
    monkeypatch.setenv("TALAAN_KEY_PASSPHRASE", PASSPHRASE)
    return Registrar(shutil.copytree(closed_books, tmp_path / "office"))


@pytest.fixture
def server(registrar):
    with serving() as server:
        registrar.use(server)
        yield server
