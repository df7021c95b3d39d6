"""A drawing of which claim rests on which premise."""

from collections import defaultdict

from matplotlib.figure import Figure

from chainsym.auditing.claims import Derived
from chainsym.auditing.paper import Paper
from chainsym.checking.outcome import Verdict
from chainsym.reporting import figures

_CELL_INCHES = 0.22


def dependencies(paper: Paper) -> dict[str, list[str]]:
    """For each derived claim, the premises under it. Another paper counts as one premise."""
    return {
        id: list(
            dict.fromkeys(
                p.label.id if p.label.paper == paper.id else p.label.paper
                for p in paper.check(id).premises
            )
        )
        for id, claim in paper.claims.items()
        if isinstance(claim, Derived)
    }


def premise_graph(paper: Paper) -> Figure:
    """Premises as vertical lines and claims as rows, joined where one rests on the other.

    Drawn as a grid, since a web of arrows between this many results cannot be read.
    """
    resting = dependencies(paper)
    columns = list(dict.fromkeys(name for names in resting.values() for name in names))
    rows: dict[tuple[str, Verdict, frozenset[str]], list[str]] = defaultdict(list)
    for id, names in resting.items():
        rows[id.partition(".")[0], paper.check(id).verdict, frozenset(names)].append(id)
    colours = dict(
        zip(
            Verdict,
            (figures.GREEN, figures.BLUE, figures.ORANGE, figures.RED, figures.GREY),
            strict=True,
        )
    )
    size = (max(len(columns) * _CELL_INCHES + 3.4, 6.0), len(rows) * _CELL_INCHES + 2.2)
    figure, axes = figures.new_figure(
        f"which claim of {paper.id} rests on which premise", size=size
    )
    for row, (_, verdict, under) in enumerate(rows):
        places = sorted(map(columns.index, under))
        shape = figures.MARKERS[list(Verdict).index(verdict)]
        axes.plot([-1, places[-1]], [row, row], "-", color=colours[verdict], linewidth=0.9)
        axes.plot(places, [row] * len(places), shape, color=colours[verdict], label=verdict)
    labels = [
        ids[0] if len(ids) == 1 else f"{family} ({len(ids)} claims)"
        for (family, _, _), ids in rows.items()
    ]
    axes.set_yticks(range(len(rows)), labels, fontsize=9, parse_math=False)
    axes.set_xticks(range(len(columns)), columns, rotation=90, fontsize=9, parse_math=False)
    axes.set(xlim=(-0.7, len(columns) - 0.3), ylim=(len(rows) - 0.4, -0.7))
    axes.set(xlabel="premise", ylabel="claim")
    axes.xaxis.set(ticks_position="top", label_position="top")
    axes.spines[:].set_visible(False)
    axes.grid(False, axis="y")
    handles = dict(zip(*reversed(axes.get_legend_handles_labels()), strict=True))
    shown = [verdict for verdict in Verdict if verdict in handles]
    figure.legend(
        [handles[v] for v in shown], shown, loc="outside lower center", ncols=5, frameon=False
    )
    return figure
