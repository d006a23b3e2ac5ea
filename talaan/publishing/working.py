"""The working behind a figure, laid out for the terminal."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass


@dataclass(frozen=True)
class Line:
    label: str
    figure: str = ""  # already formatted
    unit: str = ""
    clause: str = ""
    at: str = ""  # the input file and line


@dataclass(frozen=True)
class Section:
    title: str
    lines: Sequence[Line]

    def text(self) -> Iterator[str]:
        yield self.title
        figures = [line for line in self.lines if line.figure]
        label_width = max((len(line.label) for line in figures), default=0)
        figure_width = max((len(line.figure) for line in figures), default=0)
        unit_width = max((len(line.unit) for line in figures), default=0)
        for line in self.lines:
            said = line.label
            if line.figure:
                said = f"{line.label:<{label_width}}  {line.figure:>{figure_width}} {line.unit:<{unit_width}}"
            yield "  ".join(filter(None, [f"  {said}", line.clause and f"[{line.clause}]", line.at])).rstrip()
