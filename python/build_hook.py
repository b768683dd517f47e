"""Puts the library, the command and the C declarations into the wheel. One run of cargo makes both binaries."""

from __future__ import annotations

import json
import os
import re
import shutil
import subprocess
import sys
import sysconfig
import tempfile
import zipfile
from pathlib import Path
from typing import Any

import cffi
from hatchling.builders.hooks.plugin.interface import BuildHookInterface

NOTICE = re.compile(r"(un)?licen[cs]e|copying|copyright|notice", re.IGNORECASE)


class CargoHook(BuildHookInterface):
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        root = Path(self.root)
        artifacts = run_cargo(root)
        library = built_file(artifacts, "cdylib", (".so", ".dylib", ".dll"))
        command = built_file(artifacts, "bin", ("", ".exe"))

        self.scratch = tempfile.TemporaryDirectory()
        is_editable = version == "editable"
        folder = root / "python" / "eccad" if is_editable else Path(self.scratch.name)
        generated = [copy_library(library, folder), write_declarations(root / "include" / "eccad.h", folder)]
        if not is_editable:
            build_data["force_include"].update({str(path): f"eccad/{path.name}" for path in generated})
        build_data["shared_scripts"][str(command)] = command.name
        build_data["extra_metadata"].update(notices(artifacts, root))
        build_data["pure_python"] = False
        build_data["tag"] = f"py3-none-{platform_tag([library, command])}"

    def finalize(self, version: str, build_data: dict[str, Any], artifact_path: str) -> None:
        self.scratch.cleanup()


def rust_tool(name: str) -> str:
    rustup_folder = Path(os.environ.get("CARGO_HOME", Path.home() / ".cargo")) / "bin"
    tool = shutil.which(name) or shutil.which(name, path=rustup_folder)
    if tool is None:
        raise RuntimeError(f"building eccad needs Rust, but `{name}` is not on the PATH")
    return tool


def run_cargo(root: Path) -> list[dict[str, Any]]:
    """Builds, and gives cargo's record of each crate."""
    flags = ["--release", "--locked", "--lib", "--bins", "--message-format=json-render-diagnostics"]
    output = subprocess.check_output([rust_tool("cargo"), "build", *flags], cwd=root)
    messages = [json.loads(line) for line in output.splitlines() if line.startswith(b"{")]
    return [message for message in messages if message["reason"] == "compiler-artifact"]


def built_file(artifacts: list[dict[str, Any]], kind: str, suffixes: tuple[str, ...]) -> Path:
    for artifact in artifacts:
        if artifact["target"]["name"] == "eccad" and kind in artifact["target"]["kind"]:
            for path in map(Path, artifact["filenames"]):
                if path.suffix in suffixes:
                    return path
    raise RuntimeError(f"cargo made no {kind} for this platform")


def copy_library(library: Path, folder: Path) -> Path:
    copy = folder / f"libeccad{library.suffix}"
    # Writing over a library would crash the processes that have it loaded.
    copy.unlink(missing_ok=True)
    shutil.copy(library, copy)
    return copy


def write_declarations(header: Path, folder: Path) -> Path:
    """Compiles the header to a module, so that importing the package parses no C."""
    text = re.sub(r"#ifdef __cplusplus.*?#endif", "", header.read_text(encoding="utf-8"), flags=re.DOTALL)
    ffi = cffi.FFI()
    ffi.cdef(re.sub(r"(?m)^#.*", "", text))
    ffi.set_source("eccad._declarations", None)
    module = folder / "_declarations.py"
    ffi.emit_python_code(str(module))
    return module


def notices(artifacts: list[dict[str, Any]], root: Path) -> dict[str, str]:
    """The licence files of the crates and of Rust's standard library, each with its place in the wheel's metadata."""
    found = {}
    for crate in {Path(artifact["manifest_path"]).parent for artifact in artifacts} - {root.resolve()}:
        for path in crate.iterdir():
            if path.is_file() and NOTICE.match(path.name):
                found[str(path)] = f"notices/{crate.name}/{path.name}"
    sysroot = subprocess.check_output([rust_tool("rustc"), "--print", "sysroot"], cwd=root, text=True).strip()
    standard_library = Path(sysroot, "share", "doc", "rust", "COPYRIGHT-library.html")
    if standard_library.is_file():
        found[str(standard_library)] = f"notices/rust/{standard_library.name}"
    return found


def platform_tag(binaries: list[Path]) -> str:
    """The widest tag that auditwheel allows the binaries, or else that of this machine alone, which claims nothing."""
    platform = re.sub(r"[-.]", "_", sysconfig.get_platform())
    if not platform.startswith("linux_"):
        return platform
    with tempfile.TemporaryDirectory() as folder:
        # It judges only wheels.
        probe = Path(folder, f"probe-0-py3-none-{platform}.whl")
        with zipfile.ZipFile(probe, "w") as archive:
            for binary in binaries:
                archive.write(binary, binary.name)
            archive.writestr("probe-0.dist-info/RECORD", "".join(f"{binary.name},,\n" for binary in binaries))
        audit = subprocess.run([sys.executable, "-m", "auditwheel", "show", probe], capture_output=True, text=True)
    verdict = re.search(r'following\s+platform\s+tag:\s+"(\w+)"', audit.stdout)
    if verdict is None:
        print(f"auditwheel gave no tag, so the wheel is for {platform}:\n{audit.stderr}", file=sys.stderr)
        return platform
    return verdict[1]
