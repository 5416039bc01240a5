"""Runs clang-tidy on every source file, or on those under the given folders.

Its time goes into the libraries' headers, so files that are compiled alike are checked in batches that share them.
"""

import json
import os
import re
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
BUILD = ROOT / "build"


def batches(folders: list[str]) -> dict[str, tuple[list[Path], list[str]]]:
    """The files of each batch, and their flags."""
    found: dict[str, tuple[list[Path], list[str]]] = {}
    for entry in json.loads((BUILD / "compile_commands.json").read_text()):
        source = Path(entry["file"])
        if BUILD in source.parents or not any(ROOT / folder in source.parents for folder in folders):
            continue
        parts = source.relative_to(ROOT).parts[:-1][:2]
        alone = "foreach_target.h" in source.read_text()  # such a file includes itself
        files, flags = found.setdefault("_".join([*parts, source.stem] if alone else parts), ([], []))
        files.append(source)
        for flag in re.findall(r"(?<= )(?:-[DI]\S+|-isystem \S+|-std=\S+|-fPIC|-fopenmp)", entry["command"]):
            if flag not in flags and "HWY_DISABLED" not in flag:
                flags.append(flag)
    return found


def check(name: str, files: list[Path], flags: list[str]) -> bool:
    batch = BUILD / f"tidy_{name}.cpp"
    includes = [f'#define main main{number}\n#include "{file}"\n#undef main\n' for number, file in enumerate(files)]
    batch.write_text("".join(includes))
    arguments = [part for flag in flags for part in flag.replace('\\"', '"').split(" ", 1)]
    done = subprocess.run(["clang-tidy", "--quiet", str(batch), "--", *arguments], capture_output=True, text=True)
    print(done.stdout + (done.stderr if done.returncode else ""), end="", flush=True)
    return done.returncode == 0


if __name__ == "__main__":
    work = batches(sys.argv[1:] or ["."])
    with ThreadPoolExecutor(len(os.sched_getaffinity(0))) as pool:
        passed = list(pool.map(lambda name: check(name, *work[name]), work))
    print(f"clang-tidy: {sum(passed)} of {len(passed)} batches are clean")
    sys.exit(0 if passed and all(passed) else 1)
