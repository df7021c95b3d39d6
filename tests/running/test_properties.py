"""What must never change a verdict: the cache, the workers, the names, other sections, the door."""

import random
import re

import pytest

import chainsym

LETTERS = "bcpqrsuwz"
# In each, <slip> is nothing, or else makes the last equation false.
SECTIONS = [
    r"Let $$<A> = <n> <B> + <C>$$ and $$<C> = <m> <B>.$$ Hence $$<A> = (<n> + <m> <slip>) <B>.$$",
    r"It is $$(<A> + <n> <B>)^2 = <A>^2 + 2 \cdot <n> <slip> <A> <B> + <n>^2 <B>^2.$$",
    r"With $$<A> = \frac{<B> <C>^2}{<n>}$$ we get $$<B> = \frac{<n> <slip> <A>}{<C>^2}.$$",
    r"Take $<A> = <n>.00$ and $<B> = <m>.00$. Then $$<C> = <A> <B> <slip> = <product>.0.$$",
]
IDENTITIES = [
    r"(x + <n> y)(x - <m> y) = x^2 + (<n> - <m> <slip>) x y - <product> y^2",
    r"\frac{d}{dx} \sin(<n> x) = <n> <slip> \cos(<n> x)",
    r"\int_0^1 <m> x^<n> \, dx = \frac{<m> <slip>}{<n> + 1}",
    r"\frac{1}{<n>} + \frac{1}{<m>} = \frac{<n> + <m> <slip>}{<product>}",
]

seeded = pytest.mark.parametrize("seed", range(2))


def filled(template, rng, names=LETTERS, *, slips):
    n, m = rng.sample(range(2, 10), 2)
    values = dict(zip("ABC", (names[i] for i in rng.sample(range(len(names)), 3)), strict=True))
    values |= {"n": n, "m": m, "product": n * m, "slip": r"\cdot 2" if slips else ""}
    return re.sub(r"<(\w+)>", lambda found: str(values[found[1]]), template)


def sections(seed, names=LETTERS):
    """Half of them have a slip."""
    rng = random.Random(seed)
    texts = (filled(t, rng, names, slips=(n + seed) % 2) for n, t in enumerate(SECTIONS))
    return [f"# Part {n}\n\n{text}\n\n" for n, text in enumerate(texts)]


@pytest.fixture
def audit(cli, write):
    def audited(parts, *flags):
        return cli("audit", write("notes.md", "".join(parts)), "--json", *flags).json["papers"][0]

    return audited


def marks(paper):
    listed = sorted([*paper["premises"], *paper["claims"]], key=lambda record: record["line"])
    return [record.get("mark", "premise") for record in listed]


@seeded
def test_a_warm_cache_gives_what_a_cold_one_gives_after_any_edit(audit, seed):
    parts, rng = sections(seed), random.Random(seed)
    first = audit(parts)
    assert "follows" in marks(first) and {"query", "refuted"} & set(marks(first))
    assert audit(parts) == first
    edits = [
        [*parts[:2], sections(seed + 1)[2], parts[3]],
        ["Let $$h = 2 k.$$\n\n", *rng.sample(parts, 4)],
        [parts[0].replace("Hence", "In another case"), parts[1], parts[2].replace("^2", "^3", 1)],
    ]
    for edited in edits:
        assert audit(edited) == audit(edited, "--no-cache")


def test_a_damaged_cache_changes_nothing(audit, tmp_path):
    first, rng = audit(sections(0)), random.Random(0)
    files = sorted(tmp_path.rglob("*.bin"))
    contents = [file.read_bytes() for file in files]
    for file, sound in zip(files, contents, strict=True):
        at = rng.randrange(len(sound))
        flipped = sound[:at] + bytes([sound[at] ^ 1]) + sound[at + 1 :]
        file.write_bytes(rng.choice([flipped, sound[:at], rng.choice(contents)]))
    assert files and audit(sections(0)) == first


def test_an_included_file_is_part_of_the_content(cli, write):
    write(
        "main.tex",
        r"\documentclass{book}\input{macros}\begin{document}$$\squared = x^2 + 2 x + 1$$",
    )
    statuses = []
    for body in ("(x + 1)^2", "(x + 2)^2"):
        write("macros.tex", rf"\newcommand{{\squared}}{{{body}}}")
        statuses.append(cli("audit", "main.tex", "--fail-on", "query").status)
    assert statuses == [0, 1]


def test_the_number_of_workers_changes_nothing(cli, write, monkeypatch):
    names = [write(f"{seed}.md", "".join(sections(seed))) for seed in range(2)]
    runs = []
    for workers in "02":
        monkeypatch.setenv("CHAINSYM_WORKERS", workers)
        runs.append(cli("audit", *names, "--all", "--hints", "--no-cache"))
    assert runs[0] == runs[1] and "follows" in runs[0].out


@seeded
def test_other_names_and_an_unrelated_section_change_no_mark(audit, seed):
    parts = sections(seed)
    expected = marks(audit(parts))
    assert marks(audit(sections(seed, LETTERS[::-1]))) == expected
    aside = r"# An aside" + "\n\n" + r"A gas obeys $$\alpha \beta = 8 \kappa.$$" + "\n\n"
    assert marks(audit([aside, *parts])) == ["premise", *expected]
    assert marks(audit([*parts, aside])) == [*expected, "premise"]


@pytest.mark.parametrize("slips", [False, True])
@pytest.mark.parametrize("template", IDENTITIES)
def test_check_and_a_document_agree(audit, template, slips):
    statement = filled(template, random.Random(template), slips=slips)
    (claim,) = audit([f"$${statement}$$"])["claims"]
    assert claim["verdict"] == chainsym.check(statement, latex=True).verdict
    assert (claim["verdict"] == "refuted") == slips
