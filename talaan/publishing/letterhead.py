"""A member's own documents carry its logo."""

from pathlib import PurePosixPath

from calc.roster import Member
from talaan.results import Results


def letterhead(results: Results, member: Member) -> dict[str, bytes]:
    """The images for `Document.images`."""
    if not member.logo:
        return {}
    return {f"logo{PurePosixPath(member.logo).suffix.lower()}": results.workspace.files.read(member.logo)}
