"""The character that a glyph's name means, and the LaTeX and the role of each character."""

import re
import unicodedata

from pdfminer.encodingdb import name2unicode

from chainsym.reading.documents.pdf.boxes import Style


def _pairs(table: str) -> dict[str, str]:
    words = table.split()
    return dict(zip(words[::2], words[1::2], strict=True))


UNKNOWN = "\ufffd"
NOT, MAPS = "\u0338", "\uf000"
"""The stroke that negates a relation, and the bar at the tail of ↦."""
_NAMED = _pairs(
    f"""epsilon1 ϵ phi ϕ phi1 φ pi1 ϖ rho1 ϱ lscript ℓ dotlessj ȷ vector \u20d7 star ⋆ prime ′
    planckover2pi ℏ planckover2pi1 ℏ circleminus ⊖ circledivide ⊘ circledot ⊙ openbullet ∘
    lessmuch ≪ greatermuch ≫ follows ≻ similarequal ≃ owner ∋ triangle △ negationslash {NOT}
    mapsto {MAPS} Rfractur ℜ Ifractur ℑ Rfraktur ℜ Ifraktur ℑ latticetop ⊤ diamondmath ⋄
    floorleft ⌊ floorright ⌋ ceilingleft ⌈ ceilingright ⌉ angbracketleft ⟨ angbracketright ⟩
    angleleft ⟨ angleright ⟩ bardbl ‖ lessorequalslant ≤ greaterorequalslant ≥ defines ≜
    lessorsimilar ≲ greaterorsimilar ≳ approxorequal ≊ square □ squaresolid ■ check ✓
    contintegral ∮ summation ∑ product ∏ hat ˆ vextendsingle | vextenddouble ‖
    parenlefttp ⎛ parenleftex ⎜ parenleftbt ⎝ parenrighttp ⎞ parenrightex ⎟ parenrightbt ⎠
    bracketlefttp ⎡ bracketleftex ⎢ bracketleftbt ⎣ bracketrighttp ⎤ bracketrightex ⎥
    bracketrightbt ⎦ bracelefttp ⎧ braceleftmid ⎨ braceleftbt ⎩ braceex ⎪ bracerighttp ⎫
    bracerightmid ⎬ bracerightbt ⎭ radicalbt ⎷ radicalvertex ⏐ radicaltp ⏐
    bracehtipdownleft ╭ bracehtipdownright ╮ bracehtipupleft ╰ bracehtipupright ╯
    g1 g y1 y v1 v w1 w barex | bardblex ‖ vec \u20d7 dotacc ˙ ddotacc ¨ dddotacc \u20db transpose ⊤
    nequal ≠ nelement ∉ doteq ≐ colonequal ≔ simequal ≅ hat4 ˆ hat5 ˆ tilde4 ˜ tilde5 ˜"""
)
_SIZED = re.compile(r"(?:[bB]igg?|text|display|wide(?:r|st)?|oldstyle|(?<=tp|bt|ex)A)$")
_TWINS = str.maketrans(
    "\u2206\u2126µ·∙◦∣∥〈〉\u2329\u232a⩽⩾ℎħ∕⁄‐‑ˉ⟶⟵⟹⟸⟺⟷⟼∶⨯ʹ", "ΔΩμ⋅⋅∘|‖⟨⟩⟨⟩≤≥hℏ//--¯→←⇒⇐⇔↔↦:×′"
)
_ALPHABETS = {
    "SCRIPT": Style.SCRIPT,
    "FRAKTUR": Style.FRAKTUR,
    "DOUBLE-STRUCK": Style.BLACKBOARD,
    "MONOSPACE": Style.TYPEWRITER,
    "BOLD ITALIC": Style.BOLD_ITALIC,
    "BOLD": Style.BOLD,
    "ITALIC|PLANCK CONSTANT$": Style.ITALIC,
    "SANS-SERIF": Style.SANS,
}


def named(name: str) -> str:
    """TeX's fonts have many names that are not in Adobe's list."""
    name = name.partition(".")[0]
    for form in (name, _SIZED.sub("", name)):
        if form in _NAMED:
            return _NAMED[form]
        try:
            return name2unicode(form) or UNKNOWN
        except (KeyError, ValueError):
            continue
    return UNKNOWN


def unstyled(text: str) -> tuple[str, Style | None]:
    """One spelling for each character, and the style if the character itself has one, as 𝑥 has."""
    text = re.sub("[\ufe00-\ufe0f]", "", text)
    if len(text) == 1 and (text >= "\U0001d400" or text in "ℎℬℰℱℋℐℒℳℛℯℊℴℂℍℕℙℚℝℤ"):
        name = unicodedata.name(text, "")
        style = next((s for words, s in _ALPHABETS.items() if re.search(words, name)), None)
        plain = unicodedata.decomposition(text).split()[1:]
        return (chr(int(plain[0], 16)) if plain else UNKNOWN).translate(_TWINS), style
    if "ﬀ" <= text <= "ﬆ":
        return unicodedata.normalize("NFKC", text), None
    return re.sub("[\0-\x08\x0e-\x1f\ue000-\uefff]", UNKNOWN, text).translate(_TWINS), None


