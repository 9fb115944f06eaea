"""All of a run's files appear together or not at all, and an earlier file is safe until then."""

from __future__ import annotations

import os
import shutil
import tempfile
from pathlib import Path
from types import TracebackType

from ..core.errors import UnmixError

# Left beside a new file, these would describe the one that it replaced.
_STALE_ENDINGS = (".aux.xml", ".ovr", ".msk", "-wal", "-shm")


def same_file(one: str | os.PathLike[str], other: str | os.PathLike[str]) -> bool:
    """Whether both name one existing file, by whatever path or link."""
    return os.path.exists(one) and os.path.exists(other) and os.path.samefile(one, other)


class Staging:
    """A context in which files are written to hidden folders beside their destinations.

    Leaving it normally moves them into place, with whatever sidecar files were written next to them.
    Leaving it by an exception removes them.
    """

    def __init__(self) -> None:
        self._folders: dict[Path, Path] = {}
        self._destinations: list[Path] = []

    def __enter__(self) -> Staging:
        return self

    def path(self, destination: str | os.PathLike[str]) -> Path:
        """Where to write the file that is to become `destination`."""
        final = Path(destination).resolve()
        if final in self._destinations:
            raise UnmixError(f"Two outputs would both be written to {final}. Give each its own file.")
        if final.is_dir():
            raise UnmixError(f"The output {final} is a folder. Give the name of a file.")
        if final.parent not in self._folders:
            try:
                final.parent.mkdir(parents=True, exist_ok=True)
                self._folders[final.parent] = Path(tempfile.mkdtemp(prefix=".unmixkit-", dir=final.parent))
            except OSError as error:
                raise UnmixError(f"Cannot write to the folder {final.parent}: {error.strerror}.") from error
        self._destinations.append(final)
        return self._folders[final.parent] / final.name

    def __exit__(
        self, kind: type[BaseException] | None, error: BaseException | None, traceback: TracebackType | None
    ) -> None:
        try:
            if error is None:
                self._publish()
        finally:
            for folder in self._folders.values():
                shutil.rmtree(folder, ignore_errors=True)

    def _publish(self) -> None:
        moves = [(file, home / file.name) for home, folder in self._folders.items() for file in folder.iterdir()]
        stale = [Path(f"{final}{ending}") for final in self._destinations for ending in _STALE_ENDINGS]
        # Earlier files step aside first, so that one that is locked can still undo the whole change.
        aside = [
            (old, self._folders[old.parent] / f".earlier-{old.name}")
            for old in dict.fromkeys([*(final for _, final in moves), *stale])
            if old.is_file()
        ]
        done: list[tuple[Path, Path]] = []
        try:
            for source, target in aside + moves:
                os.replace(source, target)
                done.append((source, target))
        except OSError as error:
            for source, target in reversed(done):
                os.replace(target, source)
            raise UnmixError(
                f"Cannot replace {error.filename}: {error.strerror}. If it is open in QGIS or another "
                "program, close it or choose another name."
            ) from error
