import re

import pytest

from app import api
from app.cli.main import shiftwright
from app.window.requirements import DEBIAN_PACKAGES
from solvers.kinds import KINDS
from tests.reference import MARKED, refreshed
from tests.support import RAMP, ROOT, write_tables


def page(name):
    return (ROOT / name).read_text("utf-8")


@pytest.mark.parametrize("kind", KINDS.values(), ids=KINDS)
def test_each_kinds_page_has_its_current_tables_methods_terms_and_sizes(kind):
    text = page(f"docs/{kind.name}.md")
    assert MARKED.search(text)
    assert text == refreshed(text), "run python -m tests.reference"
    wanted = [f"`{each.name}`" for each in (*kind.methods, *kind.terms)]
    assert [
        name for name in (*wanted, *(f"--{s.name}" for s in kind.sizes)) if name not in text
    ] == []


def test_the_tuning_page_has_the_current_parameters():
    assert "`cooling_rate`" in page("docs/tuning.md") == refreshed(page("docs/tuning.md"))


def test_every_command_and_option_is_documented():
    usage = page("docs/command-line.md").split("\n\n")[1].split("    shiftwright ")
    for name, command in shiftwright.commands.items():
        line = "".join(line for line in usage if line.startswith(name))
        line = line.replace(
            "[reading]", page("docs/command-line.md").split("## Reading")[1].split("##")[0]
        )
        assert [
            p.opts[0]
            for p in command.params
            if p.opts[0].startswith("--") and not p.hidden and p.opts[0] not in line
        ] == []


def test_the_python_page_lists_the_interface_and_its_example_runs(tmp_path, monkeypatch, capsys):
    text = page("docs/python.md")
    assert sorted(re.findall(r"^\| `(\w+)", text, re.MULTILINE)) == sorted(api.__all__)
    write_tables(tmp_path / "airport", RAMP)
    monkeypatch.chdir(tmp_path)
    exec(re.search(r"```python\n(.*?)```", text, re.DOTALL)[1], {})
    assert capsys.readouterr().out == "3 3 True\n"


@pytest.mark.parametrize("name", ["docs/installing.md", ".ci/run"])
def test_the_advised_system_packages_are_the_same_everywhere(name):
    assert set(DEBIAN_PACKAGES.split()) <= set(page(name).split())


def test_every_link_leads_to_a_page_and_its_heading():
    for path in (*ROOT.glob("*.md"), *ROOT.glob("docs/*.md")):
        for name, anchor in re.findall(r"\]\((?!https:)([^)#]*)#?([^)]*)\)", page(path)):
            target = path.parent / name if name else path
            assert target.exists(), f"{path.name}: {name}"
            if anchor:
                headings = re.findall(r"^#+ (.*)", page(target), re.MULTILINE)
                slugs = [re.sub(r"[^\w -]", "", own).lower().replace(" ", "-") for own in headings]
                assert anchor in slugs, f"{path.name}: {name}#{anchor}"
