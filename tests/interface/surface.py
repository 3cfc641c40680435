"""The public interface, a line for each thing that a program may rely on.

After adding to it: python -m tests.interface.surface >> tests/interface/released.txt
"""

import ast
import inspect
from pathlib import Path

import click

import speakcall
from speakcall.cli.app import app
from speakcall.training.grading.codes import LABELS
from tests.support.web import Client, serving

RELEASED = Path(__file__).with_name("released.txt")


def commands(group=app, prefix=""):
    """Each command's name and its flags."""
    context = click.Context(group)
    for name in group.list_commands(context):
        command = group.get_command(context, name)
        if isinstance(command, click.Group):
            yield from commands(command, f"{prefix}{name} ")
        else:
            flags = [flag for option in command.params for flag in option.opts if flag[0] == "-"]
            yield prefix + name, flags


def openapi():
    with serving() as server:
        return Client(server).ok("GET", "/openapi.json")


def routes(description):
    for path, methods in description["paths"].items():
        for method, operation in methods.items():
            yield f"{method.upper()} {path}", [p["name"] for p in operation.get("parameters", ())]


def _functions():
    for name in speakcall.__all__:
        if inspect.isfunction(function := getattr(speakcall, name)):
            for label, each in ((name, function), (f".{name}", getattr(speakcall.Speakcall, name))):
                parameters = inspect.signature(each).parameters.values()
                yield label, [f"{n}:{p.name}:{p.kind.name}" for n, p in enumerate(parameters)]


def _finding_codes():
    """The codes that the source gives a `Finding` in so many words."""
    for path in Path(speakcall.__file__).parent.rglob("*.py"):
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            is_finding = isinstance(node, ast.Call) and getattr(node.func, "id", "") == "Finding"
            if is_finding and len(node.args) > 1 and isinstance(node.args[1], ast.Constant):
                yield node.args[1].value


def surface():
    description = openapi()
    records = description["components"]["schemas"].items()
    parts = {
        "command": commands(),
        "route": routes(description),
        "record": ((name, list(schema.get("properties", ()))) for name, schema in records),
        "function": _functions(),
        "library": [("names", speakcall.__all__)],
        "finding": [("codes", list(_finding_codes()))],
        "grading": [("codes", LABELS)],
    }
    return {
        f"{kind} {name} {detail}".strip()
        for kind, entries in parts.items()
        for name, details in entries
        for detail in details or [""]
    }


def released():
    return set(RELEASED.read_text(encoding="utf-8").splitlines())


if __name__ == "__main__":
    for line in sorted(surface() - released()):
        print(line)
