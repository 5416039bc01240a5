"""The command line among shells, pipes, terminals and signals."""

import json
import os
import pty
import random
import select
import signal
import stat
import subprocess
from xml.etree import ElementTree

import pytest

PROGRAM = os.environ["DRIFTMAP"]
AWKWARD = "a\x01<\uffff"
SVG = "{http://www.w3.org/2000/svg}"


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    chance = random.Random(1)
    rows = (
        f"{chance.gauss(i % 2 * 9, 1)},{chance.random()},{chance.random()},{AWKWARD if i == 250 else i % 2}\n"
        for i in range(300)
    )
    (tmp_path / "in.csv").write_text("a,b,c,kind\n" + "".join(rows), encoding="utf-8")
    monkeypatch.chdir(tmp_path)
    return tmp_path


def shell(script, name="bash", **options):
    return subprocess.run([name, "-c", script], capture_output=True, text=True, **options)


def embed(arguments):
    done = shell(f'set -e; "$DRIFTMAP" embed in.csv {arguments}')
    assert done.returncode == 0, done.stderr
    return done


@pytest.mark.parametrize("output", ["-", "/dev/stdout", "/dev/fd/1"])
def test_standard_output_is_appended_to_and_piped(folder, output):
    (folder / "log").write_text("before\n")
    embed(f"-o {output} >> log")
    assert (folder / "log").read_text() == "before\n" + embed(f"-o {output} | cat").stdout
    assert len((folder / "log").read_text().splitlines()) == 302
    assert sorted(os.listdir()) == ["in.csv", "log"]


def test_control_characters_of_a_file_never_reach_the_terminal(folder):
    name = "k\x1b]0;title\x07\x9b2J\x7f"
    rows = "".join(f"{i},{i * i % 7},{i % 5},1\n" for i in range(2, 90, 3))
    (folder / "in.csv").write_text(f"a,b,c,{name}\n{rows}", encoding="utf-8")
    for arguments in ["embed in.csv -o out.csv", "embed in.csv -o out.csv --label nothing", "inspect in.csv"]:
        done = shell(f'"$DRIFTMAP" {arguments}')
        assert "k\\u001b]0;title" in done.stdout + done.stderr
        assert not set("\x1b\x07\x9b\x7f") & set(done.stdout + done.stderr)
    assert name in [column["name"] for column in json.loads(done.stdout)["columns"]]

    ours, theirs = pty.openpty()
    subprocess.run([PROGRAM, "embed", "in.csv", "-q", "-o", "-", "--label", name], stdout=theirs, check=True)
    assert os.read(ours, 100).startswith(b'id,x,y,"k\\u001b')
    os.close(ours)
    os.close(theirs)
    assert name in embed(f"-o - --label '{name}' | cat").stdout


def test_a_named_pipe_stays_one():
    os.mkfifo("pipe")
    assert embed("-o pipe & cat pipe; wait").stdout.startswith("id,x,y,kind")
    assert stat.S_ISFIFO(os.stat("pipe").st_mode)


def test_links_are_written_through_and_owner_and_mode_are_kept(folder):
    os.mkdir("inner")
    os.symlink("../target.csv", "inner/link")
    os.symlink("inner/link", "link")
    embed("-o link")
    owner = (1234, 5678) if os.geteuid() == 0 else (os.geteuid(), os.getegid())
    os.chown("target.csv", *owner)
    os.chmod("target.csv", 0o640)
    embed("-o link")
    after = os.stat("target.csv")
    assert (after.st_uid, after.st_gid, stat.S_IMODE(after.st_mode)) == (*owner, 0o640)
    assert os.path.islink("link") and os.path.islink("inner/link")
    os.symlink("loop", "loop")
    assert "Cannot write loop" in shell('"$DRIFTMAP" embed in.csv -o loop').stderr


def test_a_full_disk_is_an_error():
    done = shell('"$DRIFTMAP" embed in.csv -q -o /dev/full')
    assert (done.returncode, done.stderr) == (1, "driftmap: Cannot write /dev/full: No space left on device.\n")


def test_an_svg_parses_and_clips_its_points():
    embed("--image map.svg")
    root = ElementTree.parse("map.svg").getroot()
    assert any(text.text.startswith("a\ufffd<") for text in root.iter(SVG + "text"))
    frames = {f"url(#{clip.get('id')})": clip[0] for clip in root.iter(SVG + "clipPath")}
    sheet = int(root.get("viewBox").split()[2])
    narrow = [
        group
        for group in root.iter(SVG + "g")
        if group.get("clip-path") and int(frames[group.get("clip-path")].get("width")) < sheet
    ]
    assert max(len([*group.iter(SVG + "circle")]) for group in narrow) >= 300


def test_a_pipe_gets_plain_lines_and_quiet_gets_none():
    lines = embed("-o out.csv").stderr
    assert "Optimizing...\n" in lines and "\x1b" not in lines
    assert embed("--quiet --save m.driftmap").stderr == ""
    assert shell('"$DRIFTMAP" place m.driftmap in.csv -q -o out.csv').stderr == ""


@pytest.mark.parametrize("command", ["embed", "ablate"])
def test_a_terminal_gets_a_bar_and_ctrl_c_leaves_nothing(folder, command):
    ours, theirs = pty.openpty()
    arguments = [
        PROGRAM,
        command,
        "in.csv",
        "-o",
        "out",
        "--epochs",
        "100000",
        "--threads",
        "1",
        "--repulsion",
        "exact",
    ]
    with subprocess.Popen(
        arguments,
        stderr=theirs,
        env={**os.environ, "TERM": "xterm"},
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:
        os.close(theirs)
        shown = b""
        while b" left" not in shown and select.select([ours], [], [], 120)[0]:
            shown += os.read(ours, 4096)
        process.send_signal(signal.SIGINT)
    os.close(ours)
    assert b"\r[" in shown and b" left" in shown
    assert process.returncode == -signal.SIGINT
    assert [file.name for file in folder.rglob("*") if file.is_file()] == ["in.csv"]


@pytest.mark.parametrize(
    ("line", "expected"),
    [
        ("pl", "place"),
        ("embed i", "in.csv"),
        ("embed in.csv --norma", "--normalize"),
        ("embed --preset gdr-", "gdr-accelerated"),
        ("--init spe", "spectral"),
    ],
)
def test_completion(folder, line, expected):
    script = f'source <("$DRIFTMAP" --completion bash); COMP_WORDS=(driftmap {line}); COMP_CWORD={len(line.split())}'
    assert shell(script + '; _driftmap; echo "${COMPREPLY[@]}"').stdout.split() == [expected]

    zsh = f"""
        "$DRIFTMAP" --completion zsh > _driftmap
        zmodload zsh/zpty; zpty typed zsh -f -i
        zpty -w typed 'fpath=($PWD $fpath); autoload -U compinit; compinit -u -D'
        zpty -w typed 'driftmap() {{ echo "<$@[-1]>end$((1+1))" }}'
        zpty -w typed $'driftmap {line}\\t'
        zpty -r typed seen '*end2*'; print -r -- $seen"""
    assert f"<{expected}>end2" in shell(zsh, "zsh", timeout=60).stdout
