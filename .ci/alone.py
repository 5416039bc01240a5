"""Compiles every header and source by itself, or those under the given paths, since unity builds hide missing includes.

A header that its source includes first needs no turn of its own, nor does a test, which the build compiles alone.
The headers of the standard library and of Qt are precompiled, as in the build, so this is about our own.
engine/base/platform is also compiled with its fallbacks. Its part for Windows is left to MinGW.
"""

import os
import re
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from tidy import BUILD, ROOT, compile_flags, is_for_windows


def comes_first_in_its_source(header: Path) -> bool:
    source = header.with_suffix(".cpp")
    first = re.search(r'#include [<"](.*)[>"]', source.read_text()) if source.exists() else None
    return first is not None and ROOT / first[1] == header


def precompiled(name: str, headers: list[str], flags: list[str]) -> list[str]:
    """The flags with which a file gets these headers."""
    header = BUILD / f"alone_{name}.h"
    header.write_text("".join(f"#include <{each}>\n" for each in headers))
    subprocess.run(["c++", "-w", "-x", "c++-header", *flags, str(header)], check=True)
    return [*flags, "-include", str(header)]


def compiles(arguments: list[str]) -> bool:
    done = subprocess.run(["c++", "-fsyntax-only", "-w", "-x", "c++", *arguments], capture_output=True, text=True)
    print(done.stderr, end="", flush=True)
    return done.returncode == 0


if __name__ == "__main__":
    tops = tuple(str(ROOT / top) for top in sys.argv[1:] or ["engine", "ui", "app", "tests"])
    files = [file for top in ("engine", "ui", "app", "tests") for file in (ROOT / top).rglob("*")]
    files = [file for file in files if str(file).startswith(tops) and not is_for_windows(file)]
    work = [[str(file)] for file in files if file.suffix == ".cpp" and not file.stem.endswith("_test")]
    work += [[str(file)] for file in files if file.suffix == ".h" and not comes_first_in_its_source(file)]
    work += [["-DDRIFTMAP_PORTABLE", str(file)] for file in files if file.suffix == ".cpp" and "platform" in file.parts]
    standard = ["bits/stdc++.h", "fmt/format.h", "fmt/ranges.h", "nlohmann/json.hpp"]
    plain, with_qt = (
        precompiled("plain", standard, compile_flags()),
        precompiled("qt", [*standard, "QtWidgets"], compile_flags()),
    )
    with ThreadPoolExecutor(len(os.sched_getaffinity(0))) as pool:
        passed = list(pool.map(lambda job: compiles([*(plain if "/engine/" in job[-1] else with_qt), *job]), work))
    print(f"alone: {sum(passed)} of {len(passed)} files compile")
    sys.exit(0 if passed and all(passed) else 1)
