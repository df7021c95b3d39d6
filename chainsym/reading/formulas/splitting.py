"""Where one statement on a line ends and the next begins."""

import re
from dataclasses import dataclass, field
from itertools import pairwise

from lark import Token

from chainsym.reading.formulas.context import Context
from chainsym.reading.formulas.signs import depth_change
from chainsym.reading.formulas.syntax import Refusal, end, start

_WIDE_GAP = re.compile(r"\\q?quad|\\hfill|&")
_LATEX_GAP = re.compile(
    rf"{_WIDE_GAP.pattern}|(?:(?:\\[;: ]|~)\s*){{2}}|\$.*\$|\\\].*\\\[", re.DOTALL
)
_PLAIN_GAP = re.compile(r"\s\s|[\n\t]")
_WORD_GAP = re.compile(r"\\[;: ]|~")
_OPERAND_ENDS = {"NAME", "NUMBER", "CLOSE", "UNIT", "OWN_UNIT"}
_JOINTS = ("COMMA", "WORD", "BREAK", "REMARK")
_OF_REMARKS = ("for", "where", "aside")
_BETWEEN = ("SIGN", "TIMES", "DIVIDE", "RELATION")


@dataclass
class Chain:
    """Tokens with the relations between them, and the stretch of text that is theirs."""

    begin: int
    stop: int
    joints: list[Token] = field(default_factory=list)
    """The punctuation and words before it."""
    tokens: list[Token] = field(default_factory=list)
    relations: list[Token] = field(default_factory=list)
    """Those outside brackets."""
    link: str = ""
    ends_at: str = ""
    """The punctuation or word after it."""
    aside: str = ""
    """The words and conditions after it that are not read."""

    def has(self, kind: str) -> bool:
        return any(joint.type == kind for joint in self.joints)


def chains_of(tokens: list[Token], context: Context) -> list[Chain]:
    chains: list[Chain] = []
    for piece in _pieces(tokens, context):
        chain = chains[-1] if chains else None
        is_new_row = piece.joints[-1:] in (["\\\\"], ["aside"])
        if is_new_row and piece.tokens[0].type == "RELATION":  # it goes on past any remarks
            chain = next((c for c in chains[::-1] if c.link not in _OF_REMARKS), chain)
            piece.joints = [joint for joint in piece.joints if joint.type == "BREAK"]
        if chain and _continues(chain, piece, context):
            last, first = chain.tokens[-1], piece.tokens[0]
            is_repeated = piece.has("BREAK") and last.type in _BETWEEN and last == first
            chain.tokens += piece.tokens[is_repeated:]
            chain.relations += piece.relations
            chain.stop = piece.stop
            continue
        words = [str(joint) for joint in piece.joints if joint.type == "WORD"]
        piece.link = words[-1] if words else "and" * bool(chains)
        if (chains or context.is_lenient) and _is_bracketed_condition(piece):
            piece.begin, piece.stop = end(piece.tokens[0]), start(piece.tokens[-1])
            if inner := chains_of(piece.tokens[1:-1], context):
                inner[0].link, inner[0].begin, inner[-1].stop = "for", piece.begin, piece.stop
            chains += inner
        else:
            chains.append(piece)
    for chain, following in reversed(list(pairwise(chains))):
        is_listed = len(chain.tokens) == 1 and following.joints == [","]
        if is_listed and following.relations[:1] == following.tokens[1:2] != ["="]:  # x, y > 0
            chain.tokens += following.tokens[1:]
            chain.relations, chain.stop = following.relations, following.stop
    for chain in chains:
        _refuse_fused(chain, context)
    is_document = context.is_lenient and not context.options.is_one_side
    return _relations_among(chains, context) if is_document else chains


def _relations_among(chains: list[Chain], context: Context) -> list[Chain]:
    """Without the remarks, the other kinds of relation, and ranges such as k = 1, 2, …, n."""
    groups: list[list[Chain]] = []
    for chain in chains:
        if chain.tokens[-1].type == "RELATION" and chain.relations[1:]:  # the next display goes on
            chain.stop = start(chain.tokens.pop())
        is_listed = chain.link in ("and", "or") and chain.ends_at != "unjudged" and groups
        if is_listed and not (chain.relations and groups[-1][-1].relations):
            is_other = groups[-1][-1].link not in ("", "and", "or") and not groups[-1][0].relations
            groups[-1:] = [groups[-1], [chain]] if is_other else [[*groups[-1], chain]]
        else:
            groups.append([chain])
    kept: list[Chain] = []
    for group in groups:
        first = group[0]
        is_range = group[1:] and first.tokens[1:2] == ["="] and first.tokens[0].type == "NAME"
        if is_range and (first.tokens[0] in "ijklmn" or any("…" in c.tokens for c in group)):
            if all(token.isdigit() for token in first.tokens[2:] if token.type == "NUMBER"):
                context.learn("whole", str(first.tokens[0]))
            group = [first, *(chain for chain in group[1:] if chain.relations)]
            first.relations = []
        for index, chain in enumerate(group):
            if chain.relations:
                _refuse_list(chain, index > 0 and not is_range, index + 1 < len(group))
            if kept and (not chain.relations or chain.link == "aside"):
                stop = start(chain.tokens[0]) if chain.relations else chain.stop
                kept[-1].aside = context.text[kept[-1].stop : stop].strip()
            if chain.relations:
                chain.link = "and" if chain.link in ("aside", "unjudged") else chain.link
                kept.append(chain)
    return kept


def _refuse_list(chain: Chain, is_at_start: bool, is_at_end: bool) -> None:
    """One value of a list, as in x = 1, 2, is not the whole side."""
    for is_listed, side in ((is_at_start, chain.tokens[:2]), (is_at_end, chain.tokens[:-3:-1])):
        if is_listed and [token.type for token in side] != ["OPAQUE", "RELATION"]:
            raise Refusal("Cannot read a list as one side of a relation.", side[0])


