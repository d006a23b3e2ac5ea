"""The manual leads nowhere that does not exist, and the journeys take every step in it."""

import argparse
import re

import pytest

from talaan.cli.parser import parser
from tests.manual import CANNOT_RUN, can_run, commands, steps
from tests.support import ROOT

PAGES = sorted([*ROOT.glob("*.md"), *ROOT.glob("docs/**/*.md")])
STEPS = {name: list(steps(name)) for name in (page.relative_to(ROOT).as_posix() for page in PAGES)}
SHOWN_ONLY = ("text", "nginx")  # what Talaan prints, and a web server's settings


def prose(page):
    return re.sub(r"```.*?```", "", page.read_text(encoding="utf-8"), flags=re.DOTALL)


def anchors(page):
    headings = re.findall(r"^#+ (.*)", prose(page), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


def links(page):
    for link in re.findall(r'(?:\]\(|src=")([^)"]+)', re.sub(r"`[^`\n]*`", "", prose(page))):
        if "://" not in link:
            name, _, anchor = link.partition("#")
            yield (page.parent / name).resolve() if name else page, anchor


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_every_link_and_named_source_file_exists(page):
    broken = [(to, anchor) for to, anchor in links(page) if not to.exists() or (anchor and anchor not in anchors(to))]
    named = re.findall(r"`((?:calc|talaan|tests|tools)/[\w/.]*)`", prose(page))
    assert broken + [name for name in named if not (ROOT / name).exists()] == []


def test_the_readme_leads_to_every_page():
    assert set(PAGES) - {to for to, _ in links(ROOT / "README.md")} <= {ROOT / "README.md"}


def is_taken(step):
    if step.language in ("sh", "bat"):
        return any(map(can_run, commands(step)))
    assert step.language in ("cells", "yaml", "python", *SHOWN_ONLY), "`follow` would skip this block"
    return step.language not in SHOWN_ONLY


def test_a_journey_follows_each_page_that_has_a_step():
    journeys = "".join(path.read_text(encoding="utf-8") for path in ROOT.glob("tests/journeys/test_*.py"))
    followed = set(re.findall(r'\bfollow\(\s*"(.+?)"', journeys))
    assert {name for name, its_steps in STEPS.items() if [*filter(is_taken, its_steps)]} == followed


def test_no_command_hides_in_a_block_that_is_only_shown():
    """The command reference has a synopsis of each, which is made from the parser."""
    shown = ((name, step) for name, its_steps in STEPS.items() for step in its_steps if step.language in SHOWN_ONLY)
    assert {name for name, step in shown if re.search(r"(?m)^(talaan|py|python3?) ", step.text)} == {"docs/commands.md"}


def test_each_command_that_cannot_be_run_is_still_in_the_manual():
    written = [command for its_steps in STEPS.values() for step in its_steps for command in commands(step)]
    assert [start for start in CANNOT_RUN if not any(command.startswith(start) for command in written)] == []


def test_each_command_and_option_in_a_sentence_exists():
    [known] = (action.choices for action in parser()._actions if isinstance(action, argparse._SubParsersAction))
    options = {name: set(command._option_string_actions) for name, command in known.items()}
    unknown = []
    for code in (code for page in PAGES for code in re.findall(r"`([^`\n]+)`", prose(page))):
        first, *rest = code.removeprefix("talaan ").split() or [""]
        given = set(re.findall(r"--[a-z-]+", code))
        if first in known:
            unknown += given - options[first]
        elif first.startswith("--"):
            unknown += given - set().union(*options.values())
        elif code.startswith("talaan ") and first.islower():
            unknown.append(" ".join([first, *rest]))
    assert unknown == []
