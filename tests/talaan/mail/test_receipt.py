from datetime import date, datetime

import pytest

from talaan.mail.receipt import received_on
from tests.support import calculated

FILES = {"inputs/members.yaml": "members: []", "inputs/parameters.yaml": "non_working_days: [2025-07-22]"}


@pytest.mark.parametrize(
    ("accepted_at", "day"),
    [
        ("2025-07-14T16:00:00+08:00", "2025-07-14"),  # a Monday, and not yet after 16:00
        ("2025-07-14T16:00:01+08:00", "2025-07-15"),
        ("2025-07-14T08:30:00+00:00", "2025-07-15"),  # 16:30 in Manila
        ("2025-07-14T17:00:00+00:00", "2025-07-15"),  # 01:00 on the 15th there
        ("2025-07-19T10:00:00+08:00", "2025-07-21"),  # a Saturday
        ("2025-07-19T18:00:00+08:00", "2025-07-21"),
        ("2025-07-21T17:00:00+08:00", "2025-07-23"),  # before the workspace's own day off
        ("2025-06-12T09:00:00+08:00", "2025-06-13"),  # Independence Day
    ],
)
def test_the_day_of_receipt(accepted_at, day):
    """REM Rules 8.1.4.2(d)(ii)."""
    working_days = calculated(FILES).run.working_days
    assert received_on(datetime.fromisoformat(accepted_at), working_days) == date.fromisoformat(day)
