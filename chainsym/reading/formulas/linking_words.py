"""The words that stand between statements, in the languages of the papers."""

import re

_LINKS = {
    "and": "and und et и а ed y e en och oraz",
    "or": "or oder ou или либо bzw",
    "implies": "so thus hence therefore then also somit folglich daher donc откуда тогда отсюда "
    "следовательно то i.e gives giving yields",
    "for": "for if when whenever at as on provided für fuer falls wenn bei pour si lorsque para "
    "se при если для когда",
    "where": "where with since because mit wobei avec où donde onde con dove где",
    "otherwise": "otherwise else elsewhere sonst sinon ailleurs иначе altrimenti",
}
_BY_WORD = {word: link for link, words in _LINKS.items() for word in words.split()}

PLAIN_WORD = re.compile(r"(?<!\S)(?:and|or|for|if|where|when|otherwise)(?=\s|\)|$)")
"""Plain text has no way to mark a word, so these few are never names."""


def opens_remark(word: str) -> bool:
    return word.strip(",.;:(").lower() in {*_BY_WORD, "in", "by", "using", "such", "is", "weil"}


def link_of(text: str, is_spaced: bool) -> str | None:
    """What the words in `text` say about the statement that follows, if they only join it.

    One letter is a word only with spaces around it. Of several, as in "and so", the last counts.
    """
    words = [word.strip(",.;:") for word in text.lower().split()]
    words = [word for word in words if word not in ("", "all", "alle", "only")]
    if not words or any(word not in _BY_WORD for word in words):
        return None
    is_letter = len(words) == 1 and len(words[0]) == 1
    return None if is_letter and not is_spaced else _BY_WORD[words[-1]]
