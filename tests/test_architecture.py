"""Imports run one way, and the core stays free of the screen."""

import ast
import subprocess
import sys
from collections import defaultdict
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
# A part of the core may import those in lower layers, and no other on its own.
LAYERS = {
    "lifetimes": 1,
    "data": 1,
    "scenes": 2,
    "fitting": 3,
    "systems": 3,
    "repairable": 4,
    "decisions": 4,
    "teaching": 5,
}


def imports(path):
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.Import):
            yield from (alias.name.split(".") for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            assert node.level == 0, f"{path} has a relative import"
            yield from ([*node.module.split("."), alias.name] for alias in node.names)


def calls(path):
    nodes = ast.walk(ast.parse(path.read_text(encoding="utf-8")))
    return {node.func.id for node in nodes if isinstance(node, ast.Call) and isinstance(node.func, ast.Name)}


def sources(*folders):
    paths = [path for folder in folders for path in (ROOT / folder).rglob("*.py")]
    assert paths
    return paths


def test_the_core_knows_nothing_of_the_screen():
    for path in sources("relia_core"):
        assert not {name[0] for name in imports(path)} & {"streamlit", "plotly", "relia_ui", "pages"}, path
        assert "print" not in calls(path), path


def test_the_cores_parts_import_downwards():
    for path in set(sources("relia_core")) - {ROOT / "relia_core" / "__init__.py"}:
        own = path.relative_to(ROOT).parts[1]
        for name in (name for name in imports(path) if name[0] == "relia_core"):
            assert name[1] == own or name[1] not in LAYERS or LAYERS[name[1]] < LAYERS.get(own, 0), (
                path,
                name,
            )


def test_no_two_sibling_folders_import_each_other():
    """A package's own `__init__` lies in none of its folders, so it may import them all."""
    importers = defaultdict(set)
    for path in sources("relia_core", "relia_ui"):
        own = path.relative_to(ROOT).parts[:-1]
        for name in imports(path):
            shared = next((i for i, (a, b) in enumerate(zip(own, name, strict=False)) if a != b), None)
            if shared is not None and ROOT.joinpath(*name[: shared + 1]).is_dir():
                pair = ("/".join(own[: shared + 1]), "/".join(name[: shared + 1]))
                importers[pair].add(path.relative_to(ROOT).as_posix())
    assert ("relia_core/fitting", "relia_core/lifetimes") in importers
    assert not {pair: paths for pair, paths in importers.items() if pair[::-1] in importers}


def test_no_two_classes_share_a_name():
    homes = defaultdict(list)
    for path in sources("relia_core", "relia_ui", "pages"):
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.ClassDef):
                homes[node.name].append(path.relative_to(ROOT).as_posix())
    assert not {name: paths for name, paths in homes.items() if len(paths) > 1}


def test_the_screen_does_no_statistics_and_imports_no_page():
    for path in sources("relia_ui", "pages"):
        assert not {name[0] for name in imports(path)} & {"scipy", "pages", "tests", "benchmarks"}, path


def test_nothing_is_run_as_code():
    for path in sources("relia_core", "relia_ui", "pages"):
        assert not calls(path) & {"eval", "exec", "compile", "__import__"}, path


@pytest.mark.parametrize("module", ["relia_core", "relia_ui.cli"])
def test_importing_loads_nothing_slow(module):
    code = f"import sys, {module}; print(*sys.modules)"
    loaded = subprocess.run(
        [sys.executable, "-c", code], cwd=ROOT, capture_output=True, text=True, check=True
    )
    assert not set(loaded.stdout.split()) & {"streamlit", "plotly", "pandas", "scipy.stats"}
