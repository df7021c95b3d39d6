"""Install chainsym from a wheel and from a git URL, and use it outside the checkout.

`python tools/check_install.py` needs uv and a package index. The git URL installs the last commit.
"""

import json
import os
import subprocess
import sys
import tempfile
import zipfile
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
_ABSORPTION = ["f=0.1", "d2=4.45mm", "t=12.7mm", "z=49", "y_rel=0.015", "F0=1kN"]


def run(*command: object, folder: Path) -> str:
    words = list(map(str, command))
    done = subprocess.run(words, cwd=folder, capture_output=True, encoding="utf-8")
    if done.returncode:
        sys.exit(f"{' '.join(words)} failed:\n{done.stdout}{done.stderr}")
    return done.stdout


def build_wheel(scratch: Path) -> Path:
    run("uv", "build", "--out-dir", scratch, ROOT, folder=scratch)
    (wheel,) = scratch.glob("*.whl")
    with zipfile.ZipFile(wheel) as archive:
        top = {name.split("/")[0] for name in archive.namelist() if ".dist-info/" not in name}
    assert top == {"chainsym"}, f"the wheel adds the top-level names {top}"
    return wheel


def use(source: object, folder: Path) -> None:
    folder.mkdir()
    run("uv", "venv", "--python", sys.executable, "env", folder=folder)
    run("uv", "pip", "install", "--python", "env", source, folder=folder)
    program = folder / "env" / ("Scripts" if os.name == "nt" else "bin") / "chainsym"

    def chainsym(*words: str) -> dict:
        return json.loads(run(program, *words, "--json", folder=folder))

    papers = {path.parent.name for path in (ROOT / "derivations").glob("*/__init__.py")}
    assert {paper["id"] for paper in chainsym("audit")["papers"]} == papers
    assert round(chainsym("eval", "chain_damping.absorption", *_ABSORPTION)["value"], 1) == 2.8
    assert chainsym("check", "tg(a)·ctg(a)", "1")["verdict"] == "proved"
    assert chainsym("audit", chainsym("new", "stone")["paper"])["papers"][0]["passed"]
    notebooks = sorted(path.name for path in (ROOT / "notebooks").glob("*.ipynb"))
    assert chainsym("lab", "--copy-only")["copied"] == notebooks
    assert (folder / chainsym("site", "site")["index"]).is_file()
    print(f"works when installed from {source}")


def main() -> None:
    with tempfile.TemporaryDirectory() as name:
        scratch = Path(name)
        use(build_wheel(scratch), scratch / "wheel")
        use(f"git+{ROOT.as_uri()}", scratch / "git")


if __name__ == "__main__":
    main()
