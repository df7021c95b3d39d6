"""HTML or XML as a tree that knows its lines. No entity is declared, and nothing is fetched."""

import html
import re
from collections.abc import Collection, Iterator
from dataclasses import dataclass, field
from html.parser import HTMLParser

_VOID = re.compile("area|base|br|col|embed|font|hr|img|input|link|meta|param|source|track|wbr")
"""These hold nothing. So it is with a font here, which old pages open and never close."""
_BLOCK = r"p|div|h\d|[oud]l|table|pre|section|blockquote|li|d[dt]|t[dhr]|body"
_ENDED_BY = {"p": _BLOCK, "head": _BLOCK, "li": "li", "tr": "tr"}
"""HTML lets some elements end where the next one begins."""
_ENDED_BY |= {"dd": "d[dt]", "dt": "d[dt]", "td": "t[dhr]", "th": "t[dhr]"}
_DEEPEST = 150


@dataclass(slots=True, eq=False)
class Element:
    tag: str
    """Without its namespace. Text has none."""
    line: int
    attributes: dict[str, str] = field(default_factory=dict)
    children: list["Element"] = field(default_factory=list)
    data: str = ""

    def __getitem__(self, attribute: str) -> str:
        return self.attributes.get(attribute, "")

    def matches(self, names: Collection[str]) -> bool:
        """Each is a tag, or a class after a dot."""
        return self.tag in names or any(f".{name}" in names for name in self["class"].split())

    @property
    def text(self) -> str:
        return self.data + "".join(child.text for child in self.children)

    def within(self, *names: str) -> Iterator["Element"]:
        """The outermost elements below it that match."""
        for child in self.children:
            if child.matches(names):
                yield child
            elif child.children:
                yield from child.within(*names)

    def first(self, *names: str) -> "Element | None":
        return next(self.within(*names), None)


def parse(text: str, is_xml: bool) -> Element:
    builder = _Builder(is_xml)
    if is_xml:
        text = re.sub(r"(?s)<!\[CDATA\[(.*?)(?:\]\]>|\Z)", lambda data: html.escape(data[1]), text)
    builder.feed(text.replace("<![", "<!-"))  # a marked section that is unknown would raise
    builder.close()
    return builder.open[0]


class _Builder(HTMLParser):
    def __init__(self, is_xml: bool) -> None:
        super().__init__()
        self.open, self._is_xml = [Element("root", 1)], is_xml
        if is_xml:  # a title holds markup there
            vars(self)["RCDATA_CONTENT_ELEMENTS"] = ()

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        tag = tag.rpartition(":")[2]
        while not self._is_xml and re.fullmatch(_ENDED_BY.get(self.open[-1].tag, ""), tag):
            self.open.pop()
        element = Element(tag, self.getpos()[0], {name: value or "" for name, value in attrs})
        self.open[-1].children.append(element)
        if (self._is_xml or not _VOID.fullmatch(tag)) and len(self.open) < _DEEPEST:
            self.open.append(element)

    def handle_endtag(self, tag: str) -> None:
        tag = tag.rpartition(":")[2]
        for depth in range(len(self.open) - 1, 0, -1):
            if self.open[depth].tag == tag:
                del self.open[depth:]
                return

    def handle_data(self, data: str) -> None:
        self.open[-1].children.append(Element("", self.getpos()[0], data=data))

    def handle_comment(self, data: str) -> None:
        if re.match(r"(?i)\s*chainsym\s*:", data):
            self.open[-1].children.append(Element("!--", self.getpos()[0], {"text": data}))
