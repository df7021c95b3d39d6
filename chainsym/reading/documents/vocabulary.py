"""What the commands, environments and headings of documents mean."""

import re


def _signatures(*groups: tuple[str, str]) -> dict[str, str]:
    return {name: signature for signature, names in groups for name in names.split()}


LEVELS = ("part", "chapter", "section", "subsection", "subsubsection", "paragraph", "subparagraph")
DISPLAYS = (
    "equation|displaymath|align|alignat|xalignat|flalign|gather|multline|eqnarray|IEEEeqnarray"
    "|dmath|darray|empheq|xxalignat|subeqnarray|mathpar"
)
UNREAD = "\ue003"
"""Stands where a reader had to pass something over. The reason follows in braces."""
REFERENCES = {"ref", "eqref", "cref", "Cref", "autoref", "vref", "refeq", "labelcref"}
QUANTITIES = _signatures(
    ("[{", "si unit num ang"), ("[{{", "SI qty numrange"), ("[{{{", "SIrange qtyrange")
)
TABLES = _signatures(
    ("[{", "tabular longtable supertabular xtabular tblr longtblr"),
    ("{[{", "tabular* tabularx tabulary xltabular"),
)
LISTS = {"itemize", "enumerate", "description", "questions", "parts", "compactitem", "compactenum"}
DRAWINGS = {"tikzpicture", "circuitikz", "picture", "pspicture", "axis", "tikzcd", "algorithmic"}
UNREAD_ENVIRONMENTS = DRAWINGS | {"thebibliography"}
LAYOUT_ENVIRONMENTS = _signatures(
    (
        "",
        "document center flushleft flushright quote quotation titlepage landscape sloppypar dgroup",
    ),
    ("", "small footnotesize scriptsize large Large subequations framed shaded frontmatter"),
    ("[", "mdframed tcolorbox columns"),
    ("{", "multicols spacing otherlanguage adjustbox column"),
    ("[[[{", "minipage"),
)
FLOATS = {
    "figure": ("figure", "["),
    "subfigure": ("figure", "[{"),
    "wrapfigure": ("figure", "[{[{"),
    "marginfigure": ("figure", "["),
    "table": ("table", "["),
}
UNPRINTED = _signatures(
    ("{", "label index vspace hspace pagestyle thispagestyle bibliography bibliographystyle"),
    ("{", "hypersetup usetikzlibrary graphicspath cline phantom hphantom vphantom pageref"),
    ("{", "sisetup tikzset lstset pgfplotsset selectlanguage addvspace arabic alph roman"),
    ("{", "date email keywords pagenumbering hypertarget noalign fontfamily"),
    ("[{", "includegraphics includepdf lstinputlisting color rowcolor cellcolor todo author"),
    ("[{", "textcolor colorbox captionsetup affiliation address geometry tikz rotatebox"),
    ("[[{", "cite citep citet parencite textcite autocite footcite nocite"),
    ("{{", "setlength addtolength multicolumn multirow fontsize resizebox fcolorbox"),
    ("[{{", "rule inputminted"),
    ("{{{", "definecolor addcontentsline"),
    ("{", "scalebox raisebox foreignlanguage"),
    ("", "onslide uncover visible only alert"),
    ("[", "hyperref toprule midrule bottomrule addlinespace linebreak pagebreak"),
)
"""Commands with the arguments that are no part of the running text."""
UNPRINTED_IN_MATH = _signatures(
    ("", "nonumber notag displaystyle textstyle allowbreak qedhere xspace protect relax hfill"),
    ("", "small footnotesize scriptsize normalsize large Large LARGE huge Huge centering"),
    ("", "noindent hline IEEEnonumber IEEEyesnumber IEEEeqnarraynumspace hfil qed numberedcases"),
    ("[", "displaybreak MoveEqLeft"),
    ("{", "label tag index vspace phantom hphantom vphantom noalign require slabel"),
    ("{", "stepcounter refstepcounter"),
    ("{{", "setcounter addtocounter setlength"),
    ("[{", "color footnote"),
)
"""The same within formulas."""
FRAMES = _signatures(
    ("=", "ensuremath boxed Aboxed lefteqn shoveleft shoveright mathlarger mathsmaller"),
    ("=", "onslide uncover visible only alert eqalign displaylines"),
    ("[=", "tcboxmath tcbhighmath smash"),
    ("[{=", "textcolor mathcolor"),
    ("", "pause"),
)
"""Commands that only box, colour or reveal the argument written as =, which may hold many rows."""
PACKAGES = {
    "trfsigns": r"\def\e{\mathrm{e}} \def\im{\mathrm{j}}",
    "steinmetz": r"\def\phase#1{\angle #1}",
    "commath": r"\def\dif{\mathrm{d}} \def\od{\dv} \def\pd{\pdv} \def\del#1{(#1)} \def\sbr#1{[#1]}",
    "cases": r"\newenvironment{subnumcases}[1]{\begin{equation}#1\begin{cases}}"
    r"{\end{cases}\end{equation}}"
    r"\newenvironment{numcases}[1]{\begin{subnumcases}{\numberedcases #1}}{\end{subnumcases}}",
    "soul": r"\def\st#1{ }",
    "trackchanges": r"\let\add\added \let\remove\deleted \newcommand\change[3][]{#3}",
    "esdiff": r"\def\diff{\dv} \def\diffp{\pdv}",
}
"""Macros of packages whose names are too common to be taken without them."""

