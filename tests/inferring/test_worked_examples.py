"""Values followed through worked examples. Each text is ours, and its slips are planted."""

# ruff: noqa: E501 - a document reads best on one line

import pytest

import chainsym
from chainsym.inferring.equations import Equation
from chainsym.inferring.examples import Examples
from chainsym.inferring.facts import Facts
from chainsym.inferring.witnesses.evidence import Strength
from chainsym.model.statements import statements_of
from chainsym.reading.documents import read_document

OHM = r"Let $U = 12$ V and $R = 4.7$ kΩ. "
SHAFT = r"A shaft has $d = 32.5$ mm and carries $F = 14.6$ kN. "


@pytest.fixture
def judged(tmp_path):
    """For each statement True if it is shown, or else the evidence that amounts to a finding."""

    def judge(text, backwards=False):
        (tmp_path / "notes.md").write_text(text, encoding="utf-8")
        found = statements_of(read_document(tmp_path / "notes.md"))
        examples, verdicts = Examples(Facts(found.read), found.decimal), {}
        for link in reversed(found.read) if backwards else found.read:
            target = Equation(link.relation.left.written, link.relation.right.written, link)
            verdicts.setdefault(link, bool(examples.shown(target)))
            for evidence in () if verdicts[link] else examples.testimony(target):
                if evidence.strength > Strength.WEAK:
                    verdicts[found.read[evidence.statement]] = evidence
        return {link: verdicts[link] for link in found.read}

    return judge


def findings(verdicts):
    return [(link, said) for link, said in verdicts.items() if not isinstance(said, bool)]


def mended(link, mend):
    text = link.math.text
    for start, end, new in sorted(mend.changes, reverse=True):
        text = text[:start] + new + text[end:]
    return text.replace(" ", "")


@pytest.mark.parametrize(
    ("text", "count"),
    [
        (OHM + r"$$I = \frac{U}{R} = \frac{12}{4700} = 2.55\text{ mA}$$", 2),
        (OHM + r"$$I = \frac{U}{R}$$ $$I = \frac{12}{4.7}$$ $$I = 2.55\text{ mA}$$", 2),
        (SHAFT + r"$$\sigma = \frac{4F}{\pi d^2} = \frac{4 \cdot 14.6}{\pi \cdot 32.5^2} = 17.6\text{ MPa}$$", 2),
        (r"$$\omega = \sqrt{52000/3} = 132$$ $$2 \cdot 132 \cdot 1.500 = 395.0$$", 2),
        (r"Mit $m = 2{,}5$ kg und $v = 4{,}2$ m/s ist $$E = \frac{m v^2}{2} = 22{,}1\text{ J}$$", 1),
        (r"With $\eta = 85\,\%$ and $P = 3.0$ kW, $$P/\eta = \frac{3.0}{0.85} = 3.53\text{ kW}$$", 2),
        (r"With $F = 250$ N at $\alpha = 35^\circ$, $$F\cos\alpha = 250\cos 35^\circ = 204.8\text{ N}$$", 2),
        (r"Let $j = \sqrt{-1}$, $Z = 3 + 4j$ and $U = 230$. Then $$U/Z = 27.6 - 36.8j$$", 1),
        (r"$$40000 = \frac{2\pi \cdot 1500}{60} T$$ so $T = 254.6$.", 1),
        ("| Quantity | Symbol | Value | Unit |\n|-|-|-|-|\n| mass | $m$ | 12.5 | kg |\n| stiffness | $k$ | 8.0 | kN/m |\n\n$$\\sqrt{k/m} = 25.3\\text{ rad/s}$$", 1),
        ("| $m$ (kg) | $k$ (kN/m) |\n|-|-|\n| 12.5 | 8.0 |\n\n$$\\sqrt{k/m} = 25.3\\text{ rad/s}$$", 1),
        ("- Mass $m$: 12.5 kg\n- Stiffness, $k$: $8.0\\,\\mathrm{kN/m}$\n\n$$\\sqrt{k/m} = 25.3\\text{ rad/s}$$", 1),
    ],
)  # fmt: skip
def test_numbers_that_follow_are_shown(judged, text, count):
    verdicts = judged(text)
    assert not findings(verdicts) and sum(verdicts.values()) == count


def test_a_table_gives_only_the_values_that_it_states_plainly(judged):
    rows = ["b | $\\nu$ | 0.3 | –", "c | $R_\\mathrm{a}$ | 47 | $\\Omega$", "d | $T$ | 20–30 | K", "k | $I$ | 4.5 | x10^6 mm^4", "m | $x$ | 1 | "]  # fmt: skip
    table = "| Row | Name | Value | Unit |\n|-|-|-|-|\n" + "".join(f"| {row} |\n" for row in rows)
    assert [link.relation.right.plain for link in judged(table)] == ["0.3", "47 ohm"]


@pytest.mark.parametrize(
    "text",
    [r"\frac{1}{3} + \frac{1}{7} = \frac{10}{21}", r"\frac{1}{3} = 0.333", "99 + 2 = 100", r"2.50 \cdot 4.00 = 10.4", r"123 \cdot 45 \approx 5500", r"2\,\mathrm{kN} = 2000\,\mathrm{kg}"],
)  # fmt: skip
def test_a_document_and_check_agree(tmp_path, text):
    (tmp_path / "notes.md").write_text(f"$${text}$$", encoding="utf-8")
    (entry,) = chainsym.load(tmp_path / "notes.md").entries
    assert entry.step.outcome.verdict == chainsym.check(text).verdict


