"""Writes a file whole or not at all, for no more readers than the one that it replaces."""

import contextlib
import os
import stat
import sys
import uuid
from collections.abc import Iterator
from pathlib import Path


def copy_access(old: Path, new: Path) -> None:
    """Where the group or the access list cannot be kept, the new file is its owner's alone."""
    status = old.stat()
    mode = stat.S_IMODE(status.st_mode) & 0o777
    try:
        if sys.platform != "win32" and new.stat().st_gid != status.st_gid:
            os.chown(new, -1, status.st_gid)
        if sys.platform == "linux":
            copy_access_list(old, new)
    except OSError:
        mode &= 0o700
    with contextlib.suppress(PermissionError):  # some file systems have no modes
        new.chmod(mode)


if sys.platform == "linux":

    def copy_access_list(old: Path, new: Path) -> None:
        """The new file may have inherited a list from its folder that the old one lacks."""
        name = "system.posix_acl_access"
        if name in os.listxattr(old):
            os.setxattr(new, name, os.getxattr(old, name))
        elif name in os.listxattr(new):
            os.removexattr(new, name)


@contextlib.contextmanager
def staged(path: Path, source: Path | None = None) -> Iterator[Path]:
    """Gives a file to write, which then takes the path's place. A link stays one, and its target is replaced.

    It is private if the `source` of its content is.
    """
    target = path.resolve()
    replaces = target.exists()
    if replaces and not target.is_file():
        raise OSError(f"{path} is not a plain file.")
    draft = target.with_name(f".driftmap-{uuid.uuid4().hex}{target.suffix}")
    try:
        private = source is not None and not source.stat().st_mode & stat.S_IROTH
        draft.touch(0o600 if replaces or private else 0o666, exist_ok=False)
        yield draft
        with open(draft, "rb+") as file:
            os.fsync(file.fileno())
        if replaces and not private:
            copy_access(target, draft)
        draft.replace(target)
    except OSError as error:
        if error.errno and error.filename in (None, str(draft)):
            raise OSError(error.errno, error.strerror, str(path)) from None
        raise
    finally:
        draft.unlink(missing_ok=True)


def write_whole(path: Path, content: bytes, source: Path | None = None) -> None:
    with staged(path, source) as draft:
        draft.write_bytes(content)
