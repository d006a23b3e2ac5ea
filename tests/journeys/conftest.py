import pytest

from tests.talaan.mail.server import AUTHORITY, HOST, PASSWORD, serving


@pytest.fixture(autouse=True)
def in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def mail_server(tmp_path, monkeypatch):
    """A server on loopback. Its `instead` puts it in place of the manual's."""
    AUTHORITY.cert_pem.write_to_path(tmp_path / "authority.pem")
    monkeypatch.setenv("SSL_CERT_FILE", str(tmp_path / "authority.pem"))
    monkeypatch.setenv("TALAAN_SMTP_PASSWORD", PASSWORD)
    with serving() as server:
        server.instead = {"smtp.registrar.example": HOST, "587": str(server.port)}
        yield server
