"""The one progress bar of a command. It is drawn on stderr, and only on a terminal."""

import sys
from collections.abc import Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING

from chainsym.cli.output import console

if TYPE_CHECKING:
    from rich.progress import Progress


class Bar:
    _drawn: "Progress | None" = None

    def show(self, name: str, done: int, total: int | None) -> None:
        if not sys.stderr.isatty():
            return
        if self._drawn is None:
            from rich.progress import BarColumn, MofNCompleteColumn, Progress, TextColumn

            columns = (
                BarColumn(),
                MofNCompleteColumn(),
                TextColumn("{task.description}", markup=False),
            )
            self._drawn = Progress(*columns, console=console(stderr=True), transient=True)
            self._drawn.add_task("", total=None)
        shown = "".join(filter(str.isprintable, name))
        self._drawn.update(self._drawn.task_ids[0], description=shown, completed=done, total=total)
        self._drawn.start()

    def clear(self) -> None:
        """Make way for other output, until the next `show`."""
        if self._drawn:
            self._drawn.stop()
        self._drawn = None


@contextmanager
def progress_bar() -> Iterator[Bar]:
    bar = Bar()
    try:
        yield bar
    finally:
        bar.clear()
