import doctest
import re
import shlex
from pathlib import Path

import pytest

from speakcall.training.grading.codes import LABELS
from tests.interface.surface import commands, openapi, routes

ROOT = Path(__file__).parents[2]
PAGES = [*sorted(ROOT.glob("*.md")), *sorted((ROOT / "docs").glob("*.md"))]


def text_of(name):
    return (ROOT / name).read_text(encoding="utf-8")


def test_the_examples_of_the_readme_print_what_it_shows(cli, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    examples = re.findall(r"```console\n\$ speakcall (.*?)\n(.*?)```", text_of("README.md"), re.S)
    assert len(examples) == 3
    for command, output in examples:
        assert cli(*shlex.split(command)).stdout == output


def test_the_example_of_the_library():
    result = doctest.testfile(str(ROOT / "docs/library.md"), False, encoding="utf-8")
    assert (result.failed, result.attempted > 3) == (0, True)


def test_every_command_is_listed_with_its_flags():
    rows = text_of("docs/commands.md").splitlines()
    for name, flags in commands():
        row = next((row for row in rows if re.match(rf"\| `{name}[ `]", row)), "")
        assert row, name
        assert set(re.findall(r"`(--[a-z-]+)`", row)) == set(flags), name


def test_every_code_of_grading_is_listed():
    listed = re.findall(r"`([a-z-]+)`", text_of("docs/grading.md").partition("## Codes")[2])
    assert set(listed) - {"unsure"} == set(LABELS)


def test_every_route_is_listed():
    listed = re.findall(r"`([A-Z]+ /api/\S+)`", text_of("docs/web.md"))
    assert sorted(listed) == sorted(route for route, _ in routes(openapi()))


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for file, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", text_of(page)):
        target = page.parent / file if file else page
        assert target.exists()
        if anchor:
            headings = re.findall(r"^#+ (.*)", text_of(target), re.M)
            assert anchor in [heading.lower().replace(" ", "-") for heading in headings]
