"""Reads a statement file for review. Whatever stops that is a finding, so that the batch goes on."""

import posixpath
from dataclasses import replace

from calc.fit_soa.inputs import Statement
from calc.fit_soa.review.findings import Check, Finding, Review
from calc.fit_soa.review.submission import Sender, plant_in
from calc.problems import NOWHERE, Problems, Source, summarised
from calc.roster import Roster
from talaan.bags.layout import DECLARATION, INFO, MANIFEST, SIGNATURE, TAG_MANIFEST
from talaan.reading.files import Files, UnreadableError, resolve
from talaan.reading.workspace.submitted import ReferenceData, Submitted
from talaan.system.digests import digest

_TAG_FILES = (DECLARATION, INFO, MANIFEST, TAG_MANIFEST, SIGNATURE)
_FILE_STATES = {
    "changed": ("file-changed", "was changed after the packet was made"),
    "missing": ("file-missing", "is missing"),
    "empty": ("file-missing", "is empty"),
    "added": ("file-changed", "was added after the packet was made"),
    "incomplete": ("file-changed", "does not give every figure of the statement"),
}


def read_statement(
    reference: ReferenceData, files: Files, name: str, review: Review, used: dict[str, str] | None = None
) -> Statement | None:
    """An attachment that is absent or empty is a finding. `used` is given the digest of each file that was read."""
    problems, used = Problems(), {} if used is None else used
    read = reference.reader(files, problems).read(name, Submitted)
    used |= read.digests
    review.findings += problem_findings(problems)
    if (statement := read.record) is None:
        if not problems.errors:
            review.findings.append(unreadable("The statement is unreadable", Source.of(name)))
        return None
    present = []
    for attachment in statement.attachments:
        try:
            content = files.read(found := resolve(files, attachment.file, name))
            used[found], state = digest(content), "" if content else "empty"
        except UnreadableError:
            state = "missing"
        finding = replace(file_finding(attachment.file, state or "missing"), at=attachment.at)
        if not state:
            present.append(attachment)
        elif all(each.for_developer != finding.for_developer for each in review.findings):
            review.findings.append(finding)
    return replace(statement, attachments=tuple(present))


def sender_in(theirs: Roster, statement: Statement) -> Sender:
    """Give the company and the plant as the developer's own workspace names them."""
    plant = plant_in(theirs, statement)
    return Sender(theirs.name(plant.owner, statement.issued_on), plant.name) if plant else Sender()


def problem_findings(problems: Problems) -> list[Finding]:
    """Give one finding for each file that has errors."""
    findings: dict[str, Finding] = {}
    for each in summarised(problems.errors):
        findings.setdefault(each.at.file, unreadable(f"Unreadable: {each.cause}; {each.remedy}", each.at))
    return list(findings.values())


def unreadable(text: str, at: Source = NOWHERE) -> Finding:
    return Finding(
        code="unreadable",
        check=Check.FILES,
        item="10",
        text=text,
        for_developer=f"We could not read {_plainly(at.path) if at else 'what you sent'}. Please send it again",
        claimed="a statement",
        recomputed="nothing",
        at=at,
    )


def file_finding(name: str, state: str) -> Finding:
    """Say that a file is changed, missing, empty, added or incomplete."""
    code, said = _FILE_STATES[state]
    plain = _plainly(name)
    return Finding(
        code=code,
        check=Check.FILES,
        item="10",
        text=f"{state.capitalize()} file: {name}",
        for_developer=f"{plain[0].upper()}{plain[1:]} {said}",
        claimed="not listed" if state == "added" else "as packed",
        recomputed=state,
    )


def _plainly(name: str) -> str:
    """A developer knows its own documents by name, and not the files that hold a packet together."""
    base = posixpath.basename(name.replace("\\", "/"))
    if base.casefold().endswith((".yaml", ".yml")):
        return "the statement's data"
    return "the packet's list of contents" if name in _TAG_FILES else f"the file {base}"
