"""Word documents, which pandoc turns into LaTeX once they hold just what the page shows."""

import io
import re
import shutil
import subprocess
import zipfile
from pathlib import Path
from typing import Any
from xml.dom import minidom
from xml.parsers.expat import ExpatError

from chainsym.errors import InputError
from chainsym.reading.documents.markup import unread
from chainsym.reading.documents.model import Problem, Transcript
from chainsym.reading.documents.sources import LARGEST_MARKUP, Files, as_text
from chainsym.reading.documents.storage import DAMAGE, TooLarge, unzipped
from chainsym.reading.documents.traced import Source

_PATIENCE = 300  # seconds
_TEXT_PARTS = re.compile(r"word/(?:document\d*|footnotes|endnotes)\.xml")
_OBJECT = "EQUATIONOBJECT"
_NOT_READ = unread(
    "This equation is an embedded object, such as MathType's, and is not read. "
    "Convert it to Word's own equations."
)


def read_word(files: Files) -> Transcript:
    path = files.main
    try:
        data, formulas = _as_shown(zipfile.ZipFile(io.BytesIO(files.storage.read(path))), path)
    except InputError:
        raise
    except (*DAMAGE, ExpatError) as error:
        raise InputError(f"Cannot read {path} as a Word document: {error}.") from None
    source = Source(str(path), _converted(data, path))
    latex = source.whole().without(_OBJECT, _NOT_READ)
    transcript = Transcript(latex.without(r"\\st(?=\{)", "\\sout"))
    transcript.notes.append("Lines are those of pandoc's LaTeX, which has a paragraph to a line.")
    found = len(re.findall(r"(?<!\\)\\[(\[]", source.text))
    if found < formulas:
        reason = f"The file holds {formulas} equations, and pandoc gave only {found}."
        transcript.problems.append(Problem(source.place(0), path.name, reason))
    return transcript


def _as_shown(package: zipfile.ZipFile, path: Path) -> tuple[bytes, int]:
    """The file without its pictures and with its changes accepted, and its count of equations."""
    parts = [entry for entry in package.infolist() if entry.filename.endswith((".xml", ".rels"))]
    if sum(entry.file_size for entry in parts) > LARGEST_MARKUP:
        raise TooLarge(f"The markup of {path}", LARGEST_MARKUP)
    formulas, data = 0, io.BytesIO()
    with zipfile.ZipFile(data, "w") as copy:
        for entry in parts:
            part = unzipped(package, entry)
            if _TEXT_PARTS.fullmatch(entry.filename):
                tree = minidom.parseString(part)
                _accept_changes(tree)
                _bring_out_objects(tree)
                equations = tree.getElementsByTagName("m:oMath")
                formulas += sum(bool(math.getElementsByTagName("m:t")) for math in equations)
                part = tree.toxml("utf-8")
            copy.writestr(entry.filename, part)
    return data.getvalue(), formulas


def _accept_changes(tree: Any) -> None:
    """pandoc does so for text, but not within equations."""
    for name in ("w:del", "w:moveFrom", "w:vanish", "w:strike", "w:dstrike", "mc:Fallback"):
        for node in tree.getElementsByTagName(name):
            if node.getAttribute("w:val") in ("0", "false"):
                continue
            # Among properties, the mark speaks for the run, row or fraction that they belong to.
            while node.parentNode and node.parentNode.nodeName.endswith("Pr"):
                node = node.parentNode
            owner = node.parentNode if node.nodeName.endswith("Pr") else node
            if owner and owner.parentNode and owner.nodeName not in ("w:p", "m:e"):
                owner.parentNode.removeChild(owner)
    for node in (*tree.getElementsByTagName("w:ins"), *tree.getElementsByTagName("w:moveTo")):
        for child in list(node.childNodes):
            node.parentNode.insertBefore(child, node)
        node.parentNode.removeChild(node)


def _bring_out_objects(tree: Any) -> None:
    """pandoc drops text boxes and embedded equations without a word."""
    for box in reversed(tree.getElementsByTagName("w:txbxContent")):
        paragraph = box
        while paragraph and paragraph.nodeName != "w:p":
            paragraph = paragraph.parentNode
        for child in reversed(list(box.childNodes)) if paragraph else ():
            paragraph.parentNode.insertBefore(child, paragraph.nextSibling)
    for embedded in tree.getElementsByTagName("o:OLEObject"):
        if re.search("(?i)equation|math", embedded.getAttribute("ProgID")):
            text = tree.createElement("w:t")
            text.appendChild(tree.createTextNode(_OBJECT))
            holder = embedded.parentNode
            if holder.parentNode:
                holder.parentNode.replaceChild(text, holder)


def _converted(data: bytes, path: Path) -> str:
    needs = f"Reading {path} needs pandoc 2.15 or later, as in: pip install 'chainsym[word]'"
    if not (program := _pandoc()):
        raise InputError(needs)
    command = [program, "--sandbox", "--from=docx", "--to=latex", "--wrap=none"]
    try:
        done = subprocess.run(command, input=data, capture_output=True, timeout=_PATIENCE)
    except (OSError, subprocess.TimeoutExpired) as error:
        raise InputError(f"pandoc could not convert {path}: {error}") from None
    if done.returncode:
        cause = " ".join(done.stderr.decode(errors="replace").split())[:200]
        raise InputError(needs if "--sandbox" in cause else f"pandoc cannot read {path}: {cause}")
    return as_text(done.stdout, str(path))


def _pandoc() -> str | None:
    try:
        import pypandoc

        return str(pypandoc.get_pandoc_path())
    except (ImportError, OSError):
        return shutil.which("pandoc")
