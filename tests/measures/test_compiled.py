import os
import subprocess
import sys

from helpers import copy_of_the_workflow

KERNEL = """
from physnoise.measures.compiled import compiled
from physnoise.measures.{other}

@compiled()
def {name}():
    return {value}
"""


def test_an_edit_to_a_callee_in_another_file_is_compiled(tmp_path):
    folder = copy_of_the_workflow(tmp_path) / "src/physnoise/measures"
    (folder / "outer.py").write_text(KERNEL.format(other="inner import g", name="f", value="g()"))
    command = [sys.executable, "-Bc", "from physnoise.measures.outer import f; print(f())"]
    for value in "12":
        inner = KERNEL.format(other="heartbeat import GAP", name="g", value=value)
        (folder / "inner.py").write_text(inner)
        environment = os.environ | {"PYTHONPATH": str(tmp_path / "src")}
        assert subprocess.check_output(command, env=environment, text=True).strip() == value
