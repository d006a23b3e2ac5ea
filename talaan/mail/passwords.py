"""The passwords file. No message quotes a cell of it, since a misplaced cell may be a password."""

import csv
import io
import re
import secrets
from collections.abc import Collection, Iterable
from dataclasses import dataclass, field
from pathlib import Path

from calc.problems import NOWHERE, Problems, RefusedError, Source
from talaan.reading.files import UnreadableError
from talaan.reading.text import decode
from talaan.system.private_files import git_would_take, refuse_shared_place

_SYMBOLS = "ABCDEFGHJKLMNPQRSTUVWXYZabcdefghijkmnpqrstuvwxyz23456789"  # none that is mistaken for another
_LENGTH = 24  # 139 bits
_SHORT_BELOW = 12
_PDF_LIMIT_BYTES = 127
_DAMAGED_BY_EXCEL = re.compile(r"#(NAME\?|VALUE!|REF!|DIV/0!|N/A|NUM!|#+)|\d([.,]\d+)?E\+\d+")


@dataclass
class PasswordFile:
    """The table as it was saved, so that the user's own rows and columns are written back."""

    header: list[str] = field(default_factory=lambda: ["member", "password"])
    delimiter: str = ","
    rows: dict[Source, list[str]] = field(default_factory=dict)

    def _column(self, name: str) -> int:
        return [cell.strip().casefold() for cell in self.header].index(name)

    def entries(self) -> list[tuple[Source, str, str]]:
        """Each row's place, its member in lower case, and its password."""
        member, password = self._column("member"), self._column("password")
        return [(at, row[member].strip().casefold(), row[password].strip()) for at, row in self.rows.items()]

    def passwords(self) -> dict[str, str]:
        """By member, in lower case."""
        return {member: password for _, member, password in self.entries() if password}

    def completed(self, members: Iterable[str]) -> bytes:
        """The file, with a new password for each of `members`."""
        rows = {at: list(row) for at, row in self.rows.items()}
        places = {member: at for at, member, _ in self.entries()}
        for member in members:
            row = rows.setdefault(places.get(member.casefold(), Source(member)), [""] * len(self.header))
            row[self._column("member")], row[self._column("password")] = member, new_password()
        text = io.StringIO()
        csv.writer(text, delimiter=self.delimiter, lineterminator="\n").writerows([self.header, *rows.values()])
        return text.getvalue().encode("utf-8" if text.getvalue().isascii() else "utf-8-sig")


def new_password() -> str:
    """Letters and digits, which a double click selects whole and no spreadsheet takes for a formula or a number."""
    while True:
        password = "".join(secrets.choice(_SYMBOLS) for _ in range(_LENGTH))
        if all(re.search(kind, password) for kind in ("[A-Z]", "[a-z]", "[0-9]")):
            return password


def refuse_exposed(path: Path, problems: Problems) -> None:
    """Refuse a file of secrets that would be published, bundled or committed."""
    refuse_shared_place(path)
    if git_would_take(path, problems):
        remedy = "keep it outside, or name it in .gitignore; if it was ever committed, change every secret in it"
        raise RefusedError(NOWHERE, f"{path} is in a git work tree and is not ignored", remedy, "secret-exposed")


def read_passwords(path: Path, members: Collection[str], problems: Problems) -> PasswordFile:
    """Read the file, and report each row that cannot be used safely."""
    if not path.is_file():
        raise _unreadable(NOWHERE, f"there is no passwords file {path}", f"make it with `talaan passwords {path}`")
    try:
        file = _table(decode(path.read_bytes()), str(path))
    except UnreadableError as error:
        raise _unreadable(Source.of(str(path), error.line), error.cause, "save it as CSV UTF-8") from None
    for at, row in file.rows.items():
        if any(cell.strip() for cell in row[len(file.header) :]):
            cause = "this row has more cells than the header"
            problems.error(at, cause, "put quotes around the password", code="passwords-unreadable")
    _check_members(file, members, problems)
    _check_passwords(file, problems)
    return file


def _unreadable(at: Source, cause: str, remedy: str) -> RefusedError:
    return RefusedError(at, cause, remedy, "passwords-unreadable")


def _table(text: str, name: str) -> PasswordFile:
    if not text.strip():
        return PasswordFile()
    lines = [(number, line) for number, line in enumerate(text.split("\n"), 1) if line.strip(" ,;\t")]
    lines = [(number, line) for number, line in lines if not re.fullmatch("sep=.+", line)] or [(1, "")]
    for delimiter in ",;\t":
        header = _cells(lines[0][1], delimiter) or []
        names = [cell.strip().casefold() for cell in header]
        if names.count("member") == names.count("password") == 1:
            break
    else:
        raise _unreadable(Source.of(name), "this is not a passwords file", "its first row must be member,password")
    file = PasswordFile(header, delimiter)
    for number, line in lines[1:]:
        row = _cells(line, delimiter)
        if row is None:
            raise _unreadable(Source.of(name, number), "this row's quotes do not pair up", "keep each row to one line")
        file.rows[Source.of(name, number)] = row + [""] * (len(header) - len(row))
    return file


def _cells(line: str, delimiter: str) -> list[str] | None:
    try:
        return next(csv.reader([line], delimiter=delimiter, skipinitialspace=True, strict=True), [])
    except csv.Error:
        return None


def _check_members(file: PasswordFile, members: Collection[str], problems: Problems) -> None:
    known = {member.casefold(): member for member in members}
    listed = {member for _, member, _ in file.entries()}
    unlisted_numbers = {member.lstrip("0"): member for member in known if member.isdecimal() and member not in listed}
    first: dict[str, Source] = {}
    for at, member, _ in file.entries():
        if first.setdefault(member, at) != at:
            cause = f"this row's member is also on line {first[member].line}"
            problems.error(at, cause, "keep one of the two", code="passwords-member")
        elif member not in known and member in unlisted_numbers:
            remedy = f"Excel drops leading zeros, so write {unlisted_numbers[member]} again"
            problems.error(at, "this row's member has lost its leading zeros", remedy, code="passwords-member")
        elif member not in known:
            cause = "this row names no member of members.yaml"
            problems.notice(at, cause, "it is kept and not used", code="passwords-unknown-member")


def _check_passwords(file: PasswordFile, problems: Problems) -> None:
    renew = "empty the cell, run `talaan passwords`, and give the member its new password"
    first: dict[str, Source] = {}
    for at, _, password in file.entries():
        if _DAMAGED_BY_EXCEL.fullmatch(password):
            remedy = f"restore it from a backup, or {renew}"
            problems.error(at, "a spreadsheet has damaged this password", remedy, code="password-unusable")
        elif len(password.encode()) > _PDF_LIMIT_BYTES or not password.isprintable():
            cause = "this password is too long for a PDF, or holds an invisible character"
            problems.error(at, cause, renew, code="password-unusable")
        elif password and first.setdefault(password, at) != at:
            cause = f"this password is also on line {first[password].line}, so two members could open the same document"
            problems.error(at, cause, renew, code="password-unusable")
        elif 0 < len(password) < _SHORT_BELOW:
            problems.notice(at, "this password is short enough to guess", renew, code="password-short")
