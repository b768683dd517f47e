"""The wheel claims no system that cannot load it."""

import platform
import runpy
import subprocess
from pathlib import Path

import pytest

pytest.importorskip("auditwheel")
pytest.importorskip("hatchling")
pytestmark = pytest.mark.skipif(platform.libc_ver()[0] != "glibc", reason="the tags are for glibc")

platform_tag = runpy.run_path(str(Path(__file__).parents[1] / "build_hook.py"))["platform_tag"]
SOURCE = '#include <stdio.h>\nconst char *word = "a";\nint main(void) { return puts(word); }'


def compiled(path, *flags):
    subprocess.run(["cc", "-fPIC", *flags, "-o", path, "-xc", "-"], input=SOURCE, text=True, check=True)
    return path


def glibc_of(tag):
    kind, major, minor, _ = tag.split("_", 3)
    assert kind == "manylinux"
    return int(major), int(minor)


@pytest.mark.parametrize("kind", ["-shared", "-pie"])
def test_packed_relocations_need_glibc_2_36(kind, tmp_path):
    packed = compiled(tmp_path / "packed", kind, "-Wl,-z,pack-relative-relocs")
    if b"GLIBC_ABI_DT_RELR" not in packed.read_bytes():
        pytest.skip("the linker does not pack relocations")
    plain = compiled(tmp_path / "plain.so", "-shared", "-Wl,-z,nopack-relative-relocs")
    assert glibc_of(platform_tag([plain])) <= (2, 17)
    assert glibc_of(platform_tag([plain, packed])) >= (2, 36)


def test_without_a_verdict_the_tag_claims_nothing(tmp_path, monkeypatch):
    (tmp_path / "auditwheel.py").write_text("raise ImportError")
    monkeypatch.setenv("PYTHONPATH", str(tmp_path))
    assert platform_tag([compiled(tmp_path / "plain.so", "-shared")]) == f"linux_{platform.machine()}"
