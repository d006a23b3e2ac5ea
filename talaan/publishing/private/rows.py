"""The rows of the private pages' long tables. A national market has a hundred thousand, too many for macros."""

from functools import lru_cache
from html import escape

from markupsafe import Markup

from talaan.publishing.changes import with_unit
from talaan.publishing.private.subjects import Rows
from talaan.publishing.templates import symbols
from talaan.workings.steps import Step, Working

_LONG_CELL = 30  # characters

_text = lru_cache(maxsize=4096)(escape)


def record_rows(rows: Rows) -> Markup:
    """Give a subject's rows of a result table."""
    figures = [is_figure for _, is_figure in rows.headings]
    return Markup("".join([f"<tr>{''.join(map(_record_cell, cells, figures))}</tr>\n" for cells in rows.cells]))


@lru_cache(maxsize=4096)
def _record_cell(text: str, is_figure: bool) -> str:
    style = ' class="n"' if is_figure else ' class="long"' if len(text) > _LONG_CELL else ""
    return f"<td{style}>{escape(text)}</td>"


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


FILTERS = {function.__name__: function for function in (record_rows, step_rows, with_unit)}
