"""A document carries the logo of whoever issues it."""

from pathlib import PurePosixPath

from calc.roster import Member
from talaan.reading.settings import Settings
from talaan.results import Results


def letterhead(results: Results, issuer: Member | Settings) -> dict[str, bytes]:
    """The images for `Document.images`."""
    if not issuer.logo:
        return {}
    return {f"logo{PurePosixPath(issuer.logo).suffix.lower()}": results.workspace.files.read(issuer.logo)}
