"""What the words before a formula say of it, in seven European languages."""

import re
from enum import Enum, auto
from functools import lru_cache


class Cue(Enum):
    STEP = auto()
    """It is presented as following from what came before."""
    NEW = auto()
    """It is a definition, an assumption or another case."""
    NONE = auto()


def _any_of(*stems: str) -> re.Pattern[str]:
    return re.compile(rf"(?<!\w)(?:{'|'.join(stems)})", re.IGNORECASE)


_STEP = _any_of(
    r"therefore|thus|hence|so\b|then\b|consequently|it follows|impl(?:y|ies)|which means|finally",
    r"substitut|insert|plug|putting|combin|rearrang|re-?writ|rewritten|simplif|solv(?:e|ing)\b",
    r"divid|multipl(?:y|ying|ied)|adding|subtract|expand|factor(?:ing|ed)?\b|cancel|eliminat",
    r"differentiat|integrat(?:e|ing|ed)\b|derivative|squaring|evaluat|equating|collect",
    r"gives?\b|giving|yields?|get\b|obtain|leads? to|leading to|becomes?|results? in|resulting in",
    r"reduces? to|arrive|we (?:find|have|see)|or[:,]?\s*$|equivalently|from (?:eq|\[|\(|th)",
    r"also\b(?=.{0,12}$)|somit|daher|damit|folglich|folgt|ergibt|erhält|erhalten|liefert",
    r"einsetz|eingesetzt|umstell|umgestellt|umform|aufgelöst|daraus",
    r"следовательно|отсюда|откуда|тогда|поэтому|таким образом|получ|подстав|наход|найд[её]м|имеем",
    r"donc|ainsi|d'où|on (?:obtient|trouve|en déduit)|en (?:remplaçant|substituant)",
    r"por (?:lo )?tanto|entonces|obtenemos|se obtiene|sustitu|despej|resulta",
    r"quindi|allora|perci[oò]|dunque|ovvero|si ha\b|si ottiene|otteniamo|sostitu|ricav|da cui",
    r"portanto|logo\b|obtemos|temos\b",
)
_NEW = _any_of(
    r"defin|let\b|denot|assum|suppos|consider|introduc|postulat|propos|ansatz|guess|choos|choice",
    r"if\b|when\b|requir|condition|set(?:ting)?\b|for (?:a|an|example)\b",
    r"sei\b|angenommen|annahme|falls|wenn|bedingung|пусть|обознач|определ[яи]|предполож|положим",
    r"если|услови|soit\b|posons|défini|si\b(?! ha\b| ottiene)|sea\b|supong",
    r"se\b(?! obt)|sia\b|poniamo|seja\b",
)
_OTHER_CASE = _any_of(
    r"case\b|similarly|likewise|analog|instead|neglect|ignor|drop|approximat|lineari[sz]|whereas",
    r"in the limit|for (?:small|large)|other\b(?!\s+words)(?<!each other)|fall\b|vernachläss",
    r"случа|аналогично|пренебре|caso\b",
)
_OPENS_CASE = re.compile(
    r"\W*(?:for|at|if|when|in the|with no|without|für|ohne|wenn|для|при|если|pour|para|per|s[ie])\b"
    r"(?! (?:eq|th(?:is|ese|at)|ha\b|o[tb]ti|\[))",
    re.IGNORECASE,
)
_RECALLS = _any_of(
    r"recall|remember|again|as before|previous|above|earlier|we (?:showed|found|had|derived)",
    r"erinner|bereits|wie oben|напомн|ранее|выше",
)
_WHERE = re.compile(
    r"\W*(?:where|with|here|in which|wobei|mit|hierbei|где|здесь|où|avec|donde|con)\b", re.I
)
_GOES_ON = re.compile(r"(?:\W|and\b|und\b|и\b|et\b|y\b)*$|[^.]{0,80}(?:,|and|und|и)\W*$", re.I)
_DENIES = _any_of(
    r"wrong|incorrect|mistake|false|fallac|absurd|contradict|impossible|tempt|na[iï]ve|erroneous",
    r"modulo|mod \d|binary|GF\(",
    r"not (?:true|the case|correct|valid|hold)|true or|falsch|widerspruch|неверн|ошиб|противореч",
)
_EQUATES = _any_of(r"equat(?:e|ing)|equal to|set(?:ting)?\b|intersect|gleichsetz|приравн")
_PUTS_IN = _any_of(
    r"(?:plug|substitut|insert|put|try|test|einsetz|setz|подстав|sustitu|rempla)\w*"
    r"(?: \w+){0,2}\W*$"
)
_CHANGES = _any_of(
    r"doubl|halv|twice|half|increas|decreas|instead|new\b|now\b|if\b|repeat|replac|chang|second",
    r"verdoppel|halbier|erhöh|wenn|увелич|уменьш|если|вдвое",
)
_SOLVES = _any_of(r"sol(?:ution|ve|uci|uzion|uç)|integr|lösung|решени|интегр")
_CONDITION = re.compile(
    r"(?<!\w)(?:at|when|if|for|on|near|along|bei|für|wenn|при|если|pour|en|à|cuando|para|per|se)"
    r"(?: (?:the|a)(?: \w+){1,2}| time)?\W*$",
    re.IGNORECASE,
)
_APPROXIMATES = _any_of(
    r"small|approx|negl|ignor|first.order|lineari|taylor|limit|klein|näher|vernachl|petit|peque",
    r"piccol|мал[оы]|приближ|пренебре",
)
_INTEGRATES = _any_of(r"integr|интегр")
_SENTENCE_END = re.compile(
    r"(?<!\b[Ee]q)(?<!\b[Ee]qs)(?<!\b[Ee]qn)(?<!\b[Ff]ig)[.!?]\s+(?=\w)|\n\n"
)


