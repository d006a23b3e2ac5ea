"""Numbers as accountants write them, read exactly from their text."""

import re
from collections.abc import Sequence
from decimal import Context, Decimal, InvalidOperation

from talaan.reading import limits
from talaan.reading.errors import BadValueError, shown
from talaan.reading.tables.settings import DecimalMark

NOISE = Decimal("1e-12")  # anything smaller is what a spreadsheet leaves when it subtracts equal amounts

_EXACT = Context(prec=200, traps=[InvalidOperation])
_LONGEST = 80
_PLAINLY = "write it like 1234.5"
_COULD_BE_THOUSANDS = re.compile(r"(?<![\d.,])[1-9]\d{0,2}[.,]\d{3}(?![\d.,])")
_TIDY = str.maketrans(dict.fromkeys("−–—‐‑‒", "-") | dict.fromkeys("\xa0\u202f\u2009\u2007", " ") | {"’": "'"})
_PESOS = re.compile(r"(?:₱|php\.?|p(?=[ \d(-])) *| *(?:₱|php)$", re.IGNORECASE)
_SIGN_AMONG_DIGITS = re.compile(r"\d[^\dp₱%]*[p₱%]\D*\d", re.IGNORECASE)
_SIGNED = re.compile(r"\( *(?P<bracketed>[^()]+?) *\)|(?P<sign>[-+]?) *(?P<body>.+?)(?P<after>-?)", re.DOTALL)
_AMBIGUOUS = re.compile(r"[1-9][0-9]{0,2}[.,][0-9]{3}")
_PLAIN = re.compile(rf"-?[0-9]{{1,{limits.WHOLE_DIGITS}}}(?:\.[0-9]{{1,{limits.DECIMAL_PLACES}}})?")
_DIGITS_AS_ONE = bytes.maketrans(b"0123456789", b"1111111111")
_PLAIN_SHAPES = b"1.-\n"
_MOST_SHAPES = 500
_LEADING_ZERO = re.compile(r"\n-?0[0-9]")
_MINUS_ZERO = re.compile(r"-[0.]+\n")
_MARKS: dict[DecimalMark, tuple[str, str]] = {"point": (".", ","), "comma": (",", ".")}
_BODY = {
    name: re.compile(
        rf"(?=[{mark}]?\d)(?P<whole>\d*|[1-9]\d{{0,2}}(?P<gap>[{other} '])\d{{3}}(?:(?P=gap)\d{{3}})*)"
        rf"(?:[{mark}](?P<part>\d*))?(?P<power>[eE][-+]?\d{{1,3}})?",
        re.ASCII,
    )
    for name, (mark, other) in _MARKS.items()
}
# What can only be read with this decimal mark: 1.5, 0.123, 1234.567, 1.234E3, 1,234.567 and 1,234,567.
# Each pattern starts with a mark, which makes the search many times as fast.
_PROOFS = {
    name: (
        re.compile(
            rf"[{mark}](?=\d)(?:(?!\d{{3}}(?![\deE]))|(?<![\d.,].)|(?<=0.)(?<![\d.,]..)|(?<=\d{{4}}.)"
            rf"|(?<=\d(?:[^\S\n]|[{other}])\d{{3}}.))"
        ),
        re.compile(rf"[{other}]\d{{3}}[{other}]\d"),
    )
    for name, (mark, other) in _MARKS.items()
}


class MarkError(BadValueError):
    """The number could be read if its decimal mark were known."""


def in_pesos(text: str) -> bool:
    """Whether the text has a peso sign."""
    return bool(_PESOS.search(text[:_LONGEST]))


def has_sign_among_digits(text: str) -> bool:
    """Whether a peso or percent sign stands between digits, as in 1p5: P is the key below 0, and % is on the 5."""
    return bool(_SIGN_AMONG_DIGITS.search(text[:_LONGEST]))


def parse_number(text: str, mark: DecimalMark | None) -> Decimal:
    """With no `mark`, a number that could be read both ways is refused."""
    if mark == "point" and _PLAIN.fullmatch(text):
        return _EXACT.plus(Decimal(text))
    if len(text) > _LONGEST:
        raise _too_long(text)
    bare = _PESOS.sub("", text.translate(_TIDY), count=1).strip()
    if bare == "-":
        return Decimal(0)
    signed = _SIGNED.fullmatch(bare)
    if not signed or (signed["sign"] and signed["after"]):
        raise not_a_number(text, mark)
    body = signed["bracketed"] or signed["body"]
    if mark is None and _AMBIGUOUS.fullmatch(body):
        raise MarkError(
            f"{shown(text)} is ambiguous: its mark may set off thousands or decimals",
            _PLAINLY,
            code="ambiguous-decimal-mark",
        )
    digits = _BODY[mark or "point"].fullmatch(body)
    if not digits:
        raise not_a_number(text, mark)
    whole = digits["whole"].replace(digits["gap"] or " ", "")
    value = Decimal(f"{whole or 0}.{digits['part'] or ''}{digits['power'] or ''}")
    if digits["power"] and value < NOISE:
        return Decimal(0)
    if digits["power"] and value < 1 and places_of(value) > limits.DECIMAL_PLACES:
        value = value.quantize(Decimal(f"1e-{limits.DECIMAL_PLACES}"), context=_EXACT)
    plain = f"{value:f}"
    if len(plain.partition(".")[0]) > limits.WHOLE_DIGITS or len(plain.partition(".")[2]) > limits.DECIMAL_PLACES:
        raise _too_long(text)
    negative = signed["bracketed"] or signed["sign"] == "-" or signed["after"]
    return _EXACT.minus(Decimal(plain)) if negative else Decimal(plain)


