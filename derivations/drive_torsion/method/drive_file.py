"""A drive from a table with one row per disc."""

import numpy as np

from chainsym.errors import InputError, unknown_name
from chainsym.reading.tables import Column, ReadOptions, Source, Table, name_rows, read_table

from .drive import Drive
from .shaft_line import LARGEST, SMALLEST, Floats

MOST_DISCS = 5000
_FASTEST = 1e6


def _optional(name: str, unit: str = "", *aliases: str, text: bool = False) -> Column:
    return Column(name, unit, aliases=aliases, required=False, allow_empty=True, text=text)


_COLUMNS = [
    Column("inertia", "kg*m^2", aliases=("J", "moment of inertia")),
    _optional("stiffness", "N*m/rad", "torsional stiffness"),
    _optional("compliance", "rad/(N*m)"),
    _optional("speed_ratio"),
    _optional("damper", "N*m*s/rad"),
    _optional("diameter", "m", "shaft diameter"),
    _optional("bore", "m"),
    _optional("name", text=True),
    _optional("after", text=True),
]


def read_drive(source: Source, options: ReadOptions) -> Drive:
    table = read_table(source, _COLUMNS, options)
    if len(table) > MOST_DISCS:
        raise InputError(f"{table.label} has {len(table):,} discs; the limit is {MOST_DISCS:,}.")
    _note_unused_columns(table)
    names = _names(table)
    parents = _parents(table, names)
    diameter, bore = _sizes(table, "diameter", np.nan), _sizes(table, "bore", 0)
    table.refuse(diameter == 0, "diameter", "a diameter must be positive, or left empty")
    table.refuse((bore > 0) & ~(bore < diameter), "bore", "a bore needs a larger diameter")
    drive = Drive(
        names,
        parents,
        _order(table, parents),
        _sizes(table, "inertia", 0),
        _compliances(table),
        _speed_ratios(table, parents),
        _sizes(table, "damper", 0),
        diameter,
        bore,
        table.notes,
    )
    if not drive.mode_count:
        raise InputError(f"{table.label}: nothing can vibrate, as no disc with inertia can turn.")
    return drive


def _note_unused_columns(table: Table) -> None:
    """A column headed "gear ratio" would change every frequency, had it been understood."""
    used = {table.index_of(column.name) for column in _COLUMNS if column.name in table}
    headings = (str(cell).strip() for index, cell in enumerate(table.header) if index not in used)
    unused = [repr(h[:40]) for h in headings if h and not any(h in note for note in table.notes)]
    if unused:
        table.notes.append(f"{table.label}: unused columns: {', '.join(unused[:12])}.")


def _sizes(table: Table, name: str, default: float) -> Floats:
    if name not in table:
        return np.full(len(table), float(default))
    values = table[name]
    table.refuse(values < 0, name, f"the {name.replace('_', ' ')} cannot be negative")
    is_absurd = (values > LARGEST) | ((values > 0) & (values < SMALLEST))
    table.refuse(is_absurd, name, f"in SI it must lie between {SMALLEST:g} and {LARGEST:g}")
    return np.where(np.isnan(values), default, abs(values))  # abs turns −0 into 0


def _compliances(table: Table) -> Floats:
    if "stiffness" not in table and "compliance" not in table:
        raise InputError(
            " ".join([f"{table.label} has no column stiffness or compliance.", *table.notes])
        )
    stiffness, compliance = _sizes(table, "stiffness", np.nan), _sizes(table, "compliance", np.nan)
    table.refuse(
        ~np.isnan(stiffness + compliance),
        "compliance",
        "give a shaft's stiffness or its compliance, not both",
    )
    table.refuse(
        (stiffness == 0) & (np.arange(len(table)) > 0),
        "stiffness",
        "a stiffness of 0 cuts the drive in two. For a rigid joint leave the cell empty",
    )
    with np.errstate(divide="ignore"):
        given = np.where(np.isnan(stiffness), compliance, 1 / stiffness)
    return np.where(np.isnan(given), np.r_[np.inf, np.zeros(len(table) - 1)], given)


def _speed_ratios(table: Table, parents: list[int]) -> Floats:
    if "speed_ratio" not in table:
        return np.ones(len(table))
    given = table["speed_ratio"]
    table.refuse(given <= 0, "speed_ratio", "a speed ratio is positive, whichever way a disc turns")
    table.refuse(
        (given < 1 / _FASTEST) | (given > _FASTEST),
        "speed_ratio",
        f"a speed ratio lies between {1 / _FASTEST:g} and {_FASTEST:g}",
    )
    ratios = np.where(np.isnan(given), 1, given)
    is_surprising = np.isnan(given) & (ratios[np.maximum(parents, 0)] != 1)
    if is_surprising.any():
        table.notes.append(
            f"{table.label}, {name_rows(table.row_numbers[is_surprising])}: an empty speed_ratio "
            "is 1, not the ratio of the disc before it."
        )
    return ratios


def _texts(table: Table, name: str) -> list[str]:
    return [" ".join(t.split()) for t in table.text(name)] if name in table else [""] * len(table)


def _names(table: Table) -> list[str]:
    """A disc without a name goes by its number."""
    names = [name or str(number) for number, name in enumerate(_texts(table, "name"), start=1)]
    first_use: dict[str, int] = {}
    for index, name in enumerate(names):
        if first_use.setdefault(name, index) != index:
            row = table.row_numbers[first_use[name]]
            raise table.error(index, "name", f"the disc in row {row} is already called {name!r}")
    return names


def _parents(table: Table, names: list[str]) -> list[int]:
    index_of = {name: index for index, name in enumerate(names)}
    parents = []
    for index, after in enumerate(_texts(table, "after")):
        if after and not index:
            raise table.error(0, "after", "the first disc hangs on no other; leave the cell empty")
        if after and after not in index_of:
            problem = str(unknown_name("disc", after, names))
            raise table.error(index, "after", problem[0].lower() + problem[1:])
        if after == names[index]:
            raise table.error(index, "after", "a disc cannot hang on itself")
        parents.append(index_of[after] if after else index - 1)
    return parents


def _order(table: Table, parents: list[int]) -> list[int]:
    children: list[list[int]] = [[] for _ in parents]
    for disc, parent in enumerate(parents[1:], start=1):
        children[parent].append(disc)
    order = [0]
    for disc in order:
        order += children[disc]
    if len(order) == len(parents):
        return order
    trail, disc = [], min(set(range(len(parents))) - set(order))
    while disc not in trail:
        trail.append(disc)
        disc = parents[disc]
    ring = sorted(trail[trail.index(disc) :])
    rows = name_rows(table.row_numbers[ring])
    raise table.error(ring[0], "after", f"the discs in {rows} hang on each other in a ring")
