"""Sets up .venv in this checkout and runs something in it. It needs only Python, with venv and pip.

python3 dev.py tour          run examples/tour.umb
python3 dev.py test [ARGS]   run the tests
python3 dev.py bench [ARGS]  run the benchmarks (they need PARI/GP)
"""

import os
import subprocess
import sys
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parent
VENV = ROOT / ".venv"
PYTHON = VENV / ("Scripts" if os.name == "nt" else "bin") / "python"
TASKS = {
    "tour": (".", ["-m", "umbrallang", "examples/tour.umb"]),
    "test": (".[test]", ["-m", "pytest", "-q", "-n", "2"]),
    "bench": (".", ["benchmarks/run.py"]),
}


def main(arguments: list[str]) -> int:
    if sys.version_info < (3, 11):  # noqa: UP036
        sys.exit("umbrallang needs Python 3.11 or later")
    if not arguments or arguments[0] not in TASKS:
        print(__doc__, file=sys.stderr)
        return 2
    requirement, task = TASKS[arguments[0]]
    stamp, project = VENV / f"installed-for-{arguments[0]}", (ROOT / "pyproject.toml").read_bytes() + bytes(ROOT)
    if not stamp.exists() or stamp.read_bytes() != project:
        print(f"Installing {requirement} into {VENV} ...", file=sys.stderr)
        venv.create(VENV, with_pip=True, symlinks=os.name != "nt")
        if status := subprocess.call([PYTHON, "-m", "pip", "install", "--quiet", "--editable", requirement], cwd=ROOT):
            return status
        stamp.write_bytes(project)
    return subprocess.call([PYTHON, *task, *arguments[1:]], cwd=ROOT)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
