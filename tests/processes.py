"""Run code in a new interpreter, where no earlier test has left its mark."""

import os
import subprocess
import sys


def python(code, cwd=None, **environment):
    settings = {name: str(value) for name, value in environment.items()}
    done = subprocess.run(
        [sys.executable, "-c", code], cwd=cwd, env=os.environ | settings, capture_output=True, text=True, timeout=300
    )
    assert done.returncode == 0, done.stderr
    return done