_ROLES = {
    "example": "(?:worked |numerical )?examples?|beispiel|пример|приклад|exemple|ejemplo|exemplo"
    "|esempio|exm|exmp|bsp",
    "problem": "problems?|exercises?|questions?|task|homework|aufgabe|übung|задача|задание"
    "|упражнение|exercice|problème|ejercicio|problema|exercício|esercizio|exr|prob",
    "solution": "solutions?|answer|lösung|loesung|решение|розв'язання|solución|solução"
    "|soluzione|soln?",
    "theorem": "theorem|lemma|corollary|proposition|satz|теорема|лемма|théorème|teorema|thm",
    "proof": "proof|beweis|доказательство|preuve|démonstration|demostración",
    "definition": "definition|определение|définition|definición|defn",
    "remark": "remark|note|bemerkung|замечание|remarque",
    "nomenclature": "nomenclature|notations?|(?:list|table) of symbols|symbols|formelzeichen"
    "|symbolverzeichnis|(?:условные |список )?обозначени[яй]|nomenclatura",
}
ROLE_WORDS = "|".join(_ROLES.values())


def role_of(title: str) -> str | None:
    """What a heading or an environment's name announces."""
    words = re.sub(r"^[\W\d_]+", "", title.lower())
    return next(
        (role for role, names in _ROLES.items() if re.match(rf"(?:{names})(?![^\W\d_])", words)),
        None,
    )


_UNDERSTOOD = {
    *LEVELS,
    *REFERENCES,
    *("label", "tag", "item", "caption", "footnote", "title", "maketitle", "nomenclature"),
    *("nomunit", "begin", "end", "input", "include", "frac", "sqrt", "left", "right", "\\"),
    *("[", "]", "(", ")", "textbf", "emph", "par", "SI", "si", "num"),
}


def keeps_its_meaning(call: str) -> bool:
    """Whether a redefinition of this changes only how it looks, and so is passed over."""
    if environment := re.fullmatch(r"\\(?:begin|end)\{(.*?)\*?\}", call):
        name = environment[1]
        known = name in (*LISTS, *FLOATS, *TABLES, "document", "abstract", "cases")
        return bool(known or re.fullmatch(rf"{DISPLAYS}|[pbvBV]?matrix|{ROLE_WORDS}", name))
    return call[1:] in _UNDERSTOOD or not call.startswith("\\")
