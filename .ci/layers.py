"""Checks that includes point one way, and that the library keeps clear of Qt, formats, flags and any one system."""

import re
import sys
from collections.abc import Iterator
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]

# A folder may include itself and those before it.
STAGES = "prepare neighbors affinity init forces optimize"
LIBRARY = [
    "engine/include",
    *(f"engine/base/{name}" for name in ["platform", "core", "kernels"]),
    *(
        f"engine/embedding/{name}"
        for name in f"settings plan table {STAGES} backends quality run place live api".split()
    ),
]
ORDER = [
    *LIBRARY,
    "engine/map/json.h",
    *(f"engine/map/{name}" for name in ["cells", "interpret", "dataset", "trust", "findings", "view"]),
    "engine/map",
    "engine/map/exports",
    "engine/formats/saved",
    "engine/media",
    "engine/formats",
    *(f"ui/{name}" for name in ["draw", "widgets", "state", "files", "map", "saving", "panels"]),
    "ui",
    "app",
]
PLATFORM = "engine/base/platform"
OPENS_FILES = re.compile(r"fstream|cstdio|zlib|platform/(mapped|staged)_file")
# The window is started by one file of the command line, and pictures are painted by one.
APP_MAY_USE = {"app/window.cpp": "ui/main_window.h", "app/pictures.cpp": "ui/draw/"}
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
        (rank for rank, folder in enumerate(ORDER) if path == folder or path.startswith(folder + "/")),
        key=lambda rank: len(ORDER[rank]),
    )


def faults_in(path: str, line: str) -> Iterator[str]:
    layer = layer_of(path)
    if ours := re.match(r'#include "((?:engine|ui|app)/.*)"', line):
        if layer_of(ours[1]) > layer:
            yield f"{ORDER[layer]} may not include {ORDER[layer_of(ours[1])]}"
        if ORDER[layer] == "app" and ours[1].startswith("ui/") and not ours[1].startswith(APP_MAY_USE.get(path, "-")):
            yield "the command line may not reach into ui"
    elif other := re.match(r"#include <(.*)>", line):
        if layer < len(LIBRARY) and ORDER[layer] != PLATFORM and not LIBRARY_MAY_USE.match(other[1]):
            yield f"the library may not use {other[1]}"
        if path.startswith("engine/") and other[1].startswith("Q") and ORDER[layer] != "engine/media":
            yield "of the engine, only media has Qt"
    if path.startswith("engine/map/") and line.startswith("#include") and OPENS_FILES.search(line):
        yield "engine/map opens no file"
    if ONE_SYSTEM_ONLY.search(line) and ORDER[layer] != PLATFORM:
        yield "what only one system or compiler has belongs in engine/base/platform"
    if UNCONVERTED_PATH.search(line) and ORDER[layer] != PLATFORM:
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
