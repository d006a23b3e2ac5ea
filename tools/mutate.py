"""Changes one operator or bound in `calc/` at a time, and lists each change that no test notices.

    python -m tools.mutate calc/rem/registry.py calc/du [--jobs N] [--tests tests/calc/rem ...]

The tests run once, to learn which of them reach each line. Each mutant then runs in a fork of that process, with one
function's code replaced, against the tests that reach it, quickest first. It needs `fork`, so not Windows.
Each mutant takes about a third of a second; naming fewer tests with --tests makes it quicker.
"""

import argparse
import ast
import copy
import gc
import os
import signal
import sys
import time
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from types import CodeType, FunctionType
from typing import Any, NoReturn

import coverage
import pytest
from _pytest.runner import runtestprotocol

_OTHER_OPERATOR: dict[type, type] = {
    **{ast.Lt: ast.LtE, ast.LtE: ast.Lt, ast.Gt: ast.GtE, ast.GtE: ast.Gt, ast.Eq: ast.NotEq, ast.NotEq: ast.Eq},
    **{ast.In: ast.NotIn, ast.NotIn: ast.In, ast.And: ast.Or, ast.Or: ast.And, ast.USub: ast.UAdd},
    **{ast.Add: ast.Sub, ast.Sub: ast.Add, ast.Mult: ast.Div, ast.Div: ast.Mult, ast.FloorDiv: ast.Mult},
}
_OTHER_FUNCTION = {"min": "max", "max": "min", "any": "all", "all": "any"}
_SECONDS_A_TEST = 20  # a mutant that loops for ever has been noticed
_MOST_MEMORY = 2**31


@dataclass(frozen=True)
class Mutant:
    path: Path
    function: ast.FunctionDef
    node: ast.expr | ast.AugAssign
    changed: ast.AST

    def __str__(self) -> str:
        return f"{self.path}:{self.node.lineno}: {ast.unparse(self.node)[:110]}  =>  {ast.unparse(self.changed)[:110]}"


def _changes(node: Any) -> Iterator[ast.AST]:
    def with_(**parts: object) -> ast.AST:
        changed: ast.AST = copy.copy(node)
        vars(changed).update(parts)
        return changed

    if isinstance(node, ast.Compare):
        for place, operator in enumerate(node.ops):
            if other := _OTHER_OPERATOR.get(type(operator)):
                yield with_(ops=[*node.ops[:place], other(), *node.ops[place + 1 :]])
    elif other := _OTHER_OPERATOR.get(type(getattr(node, "op", None))):
        yield with_(op=other())
    elif isinstance(node, ast.Call) and (name := _OTHER_FUNCTION.get(getattr(node.func, "id", ""))):
        yield with_(func=ast.Name(name, ast.Load()))
    elif isinstance(node, ast.Constant) and type(node.value) is int:
        yield with_(value=node.value + 1)


def _outermost_functions(node: ast.AST) -> Iterator[ast.FunctionDef]:
    for child in ast.iter_child_nodes(node):
        yield from [child] if isinstance(child, ast.FunctionDef) else _outermost_functions(child)


def _mutants(path: Path, tree: ast.Module) -> Iterator[Mutant]:
    for function in _outermost_functions(tree):
        for node in (node for statement in function.body for node in ast.walk(statement)):
            if isinstance(node, ast.expr | ast.AugAssign):
                yield from (Mutant(path, function, node, changed) for changed in _changes(node))


def _codes(code: CodeType) -> Iterator[CodeType]:
    for inner in code.co_consts:
        if isinstance(inner, CodeType):
            yield inner
            yield from _codes(inner)


def _plant(mutant: Mutant, tree: ast.Module, functions: list[FunctionType]) -> None:
    class Swap(ast.NodeTransformer):
        def visit(self, node: ast.AST) -> ast.AST:
            return mutant.changed if node is mutant.node else self.generic_visit(node)

    file = str(mutant.path.resolve())
    Swap().visit(tree)
    module = compile(ast.fix_missing_locations(tree), file, "exec")
    codes = {(code.co_qualname, code.co_firstlineno): code for code in _codes(module)}
    for function in functions:
        if function.__code__.co_filename == file and function.__code__.co_name == mutant.function.name:
            function.__code__ = codes[function.__code__.co_qualname, function.__code__.co_firstlineno]


