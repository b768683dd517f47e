"""What an installation holds, and the examples in the docs."""

import ast
import doctest
import graphlib
import importlib.util
import inspect
import re
import subprocess
import sys
import sysconfig
from importlib import metadata
from pathlib import Path

import eccad

DOCS = Path(__file__).parents[2] / "docs"


def test_examples_in_the_docs():
    attempted = 0
    for page in DOCS.rglob("*.md"):
        examples = "\n".join(re.findall(r"```pycon\n(.*?)```", page.read_text(encoding="utf-8"), flags=re.DOTALL))
        result = doctest.DocTestRunner().run(doctest.DocTestParser().get_doctest(examples, {}, page.name, None, 0))
        assert result.failed == 0, page
        attempted += result.attempted
    assert attempted > 30


def test_example_in_the_docstring():
    result = doctest.testmod(eccad)
    assert result.attempted > 0 and result.failed == 0


def test_the_command_is_the_native_one():
    command = Path(sysconfig.get_path("scripts")) / "eccad"
    assert not command.read_bytes().startswith(b"#!")
    assert subprocess.check_output([command, "qe", "-e", "exists y: x = y^2"], text=True) == "x >= 0\n"


def test_the_library_has_the_version_of_the_package():
    assert eccad.__version__ == metadata.version("eccad")


def test_text_never_imports_sympy():
    program = """
import pickle, sys, eccad
cad = pickle.loads(pickle.dumps(eccad.decompose(eccad.exists("y", "x = y^2"))))
cad.locate({"x": "sqrt(2)"}).sample(), eccad.minimize("x", "x^2 <= 2")
print("sympy" in sys.modules)
"""
    assert subprocess.check_output([sys.executable, "-c", program], text=True) == "False\n"


def test_public_names_have_docstrings():
    for name in eccad.__all__:
        value = getattr(eccad, name)
        assert value.__doc__, name
        for member_name, member in vars(value).items():
            if not member_name.startswith("_") and (inspect.isfunction(member) or isinstance(member, property)):
                assert member.__doc__, f"{name}.{member_name}"


def imported_modules(path, modules):
    """Those of the package, wherever in the file they are imported."""
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names if alias.name in modules)
        elif isinstance(node, ast.ImportFrom):
            source = importlib.util.resolve_name("." * node.level + (node.module or ""), "eccad")
            yield from modules & {source, *(f"{source}.{alias.name}" for alias in node.names)}


def test_no_modules_import_each_other_in_a_circle():
    paths = {f"eccad.{path.stem}".removesuffix(".__init__"): path for path in Path(eccad.__file__).parent.glob("*.py")}
    graph = {name: set(imported_modules(path, set(paths))) for name, path in paths.items()}
    assert "eccad.symbolic" in graph["eccad._builders"]
    # Sorting raises an error that lists any circle.
    assert set(graphlib.TopologicalSorter(graph).static_order()) == set(paths)