def _commands(table: str) -> dict[str, str]:
    return {sign: "\\" + name for sign, name in _pairs(table).items()}


GREEK = _commands(
    """α alpha β beta γ gamma δ delta ϵ epsilon ε varepsilon ζ zeta η eta θ theta ϑ vartheta
    ι iota κ kappa ϰ varkappa λ lambda μ mu ν nu ξ xi π pi ϖ varpi ρ rho ϱ varrho σ sigma
    ς varsigma τ tau υ upsilon ϕ phi φ varphi χ chi ψ psi ω omega Γ Gamma Δ Delta Θ Theta
    Λ Lambda Ξ Xi Π Pi Σ Sigma Υ Upsilon ϒ Upsilon Φ Phi Ψ Psi Ω Omega ℓ ell ℏ hbar ı imath
    ȷ jmath"""
)
"""With the other letters that have a command."""
ARROWS = _commands(
    "→ to ← leftarrow ↔ leftrightarrow ⇒ Rightarrow ⇐ Leftarrow ⇔ Leftrightarrow ↦ mapsto"
)
RELATIONS = {sign: sign for sign in ["=", "<", ">", ":="]} | ARROWS
RELATIONS |= _commands(
    """≈ approx ≡ equiv ≤ le ≥ ge ≠ ne ≃ simeq ≅ cong ≊ approxeq ∼ sim ∝ propto ≪ ll ≫ gg ∈ in
    ∉ notin ∋ ni ⊂ subset ⊃ supset ⊆ subseteq ⊇ supseteq ≲ lesssim ≳ gtrsim ≜ triangleq ≐ doteq
    ≔ coloneqq ≺ prec ≻ succ ∴ therefore"""
)
OPERATORS = {"+": "+", "−": "-", "∗": "*"} | _commands(
    """± pm ∓ mp × times ⋅ cdot ÷ div ⊗ otimes ⊕ oplus ⊖ ominus ⊙ odot ∧ land ∨ lor ∪ cup
    ∩ cap"""
)
INFIX = RELATIONS | OPERATORS
LARGE_OPERATORS = _commands("∑ sum ∏ prod ∫ int ∬ iint ∭ iiint ∮ oint ∯ oiint ⋃ bigcup ⋂ bigcap")
OPENING = {"(": "(", "[": "["} | _commands("{ { ⟨ langle ⌊ lfloor ⌈ lceil")
CLOSING = {")": ")", "]": "]"} | _commands("} } ⟩ rangle ⌋ rfloor ⌉ rceil")
BARS = {"|": "|", "‖": r"\|"}
FENCES = OPENING | CLOSING | BARS
SIGNS = {sign: sign for sign in ".,;:!?/*-"} | {"–": "-", "’": "'", "'": "'", "°": r"^\circ"}
SIGNS |= INFIX | LARGE_OPERATORS | FENCES
SIGNS |= _commands(
    r"""∂ partial ∇ nabla ∞ infty ′ prime ∘ circ • bullet ⋆ star † dagger ⊤ top ⊥ perp ∀ forall
    ∃ exists ∅ emptyset ¬ neg ℜ Re ℑ Im ∠ angle △ triangle □ square ■ blacksquare ✓ checkmark
    … ldots ⋯ cdots ⋮ vdots ⋱ ddots ↑ uparrow ↓ downarrow % % # # $ $ \ backslash ⋄ diamond"""
)

_ACCENTS = _commands(
    """˙\u0307 dot ¨\u0308 ddot \u20db dddot ˆ^\u0302 hat ˜~\u0303 tilde ¯\u0304\u0305 bar
    \u20d7 vec ˇ\u030c check ˘\u0306 breve ´\u0301 acute `\u0300 grave ˚\u030a mathring"""
)
ACCENTS = {form: (name, forms[-1]) for forms, name in _ACCENTS.items() for form in forms}
"""The command of each, and its combining character."""
OVERLAID = _pairs(
    f"""{NOT}= ≠ ={NOT} ≠ {NOT}∈ ∉ /∈ ∉ {MAPS}→ ↦ ↦→ ↦ {MAPS}− {MAPS} =⇒ ⇒ ⇐= ⇐ ⇐⇒ ⇔ −→ → ←− ←
    ←→ ↔ −− − ∼= ≅ ∫∫ ∬ ∬∫ ∭"""
)
"""Two glyphs that are printed over each other, and the sign that they make."""
TALL = _pairs("⎛⎝ ( ⎞⎠ ) ⎡⎣ [ ⎤⎦ ] ⎣ ⌊ ⎦ ⌋ ⎡ ⌈ ⎤ ⌉ ⎧⎨⎩ { ⎫⎬⎭ } ⎷ √ √ √")
"""The pieces of a tall sign, but for the straight ones, and that sign."""