@lru_cache(maxsize=256)
def last_sentence(text: str) -> str:
    return next((s for s in reversed(_SENTENCE_END.split(text)) if s.strip()), "")


def cue_of(lead: str) -> Cue:
    """The last telling word decides, but nothing outweighs the mention of another case."""
    if mentions_other_case(lead):
        return Cue.NEW
    sentence = last_sentence(lead)
    step, new = (
        max((w.start() for w in some.finditer(sentence)), default=-1) for some in (_STEP, _NEW)
    )
    return Cue.NONE if step == new else Cue.STEP if step > new else Cue.NEW


def mentions_other_case(lead: str) -> bool:
    return bool(_OTHER_CASE.search(last_sentence(lead)))


def opens_case(lead: str) -> bool:
    """Such as "For a body at rest", after which a law may well look different."""
    return mentions_other_case(lead) or bool(_OPENS_CASE.match(last_sentence(lead)))


def recalls(lead: str) -> bool:
    return bool(_RECALLS.search(last_sentence(lead)))


def is_worded_as_step(lead: str) -> bool:
    return bool(_STEP.search(last_sentence(lead)))


def explains(lead: str) -> bool:
    """Such as "where", which brings the definitions that the formula before it used."""
    return bool(_WHERE.match(lead)) and not _SENTENCE_END.search(f"{lead.strip()} x")


def only_joins(lead: str) -> bool:
    return bool(_GOES_ON.match(lead))


def may_be_false_on_purpose(around: str) -> bool:
    return bool(_DENIES.search(around))


def sets_equal(lead: str) -> bool:
    return bool(_EQUATES.search(last_sentence(lead)))


def puts_in(lead: str) -> bool:
    """Such as "plugging in", after which a value is given and not found."""
    return bool(_PUTS_IN.search(lead[-80:]))


def may_change_values(prose: str) -> bool:
    return bool(_CHANGES.search(prose))


def states_condition(lead: str) -> bool:
    """Such as "at", after which z = h names a place and is no law."""
    return bool(_CONDITION.search(lead[-60:]))


def approximates(lead: str) -> bool:
    return bool(_APPROXIMATES.search(lead[-200:]))


def solves(lead: str) -> bool:
    return bool(_SOLVES.search(last_sentence(lead)))


def integrates(lead: str) -> bool:
    return bool(_INTEGRATES.search(last_sentence(lead)))
