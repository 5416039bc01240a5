"""Checks that includes point one way, and that the library keeps clear of Qt, formats, flags and any one system."""

import re
import sys
from collections.abc import Iterator
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]

# A folder may include itself and those before it.
STAGES = "prepare neighbors affinity init forces optimize"
LIBRARY = f"include platform core kernels settings plan table {STAGES} backends quality run place groups live api"
ABOVE = "io dataset findings document"
WINDOW = "draw widgets state files map document panels"
ORDER = [
    *(f"engine/{name}" for name in f"{LIBRARY} {ABOVE}".split()),
    *(f"ui/{name}" for name in WINDOW.split()),
    "ui",
    "app",
]
LIBRARY_MAY_USE = re.compile(r"[a-z_]+$|fmt/|hwy/|Eigen/|nanoflann|CL/|fast_float/")
ONE_SYSTEM_ONLY = re.compile(
    r"#include <(sys/|unistd|fcntl|dlfcn|csignal|windows|io\.h)|\"/(dev|proc|sys)/"
    r"|\b(__builtin_\w+|__attribute__|__int128|long double|_WIN32|__linux__|__APPLE__)\b"
)
UNCONVERTED_PATH = re.compile(r"\b(filesystem|fs)::(path|exists|is_regular_file|is_directory)\(")
FLAG = re.compile(r'"[^"]*(?<![\w-])--[a-z{]')
WRITES_COMMANDS = {"engine/map/recipe.cpp", "ui/saving/map_exports.cpp"}


def layer_of(path: str) -> int:
    return max(
        (rank for rank, folder in enumerate(ORDER) if path.startswith(folder + "/")),
        key=lambda rank: len(ORDER[rank]),
    )


def faults_in(path: str, line: str) -> Iterator[str]:
    layer = layer_of(path)
    if ours := re.match(r'#include "((?:engine|ui|app)/.*)"', line):
        if layer_of(ours[1]) > layer:
            yield f"{ORDER[layer]} may not include {ORDER[layer_of(ours[1])]}"
    elif other := re.match(r"#include <(.*)>", line):
        if layer < len(LIBRARY.split()) and ORDER[layer] != "engine/platform" and not LIBRARY_MAY_USE.match(other[1]):
            yield f"the library may not use {other[1]}"
        if path.startswith("engine/") and other[1].startswith("Q"):
            yield "the engine has no Qt"
    if ONE_SYSTEM_ONLY.search(line) and ORDER[layer] != "engine/platform":
        yield "what only one system or compiler has belongs in engine/platform"
    if UNCONVERTED_PATH.search(line) and ORDER[layer] != "engine/platform":
        yield "a string becomes a path by way of engine/base/platform/paths.h"
    if FLAG.search(line) and ORDER[layer] != "app" and path not in WRITES_COMMANDS:
        yield "only the command line names flags: give the message a Remedy"


if __name__ == "__main__":
    files = [
        file for top in ("engine", "ui", "app") for file in (ROOT / top).rglob("*") if file.suffix in (".h", ".cpp")
    ]
    faults = [
        f"{file.relative_to(ROOT)}:{number}: {fault}"
        for file in sorted(files)
        for number, line in enumerate(file.read_text().splitlines(), 1)
        for fault in faults_in(str(file.relative_to(ROOT)), line)
    ]
    print(*faults, f"layers: {len(faults)} faults in {len(files)} files", sep="\n")
    sys.exit(1 if faults or not files else 0)
