"""Typeset the PDFs of this folder again. It needs TeX Live, Ghostscript and the package typst."""

import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

import typst

HERE = Path(__file__).parent
ROOT = HERE.parents[2]
STYLES = ("times", "palatino", "libertine", "dvips", "xetex")

with tempfile.TemporaryDirectory() as folder:
    for style in STYLES:
        arguments = "typeset", HERE / "formulas.tex", style, Path(folder, f"formulas-{style}.tex")
        subprocess.run([sys.executable, ROOT / "benchmarks" / "pdfs.py", *arguments], check=True)
    for source in 2 * [HERE / "pages.tex", ROOT / "examples" / "bungee.tex"]:
        undated = rf"\AtBeginDocument{{\date{{}}}}\input{{{source.as_posix()}}}"
        command = ["pdflatex", "-interaction=batchmode", f"-jobname={source.stem}", undated]
        subprocess.run(command, cwd=folder, check=True)
    heavy = Path(folder, "formulas-libertine.pdf")  # Ghostscript keeps a tenth of its fonts
    subprocess.run(["ps2pdf", heavy.rename(heavy.with_suffix(".in")), heavy], check=True)
    for pdf in Path(folder).glob("*.pdf"):
        shutil.copy(pdf, HERE)
typst.compile(HERE / "formulas.typ", output=HERE / "formulas-typst.pdf")
