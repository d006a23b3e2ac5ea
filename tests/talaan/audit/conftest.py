import shutil

import pytest

from tests.closings import DAYS, SMALL, close
from tests.support import write


@pytest.fixture(scope="session")
def stages(tmp_path_factory):
    """The small workspace after none, one, two and three closings. Tests must not change these."""
    folder = tmp_path_factory.mktemp("stages")
    roots = [write(folder / "0", SMALL)]
    for count, day in enumerate(DAYS, 1):
        roots.append(shutil.copytree(roots[-1], folder / str(count)))
        outcome = close(roots[-1], day)
        assert outcome.status == 0, outcome.err
    return roots


@pytest.fixture
def closed(stages, tmp_path):
    """Gives a copy of the small workspace after that many closings."""
    return lambda count: shutil.copytree(stages[count], tmp_path / f"closed-{count}")


@pytest.fixture(scope="session")
def signers(stages):
    return stages[0].parent / "test.signers"
