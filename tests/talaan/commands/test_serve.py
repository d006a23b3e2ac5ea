import http.client
import re
import socket
import subprocess
import sys
import time

import pytest

from tests.closings import SMALL
from tests.support import ROOT, talaan, write

READING = "inputs/2025-01/metered.csv"
TABLE = "/private/results/issuance.csv"


class Served:
    def __init__(self, root, process):
        self.root, self._process = root, process
        self.wait_for_build()

    def wait_for_build(self):
        line = next(line for line in self._process.stdout if line.startswith("Open "))
        self.port = int(re.search(r"http://127\.0\.0\.1:(\d+)/", line)[1])

    def get(self, path, **headers):
        connection = http.client.HTTPConnection("127.0.0.1", self.port)
        connection.request("GET", path, headers=headers)
        reply = connection.getresponse()
        return reply.status, reply.getheader("Location") or reply.read().decode()


@pytest.fixture(scope="module")
def served(tmp_path_factory):
    root = write(tmp_path_factory.mktemp("served"), SMALL)
    command = [sys.executable, "-m", "talaan", "serve", "--no-pdf", "--port", "0", "--workspace", root]
    with subprocess.Popen(command, cwd=ROOT, stdout=subprocess.PIPE, text=True) as process:
        try:
            yield Served(root, process)
        finally:
            process.kill()


def test_a_change_is_built_and_a_problem_is_shown_until_it_is_mended(served):
    assert "100.5" in served.get(TABLE)[1]
    first_build = served.get("/.talaan/build")[1]
    assert f'data-build="{first_build}"' in served.get("/private/")[1]

    write(served.root, {READING: "facility,mwh\nWIND,<b>lots</b>\n"})
    served.wait_for_build()
    status, page = served.get("/private/")
    assert (status, f"{READING}:2: " in page, "&lt;b&gt;lots" in page) == (500, True, True)
    assert served.get("/.talaan/build")[1] != first_build

    write(served.root, {READING: "facility,mwh\nWIND,777.25\n"})
    served.wait_for_build()
    assert "777.25" in served.get(TABLE)[1]


def test_folders_lead_to_their_index(served):
    assert (served.get("/"), served.get("/private")) == ((302, "/site/"), (302, "/private/"))


@pytest.mark.parametrize("path", ["/../inputs/site.yaml", "/%2e%2e/inputs/site.yaml", "/site/%00", "/nothing"])
def test_nothing_outside_out_is_served(served, path):
    assert served.get(path)[0] == 404


def test_it_answers_only_to_this_machine_s_own_name(served):
    assert served.get(TABLE, Host="elsewhere.example")[0] == 403
    assert served.get(TABLE, Host=f"localhost:{served.port}")[0] == 200


def test_a_port_in_use_is_a_problem_with_a_remedy(tmp_path):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        outcome = talaan("serve", "--workspace", write(tmp_path, SMALL), "--port", taken.getsockname()[1])
    assert (outcome.status, "give another with --port" in outcome.err) == (1, True)


def test_a_missing_page_waits_for_the_next_build(served):
    status, page = served.get("/private/later.html")
    assert (status, f'data-build="{served.get("/.talaan/build")[1]}"' in page) == (404, True)


def test_a_warning_stands_above_each_page(served):
    write(served.root, {READING: "facility,mwh\nWIND,99999999\n"})
    served.wait_for_build()
    status, page = served.get("/site/")
    assert (status, 'aria-label="Warnings"' in page, f"{READING}:2: " in page) == (200, True, True)


def test_a_table_waits_for_the_build_of_the_edit_that_the_pages_show(served):
    write(served.root, {READING: "facility,mwh\nWIND,123.25\n"})
    pages = (served.get("/private/pages/plants/WIND.html")[1] for _ in range(1200))
    while "123.25" not in next(pages):
        time.sleep(0.05)
    assert "123.25" in served.get(TABLE)[1]
    served.wait_for_build()
