"""Rows and cells of HTML tables. A national market has a hundred thousand rows, too many for macros."""

import html
from collections.abc import Sequence
from functools import lru_cache

from markupsafe import Markup, escape

from talaan.workings.figures import MINUS
from talaan.workings.steps import Step, Working

_LONG_CELL = 30  # characters

_text = lru_cache(maxsize=4096)(html.escape)


@lru_cache(maxsize=4096, typed=True)
def figure_cell(figure: str) -> Markup:
    """Make a table cell for a figure, red if it is negative."""
    return Markup(f'<td class="{"neg" if figure.startswith((MINUS, "(")) else "n"}">{escape(figure)}</td>')


@lru_cache(maxsize=1024, typed=True)
def symbols(text: str) -> Markup:
    """Turn `kWh_{GR}` into HTML with a subscript."""
    return Markup(str(escape(text)).replace("_{", "<sub>").replace("}", "</sub>"))


def record_rows(rows: Sequence[Sequence[str]], figures: Sequence[bool]) -> Markup:
    """Give rows of a result table. `figures` says of each column whether it holds figures."""
    return Markup("".join([f"<tr>{''.join(map(_record_cell, cells, figures))}</tr>\n" for cells in rows]))


@lru_cache(maxsize=4096)
def _record_cell(text: str, is_figure: bool) -> str:
    style = ' class="n"' if is_figure else ' class="long"' if len(text) > _LONG_CELL else ""
    return f"<td{style}>{html.escape(text)}</td>"


def step_rows(working: Working) -> Markup:
    """Give a row for each step, with its clause and input line."""
    columns = max(len(working.headings), 2)
    return Markup("".join([_step_row(step, columns, working.clause) for step in working.steps]))


def _step_row(step: Step, columns: int, usual_clause: str) -> str:
    figures = step.cells or (() if step.value is None else (step.figure,))
    label = _text(f"{step.label}, {step.unit}" if step.unit else step.label)
    symbol = f"<b>{symbols(step.symbol)}</b> " if step.symbol else ""
    cells = "".join([f'<td class="n">{_text(figure.shown)}</td>' for figure in figures])
    source = f"<code>{_text(step.source)}</code>" if step.source else ""
    start = '<tr class="total">' if step.total else "<tr>"
    return (
        f'{start}<td colspan="{max(columns - len(figures), 1)}">{symbol}{label}</td>{cells}'
        f'<td class="note">{_text(step.clause or usual_clause)} {source}</td></tr>\n'
    )
