"""Templates and their assets. A file in the workspace's `site_templates/` overrides the built-in one of that name."""

import traceback
from collections.abc import Mapping
from functools import cached_property
from pathlib import Path

import jinja2

from calc import parameters
from calc.problems import RefusedError, Source
from talaan.publishing.table_markup import figure_cell, record_rows, step_rows, symbols
from talaan.reading.files import holds_private_key
from talaan.system.folders import TEMPLATES
from talaan.system.resources import shipped
from talaan.workings.figures import FILTERS


class Templates:
    """The built-in templates, with a workspace's own in their place."""

    def __init__(self, workspace_root: Path | None = None) -> None:
        self._folders = [shipped("site_templates")]
        if workspace_root:
            self._folders.append(workspace_root / TEMPLATES)
        self.environment = jinja2.Environment(
            loader=jinja2.FunctionLoader(self._load),
            autoescape=jinja2.select_autoescape(default=True, disabled_extensions=("txt",)),
            undefined=jinja2.StrictUndefined,
            trim_blocks=True,
            lstrip_blocks=True,
            keep_trailing_newline=True,
            auto_reload=False,
        )
        filters = (*FILTERS, symbols, record_rows, step_rows)
        self.environment.filters.update({function.__name__: function for function in filters})
        self.environment.globals.update(figure_cell=figure_cell, rules=parameters)

    @cached_property
    def files(self) -> dict[str, bytes]:
        """Every template and asset by name, less any private key and any link that leads out of its folder."""
        found = {}
        for folder in self._folders:
            for path in sorted(folder.rglob("[!.]*")):
                if path.is_file() and path.resolve().is_relative_to(folder.resolve()):
                    found[path.relative_to(folder).as_posix()] = path.read_bytes()
        return {name: content for name, content in found.items() if not holds_private_key(content)}

    def _load(self, name: str) -> tuple[str, str, None] | None:
        if name not in self.files:
            return None
        try:
            return self.files[name].decode("utf-8-sig"), f"site_templates/{name}", None
        except UnicodeDecodeError:
            at = Source.of(f"site_templates/{name}")
            raise RefusedError(at, "this is not UTF-8", "save it as UTF-8", code="template-not-utf8") from None

    def render(self, name: str, context: Mapping[str, object]) -> str:
        """Fill a template. A fault in it is refused with its file and line."""
        try:
            return self.environment.get_template(name).render(context)
        except (jinja2.TemplateError, ArithmeticError, AttributeError, TypeError, ValueError) as error:
            frames = traceback.extract_tb(error.__traceback__)
            places = [(frame.filename, frame.lineno or 1) for frame in frames if "site_templates" in frame.filename]
            at = Source.of(*places[-1]) if places else Source.of(f"site_templates/{name}")
            cause, remedy = f"this template failed: {error}", "fix it, or delete it to use the built-in one"
            raise RefusedError(at, cause, remedy, code="template-failed") from error