def _refuse_fused(chain: Chain, context: Context) -> None:
    """In F = m*a v = a*t a second equation starts, with nothing but a space to show it."""
    tokens = chain.tokens
    starts = {start(relation) for relation in chain.relations}
    places = [
        i for i, token in enumerate(tokens) if token.type == "RELATION" and start(token) in starts
    ]
    for first, stop in pairwise(places):
        side = tokens[first + 1 : stop]
        if len(side) < 2 or side[-1].type != "NAME" or side[-2].type not in _OPERAND_ENDS:
            continue
        if side[-2] == "d" or side[-1].startswith(("Δ", "delta")):
            continue
        gap = context.text[end(side[-2]) : start(side[-1])]
        is_odd = side[-2].type.endswith("UNIT") or side[:-1] in (["0"], ["1"])
        is_apart = _WORD_GAP.search(gap) if context.is_latex else gap and "*" in side
        if is_odd or is_apart:
            raise Refusal(
                "Does a new equation start here? Put a comma before it, or write *.", side[-1]
            )


def _pieces(tokens: list[Token], context: Context) -> list[Chain]:
    """Cut at all punctuation, words and wide gaps outside brackets."""
    gap = _LATEX_GAP if context.is_latex else _PLAIN_GAP
    pieces = [Chain(0, len(context.text))]
    depth = 0
    for index, token in enumerate(tokens):
        piece = pieces[-1]
        if not depth and token == "→" and piece.relations and _has_relation_next(tokens, index):
            token = token.update(type="WORD", value="implies")
        elif not depth and token == "→" and context.is_lenient:
            token = token.update(type="WORD", value="unjudged" if piece.tokens else "implies")
        is_joint = not depth and token.type in _JOINTS
        is_at_relation = "RELATION" in (token.type, tokens[index - 1].type) and not is_joint
        if not depth and piece.tokens and not is_at_relation:
            before = end(piece.tokens[-1])
            if is_joint or (
                before < start(token) and gap.search(context.text, before, start(token))
            ):
                piece.stop = start(token) if is_joint else before
                piece.ends_at = str(token) if is_joint else ""
                pieces.append(piece := Chain(before, len(context.text)))
        if is_joint:
            piece.joints.append(token)
            piece.begin = end(token)
            if token.type == "REMARK":
                context.note(f"The remark {token} is not read.", max(0, start(tokens[index - 1])))
            continue
        piece.tokens.append(token)
        if not depth and token.type == "RELATION":
            piece.relations.append(token)
        depth += depth_change(token.type)
    if not pieces[-1].tokens:
        for joint in pieces.pop().joints:
            if joint == "aside" and pieces:
                pieces[-1].aside = context.spelling(joint)
            elif joint.type == "WORD" and not context.is_lenient:
                raise Refusal("Nothing follows this word.", joint)
    return pieces


def _has_relation_next(tokens: list[Token], index: int) -> bool:
    """An arrow between two equations leads from one to the other."""
    following = (token for token in tokens[index + 1 :] if token.type in ("RELATION", *_JOINTS))
    return next((token.type == "RELATION" for token in following), False)


def _is_bracketed_condition(piece: Chain) -> bool:
    """As in sin x < x  (x > 0)."""
    if piece.relations or (piece.tokens[0], piece.tokens[-1]) != ("(", ")"):
        return False
    depth, has_relation = 0, False
    for token in piece.tokens[:-1]:
        depth += depth_change(token.type)
        has_relation |= depth == 1 and token.type == "RELATION"
        if not depth:
            return False
    return has_relation


def _continues(chain: Chain, piece: Chain, context: Context) -> bool:
    first, last = piece.tokens[0], chain.tokens[-1]
    if piece.has("WORD") or _is_bracketed_condition(piece):
        return False
    if first.type in ("RELATION", "TIMES", "DIVIDE"):
        return True
    if piece.has("COMMA"):
        return False
    are_both_whole = bool(chain.relations and piece.relations)
    if last.type in _BETWEEN or last.type in ("OPERATOR", "FUNCTION"):
        return True
    if first.type == "SIGN":
        return first == "+" or not are_both_whole or _is_one_sum(chain, piece, context)
    if piece.joints:
        return False
    if not chain.relations or first.type in ("UNIT", "DIFFERENTIAL"):
        return True
    if context.is_lenient and piece.ends_at == "unjudged":
        return False
    if (
        not piece.relations
        and first != "d"
        and _WIDE_GAP.search(context.text, end(last), start(first))
    ):
        is_number = [token.type for token in piece.tokens] == ["OPEN", "NUMBER", "CLOSE"]
        what = "the number of the equation" if is_number else "a factor or a remark"
        raise Refusal(f"Is this {what}? Remove it, or write *.", first)
    return not piece.relations


def _is_one_sum(chain: Chain, piece: Chain, context: Context) -> bool:
    """Whether a row such as -c = d goes on with the one above, or is an equation of its own."""

    def is_aligned_at(token: Token) -> bool:
        before = re.search(r"&(?:\s|\\q?quad|\\[,;:! ]|\{\})*$", context.text[: start(token)])
        return bool(before or re.match(r"\s*&", context.text[end(token) :]))

    if not piece.has("BREAK"):
        return not context.is_latex and "\n" not in context.text[piece.begin : piece.stop]
    if is_aligned_at(piece.relations[0]):
        return False
    if is_aligned_at(piece.tokens[0]) and is_aligned_at(chain.relations[0]):
        return True
    raise Refusal("Does this row go on with the one above, or start anew?", piece.tokens[0])
