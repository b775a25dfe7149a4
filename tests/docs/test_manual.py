"""Runs what README.md and docs/ show.

A page's blocks run in order, in one scratch folder that holds examples/. A block in `sh` is a script. In
`console`, lines that start with "$ " are commands, and the rest is their output. `python` blocks are programs,
`pycon` blocks are doctests, and both share one namespace. Blocks in `text` are not run.
"""

import doctest
import os
import re
import shutil
import subprocess
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
PAGES = [*ROOT.glob("*.md"), *sorted(ROOT.glob("docs/*.md")), *ROOT.glob("examples/*.md")]
BINARY = Path(os.environ.get("FLOWTIME", ROOT / "build/flowtime")).resolve()

# These install, build or benchmark. Other stages of scripts/test run them, or they would run this test.
NOT_RUN = re.compile(
    r"(git clone|cd flowtime|pip|sudo|cmake|cpack|ctest|\.ci/|scripts/(?!run)|.*benchmarks/)"
)


def blocks(page):
    return re.findall(r"^ *```(\w*)\n(.*?)^ *```$", page.read_text(), re.DOTALL | re.MULTILINE)


def shell(script):
    command = ["bash", "-e", "-o", "pipefail", "-c", script.replace("scripts/run", "flowtime")]
    pipes = {"stdin": subprocess.DEVNULL, "stdout": subprocess.PIPE, "stderr": subprocess.STDOUT}
    return subprocess.run(command, text=True, timeout=300, **pipes)


def run_script(block):
    lines = block.replace("\\\n", " ").splitlines()
    done = shell("\n".join(line for line in lines if not NOT_RUN.match(line.strip())))
    assert done.returncode == 0, block + done.stdout


def without_timings(text):
    return re.sub(
        r"\d[\d.,e-]* ?(s|ms|µs|seconds)\b|(?<=\"seconds\": )[\d.e-]+", "TIME", " ".join(text.split())
    )


def run_transcript(block):
    """Each line shown must be among the lines printed, timings apart; "..." stands for anything."""
    for entry in re.split(r"^\$ ", block.replace("\\\n", " "), flags=re.MULTILINE)[1:]:
        command, *shown = entry.splitlines()
        if NOT_RUN.match(command):
            continue
        done = shell(command)
        assert done.returncode == 0 or (shown and done.returncode <= 3), f"{command}\n{done.stdout}"
        printed = [without_timings(line) for line in done.stdout.splitlines()]
        for line in filter(str.strip, shown):
            pattern = ".*".join(re.escape(part.strip()) for part in without_timings(line).split("..."))
            found = any(re.fullmatch(pattern, candidate) for candidate in printed)
            assert found, f"$ {command}\ndoes not print\n{line}\nbut\n{done.stdout}"


def run_doctest(block, namespace, page):
    test = doctest.DocTestParser().get_doctest(block, namespace, page.name, str(page), 0)
    runner = doctest.DocTestRunner(optionflags=doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE)
    assert runner.run(test, clear_globs=False).failed == 0
    namespace.update(test.globs)


@pytest.fixture
def scratch(tmp_path, monkeypatch):
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    (tmp_path / "build").mkdir()
    (tmp_path / "build/flowtime").symlink_to(BINARY)
    monkeypatch.setenv("PATH", f"{tmp_path / 'build'}{os.pathsep}{os.environ['PATH']}")
    monkeypatch.setenv("MPLBACKEND", "Agg")
    monkeypatch.chdir(tmp_path)


@pytest.mark.parametrize("page", PAGES, ids=lambda page: str(page.relative_to(ROOT)))
def test_examples_run(page, scratch):
    namespace = {"__name__": "__main__"}
    runners = {
        "sh": run_script,
        "bash": run_script,
        "console": run_transcript,
        "python": lambda block: exec(compile(block, str(page), "exec"), namespace),
        "pycon": lambda block: run_doctest(block, namespace, page),
    }
    runnable = [(runners[language], block) for language, block in blocks(page) if language in runners]
    if not runnable:
        pytest.skip("the page shows nothing to run")
    for run, block in runnable:
        run(block)


def test_links_lead_to_files():
    links = [(page, link) for page in PAGES for link in re.findall(r"\]\(([^)#:\s]+)[)#]", page.read_text())]
    assert links
    assert [f"{page.name}: {link}" for page, link in links if not (page.parent / link).exists()] == []


@pytest.mark.parametrize("transcript", ["$ echo 12\n13\n", "$ false\n", "$ no-such-command\n...\n"])
def test_a_wrong_transcript_fails(transcript):
    with pytest.raises(AssertionError):
        run_transcript(transcript)
