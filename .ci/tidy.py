"""Runs clang-tidy on every source file, or on those under the given folders.

Its time goes into the libraries' headers, so the files of a top folder or a wing are checked in one batch.
"""

import json
import os
import re
import shlex
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
BUILD = ROOT / "build"
MINGW_FLAGS = [
    "--target=x86_64-w64-mingw32",
    *(
        f"-isystem{headers}{folder}"
        for headers in Path("/usr/lib/gcc/x86_64-w64-mingw32").glob("*-posix/include/c++")
        for folder in ("", "/x86_64-w64-mingw32")
    ),
    "-idirafter/usr/include",  # for fmt
]


def compile_flags() -> list[str]:
    """The include paths and definitions of the whole build."""
    commands = " ".join(entry["command"] for entry in json.loads((BUILD / "compile_commands.json").read_text()))
    words = " ".join(shlex.split(commands))
    found = dict.fromkeys(re.findall(r"(?<= )(?:-[DI]\S+|-isystem \S+|-std=\S+|-fPIC|-fopenmp-simd)", words))
    found.pop("-DNB_BUILD", None)  # which is for nanobind's own sources
    return [part for flag in found for part in flag.split(" ", 1)]


def is_for_windows(file: Path) -> bool:
    return file.parent.name == "windows"


def batches(folders: list[str]) -> dict[str, list[Path]]:
    found: dict[str, list[Path]] = {}
    for source in sorted(file for folder in folders for file in (ROOT / folder).rglob("*.cpp")):
        # foreach_target.h includes the file again, and team_openmp.cpp defines the same function as team_pool.cpp.
        alone = "foreach_target.h" in source.read_text() or source.stem == "team_openmp"
        top = "windows" if is_for_windows(source) else source.relative_to(ROOT).parts[0]
        top = source.relative_to(ROOT).parts[1] if top == "engine" else top
        found.setdefault(source.stem if alone else top, []).append(source)
    return found


def check(name: str, files: list[Path], flags: list[str]) -> bool:
    batch = BUILD / f"tidy_{name}.cpp"
    includes = [f'#define main main{number}\n#include "{file}"\n#undef main\n' for number, file in enumerate(files)]
    batch.write_text("".join(includes))
    if name == "team_openmp":
        flags = [*flags, "-fopenmp"]
    if name == "windows":
        flags = [*MINGW_FLAGS, "-std=c++20", f"-I{ROOT}"]
    done = subprocess.run(["clang-tidy", "--quiet", str(batch), "--", *flags], capture_output=True, text=True)
    print(done.stdout + (done.stderr if done.returncode else ""), end="", flush=True)
    return done.returncode == 0


if __name__ == "__main__":
    work, shared = batches(sys.argv[1:] or ["tests", "ui", "engine", "app", "python"]), compile_flags()
    with ThreadPoolExecutor(len(os.sched_getaffinity(0))) as pool:
        passed = list(pool.map(lambda name: check(name, work[name], shared), work))
    print(f"clang-tidy: {sum(passed)} of {len(passed)} batches are clean")
    sys.exit(0 if passed and all(passed) else 1)