def is_number(text: str) -> bool:
    """Whether the text is a number or a percentage, with either decimal mark."""
    for mark in _MARKS:
        try:
            parse_number(text.removesuffix("%").rstrip(), mark)
        except BadValueError:
            continue
        return True
    return False


def shifted(value: Decimal, places: int) -> Decimal:
    """Times a power of ten, exactly, and never in exponent form."""
    return Decimal(f"{value.scaleb(places, _EXACT):f}") if places else value


def total_of(values: Sequence[Decimal]) -> Decimal:
    """Add exactly."""
    total = Decimal(0)
    for value in values:
        total = _EXACT.add(total, value)
    return total


def places_of(value: Decimal) -> int:
    """Count the decimal places."""
    return len(f"{value:f}".partition(".")[2])


def rounding_slack(values: Sequence[Decimal]) -> Decimal:
    """Each row with decimals may have been rounded for show, by up to half of its last place."""
    places = max(map(places_of, values), default=0)
    return shifted(Decimal(len(values)) / 2, -places) if places else Decimal(0)


def adds_up_to(values: Sequence[Decimal], total: Decimal) -> bool:
    """Whether the values add up to a total other than zero, allowing for their rounding."""
    return bool(total) and abs(_EXACT.subtract(total_of(values), total)) <= rounding_slack(values)


def proven_mark(joined: str) -> DecimalMark | None:
    """The decimal mark that these cells prove. If they prove both, the commoner: the other cells are then refused."""
    proven = [name for name in _MARKS if any(proof.search(joined) for proof in _PROOFS[name])]
    if len(proven) > 1:
        return max(proven, key=lambda name: _count(joined, *_PROOFS[name]))
    return proven[0] if proven else None


def commas_may_be_slips(joined: str) -> bool:
    """Where points are usual, one mistyped 12,34 must not make a thousandth of every 1,234."""
    return _count(joined, *_PROOFS["comma"]) <= _count(joined, _COULD_BE_THOUSANDS) > 0


def _count(joined: str, *patterns: re.Pattern[str]) -> int:
    return sum(1 for pattern in patterns for _ in pattern.finditer(joined))


def whole_column(texts: Sequence[str], mark: DecimalMark | None, *, pesos: bool) -> list[Decimal] | None:
    """The fast way through a column. It gives what `parse_number` would, or None if any cell needs a closer look."""
    joined = "\n".join(texts)
    shapes = joined.encode().translate(_DIGITS_AS_ONE)
    plain = not shapes.translate(None, _PLAIN_SHAPES) and (mark == "point" or b"." not in shapes)
    try:
        if not plain or b"1" * (limits.WHOLE_DIGITS + 1) in shapes or b"-\n" in shapes + b"\n":
            if not mark or (not pesos and ("₱" in joined or "p" in joined.lower())):
                return None
            if not (joined := _stripped_if_valid(joined, shapes, mark)):
                return None
            bare: Sequence[str] = joined.split("\n")
        else:
            bare = texts
        values = list(map(_EXACT.create_decimal, bare))
    except (InvalidOperation, BadValueError):
        return None
    if len(values) != len(texts):
        return None
    return [value or abs(value) for value in values] if _MINUS_ZERO.search(joined + "\n") else values


def _stripped_if_valid(joined: str, shapes: bytes, mark: DecimalMark) -> str:
    """Cells that differ only in their digits have one shape, such as (1,111.11), and each shape is tried once."""
    distinct = set(shapes.split(b"\n"))
    if len(distinct) > _MOST_SHAPES or b"e" in shapes or b"E" in shapes:
        return ""
    for shape in map(bytes.decode, distinct):
        if has_sign_among_digits(shape) or parse_number(shape, mark) != _EXACT.create_decimal(_stripped(shape, mark)):
            return ""
    bare = _stripped(joined, mark)
    return "" if _LEADING_ZERO.search(f"\n{bare}") else bare  # 0,123 has a valid shape, but sets off no thousands


def _stripped(joined: str, mark: DecimalMark) -> str:
    bare = f"\n{joined}\n"
    for sign in (_MARKS[mark][1], " ", "\xa0", "\u202f", "₱", "PHP", ")"):
        bare = bare.replace(sign, "")
    bare = bare.replace(",", ".").replace("(", "-").replace("−", "-")
    return bare.replace("\n-\n", "\n0\n").replace("\n-\n", "\n0\n")[1:-1]  # twice, as neighbours share a line end


def _too_long(text: str) -> BadValueError:
    return BadValueError(
        f"{shown(text)} has too many digits",
        f"the limit is {limits.WHOLE_DIGITS} before the decimal point and {limits.DECIMAL_PLACES} after it",
        code="over-a-limit",
    )


def not_a_number(text: str, mark: DecimalMark | None) -> BadValueError:
    """Make the error for text that cannot be read as a number."""
    other: DecimalMark = "point" if mark == "comma" else "comma"
    if text.lstrip("-( ").startswith(("?", "â‚±")) and any(map(str.isdigit, text)):
        cause = f"{shown(text)} has lost a sign, perhaps ₱, in being saved"
        return BadValueError(cause, "save the sheet as XLSX or as CSV UTF-8", code="not-a-number")
    if _BODY[other].fullmatch(text.translate(_TIDY).strip("-()")):
        return MarkError(
            f"{shown(text)} seems to have a decimal {other}, unlike the other figures",
            _PLAINLY,
            code="ambiguous-decimal-mark",
        )
    return BadValueError(f"{shown(text)} is not a number", "write digits alone, like 1234.5", code="not-a-number")


def readable(texts: Sequence[str]) -> list[Decimal]:
    """These numbers on their own evidence, or none if one cannot be read."""
    mark = proven_mark("\n".join(texts)) or "point"
    try:
        return [parse_number(text, mark) for text in texts]
    except BadValueError:
        return []