@pytest.mark.parametrize(
    ("text", "witness", "strength", "right"),
    [
        (r"$$15^2 = 235$$", "link", "CERTAIN", "15^2=225"),
        (r"$$41 = 17 + 14$$", "link", "CERTAIN", "31=17+14"),
        (r"$$1{,}25 \cdot 3{,}10 = -3{,}88$$", "link", "CERTAIN", "=3{,}88"),
        (r"$$2.50 \cdot 4.00 = 3.00 \cdot 4.00 = 10.0$$", "link", "CERTAIN", None),
        (r"$$2\,\mathrm{kN} = 2000\,\mathrm{kg}$$", "dimension", "CERTAIN", r"2000\,\text{N}"),
        (r"$$\frac{\SI{6}{A}}{2\pi \cdot \SI{50}{Hz} \cdot \SI{10}{V}} = \SI{1.91}{mH}$$", "dimension", "STRONG", r"\SI{1.91}{mF}"),
        (OHM + r"$$I = \frac{U}{R} = \frac{12}{4.7} = 2.55\text{ A}$$", "dimension", "STRONG", "=0.00255"),
        (OHM + r"$$I = \frac{U}{R} = \frac{12}{4700} = 2.55\text{ mW}$$", "dimension", "STRONG", r"\text{mA}"),
        (OHM + r"$$I = \frac{U}{R} = \frac{21}{4700} = 4.47\text{ mA}$$", "twin", "STRONG", "{12}{4700}"),
        (OHM + r"$$I = \frac{U}{R} = \frac{4.7}{12} = 2.55\text{ mA}$$", "link", "CERTAIN", "{12}{4.7}"),
        (SHAFT + r"$$A = \frac{\pi d^2}{4} = \frac{\pi \cdot 35.2^2}{4} = 973\text{ mm}^2$$", "twin", "STRONG", "32.5^2"),
        (SHAFT + r"$$A = \frac{\pi d}{4} = \frac{\pi \cdot 32.5^2}{4} = 830\text{ mm}^2$$", "before", "STRONG", r"A=\frac{\pi\cdotd^2}{4}="),
        (SHAFT + r"$$A = \frac{\pi d^2}{4} = 380\text{ mm}^2$$", "before", "CERTAIN", "=830"),
        (SHAFT + r"$$A = \pi d^2/4$$ For grade 8.8 we get $A = 892.6$ mm².", "before", "STRONG", "=829.6"),
        ("## Problem 1\n\n" + OHM + "\n\n## Solution\n\n$$I = U/R = 120/4700$$", "twin", "STRONG", "12/4700"),
        (r"Take $H = 2400$ A/m. $$B = \mu_0 H = 4\pi \cdot 10^{-7} \cdot 2400 = 3.016\text{ µT}$$", "dimension", "STRONG", "=3016"),
        (r"$$24 - 3.2B = 0$$ so $B = 9.5$.", "before", "STRONG", "B=7.5"),
        (r"Let $j = \sqrt{-1}$, $Z = 3 + 4j$ and $U = 230$. Then $$I = U/Z = 27.6 + 36.8j$$", "before", "STRONG", None),
    ],
)  # fmt: skip
def test_one_slip_is_one_finding_with_its_mend(judged, text, witness, strength, right):
    ((link, said),) = findings(judged(text))
    assert (said.witness, said.strength.name) == (witness, strength)
    assert right is None or right in mended(link, said.mend)
    assert findings(judged(text, backwards=True))[0][1] == said


@pytest.mark.parametrize(
    "text",
    [
        r"On the drawing $1\text{ cm} = 50\text{ N}$.",
        r"$$\frac{540\text{ kg/h}}{3600} \cdot 2.0 = 0.30\text{ kg/s}$$",
        r"With $M = 412.4$, $$\max(A, 0.5M) = \max(130, 206.2) = 206.2$$",
        r"$$r^3 - 2r - 4 = 0$$ To find a root we plug in $r = 1$.",
        r"In binary, $1 + 1 = 10$.",
        r"$$\frac{430}{55} = 7.8 = 8$$",
        r"$$\frac{410}{55} = 8$$ bolts are needed.",
        r"$$\arctan\frac{-3}{-4} = 216.9^\circ$$",
        r"$$R = -4.5\text{ kN} = 4.5\text{ kN}$$ downwards.",
        r"$$377 \cdot 120 = 45239\text{ V/s}$$",
        r"$$325 \cdot 1869000 = 607.4\text{ kN m}$$",
        OHM + r"With 24 V instead, $$I = \frac{U}{R} = \frac{24}{4700} = 5.11\text{ mA}$$",
        r"At $n = 1450$ rpm and $T = 20$ N m, $$P = Tn = 20 \cdot 151.8 = 3036\text{ W}$$",
        r"With $L = 6$ ft and $w = 15$, $$wL = 15 \cdot 72 = 1080$$",
        r"With $T = 25\,^\circ\text{C}$ and $R = 287$, $$RT = 287 \cdot 298 = 85526$$",
    ],
)  # fmt: skip
def test_a_loose_way_of_writing_is_no_slip(judged, text):
    assert not findings(judged(text))