def _passes(item: pytest.Item, next_item: pytest.Item | None) -> bool:
    return not any(report.failed for report in runtestprotocol(item, log=False, nextitem=next_item))


def _forget_cached_results() -> None:
    for name, module in list(sys.modules.items()):
        for value in list(vars(module).values()) if name.startswith(("calc.", "tests.")) else ():
            if hasattr(value, "cache_clear"):
                value.cache_clear()


class MutationRun:
    """A pytest plugin that takes the place of the ordinary test loop."""

    def __init__(self, paths: list[Path], jobs: int) -> None:
        self._trees = {path: ast.parse(path.read_bytes()) for path in paths}
        self._jobs = jobs
        self._reaching: dict[tuple[Path, int], set[pytest.Item]] = defaultdict(set)
        self._seconds: dict[pytest.Item, float] = {}

    def pytest_runtestloop(self, session: pytest.Session) -> bool:
        self._trace(session.items)
        _forget_cached_results()
        self._functions = [each for each in gc.get_objects() if isinstance(each, FunctionType)]
        gc.freeze()
        mutants = [mutant for path, tree in self._trees.items() for mutant in _mutants(path, tree)]
        survivors = 0
        for mutant in self._survivors(mutants):
            survivors += 1
            print(mutant, flush=True)
        print(f"{len(mutants):,} mutants, {len(mutants) - survivors:,} noticed, {survivors:,} survived")
        return True

    def _trace(self, items: list[pytest.Item]) -> None:
        tracer = coverage.Coverage(data_file=None, config_file=False, include=list(map(str, self._trees)))
        with tracer.collect():
            for number, item in enumerate(items):
                tracer.switch_context(str(number))
                _forget_cached_results()
                started = time.process_time()
                if not _passes(item, next(iter(items[number + 1 :]), None)):
                    pytest.exit(f"{item.nodeid} fails with nothing changed", 1)
                self._seconds[item] = time.process_time() - started
        for path in self._trees:
            for line, numbers in tracer.get_data().contexts_by_lineno(str(path.resolve())).items():
                self._reaching[path, line] = {items[int(number)] for number in numbers if number}

    def _survivors(self, mutants: list[Mutant]) -> Iterator[Mutant]:
        waiting = mutants[::-1]
        running: dict[int, Mutant] = {}
        while waiting or running:
            if waiting and len(running) < self._jobs:
                mutant = waiting.pop()
                running[os.fork() or self._try(mutant)] = mutant
            else:
                process, status = os.wait()
                mutant = running.pop(process)
                if status == 0:
                    yield mutant

    def _try(self, mutant: Mutant) -> NoReturn:
        """Ends the fork with status 0 if every test that reaches the mutant passes."""
        import resource  # noqa: PLC0415 - Windows has none

        resource.setrlimit(resource.RLIMIT_DATA, (_MOST_MEMORY, _MOST_MEMORY))
        lines = range(mutant.node.lineno, (mutant.node.end_lineno or 0) + 1)
        reaching = {item for line in lines for item in self._reaching[mutant.path, line]}
        items = sorted(reaching, key=self._seconds.__getitem__)
        status = 0  # a mutant that could not be planted must not count as noticed
        try:
            _plant(mutant, self._trees[mutant.path], self._functions)
            status = 1
            for number, item in enumerate(items):
                signal.setitimer(signal.ITIMER_PROF, min(_SECONDS_A_TEST, 1 + 5 * self._seconds[item]))
                if not _passes(item, next(iter(items[number + 1 :]), None)):
                    break
            else:
                status = 0
        finally:
            os._exit(status)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description="List the changes to calc/ that no test notices.")
    parser.add_argument("paths", nargs="*", type=Path, default=[Path("calc")], help="files or folders")
    parser.add_argument("--tests", nargs="+", default=["tests/calc", "tests/test_cases.py"])
    parser.add_argument("--jobs", type=int, default=1)
    options = parser.parse_args()
    files = [file for path in options.paths for file in ([path] if path.is_file() else sorted(path.rglob("*.py")))]
    quiet = ["--quiet", "--no-summary", "--capture=no", "--tb=no", "-p", "no:cacheprovider", "-p", "no:cov"]
    sys.exit(pytest.main([*quiet, *options.tests], plugins=[MutationRun(files, options.jobs)]))
