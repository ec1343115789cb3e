"""Run the code in a page of the manual, as a reader would."""

import contextlib
import io
import os
import re
import shlex
import subprocess
import sys
import textwrap
from pathlib import Path

from objspace.space import registry

BLOCK = re.compile(r"```(python|sh|toml)\n(.*?) *```(?:\n\n```text\n(.*?)```)?", re.S)
FILE = re.compile(r"# (\S+\.(?:py|toml))\n")  # a block that starts like this is a file to save


class Reader:
    """It works in the current directory. `cli` and `monkeypatch` are the fixtures."""

    def __init__(self, cli, monkeypatch):
        self.cli, self.monkeypatch, self.names = cli, monkeypatch, {"__name__": "__main__"}

    def with_output(self, page):
        """The page, with what each block of code prints in the `text` block that follows it."""
        return BLOCK.sub(self._block, page)

    def _block(self, match):
        language, code = match[1], textwrap.dedent(match[2])
        if named := FILE.match(code):
            Path(named[1]).parent.mkdir(exist_ok=True)
            Path(named[1]).write_text(code, "utf-8")
            return match[0]
        printed = self._python(code) if language == "python" else "".join(map(self._command, code.splitlines()))
        if match[3] is None:
            return match[0]
        return match.string[match.start() : match.start(3)] + re.sub(r" +\n", "\n", printed) + "```"

    def _python(self, code):
        with contextlib.redirect_stdout(io.StringIO()) as printed:
            exec(code, self.names)
        return printed.getvalue()

    def _command(self, line):
        """Commands that install objspace itself are left to .ci/package."""
        words = shlex.split(line, comments=True)
        if words[0] == "objspace":
            status, out, err = self.cli(*words[1:])
            assert status == 0, err
            return out
        if line.startswith("pip install ./"):
            self._run(*words, "--no-deps", "--no-build-isolation", "--no-index", "--target", "installed")
            self.monkeypatch.syspath_prepend("installed")
            providers = registry.discover(registry.entry_points(group="objspace"))
            self.monkeypatch.setattr(registry, "_registry", lambda: providers)
        elif words[0] == "pytest":
            self._run(*words)
        return ""

    def _run(self, *words):
        environment = os.environ | {"PYTHONPATH": "installed"}
        done = subprocess.run([sys.executable, "-m", *words], env=environment, capture_output=True, text=True)
        assert done.returncode == 0, done.stdout + done.stderr
