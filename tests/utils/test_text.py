import subprocess
import sys

import pytest

from objspace._utils.text import typed


@pytest.fixture
def windows(monkeypatch):
    monkeypatch.setattr(sys, "platform", "win32")
    monkeypatch.delenv("PROMPT", raising=False)


@pytest.mark.usefixtures("windows")
@pytest.mark.parametrize("word", ["--seed", r"C:\data\a.csv", "my file.csv", "C:\\my data\\", "it's here"])
def test_windows_gets_its_own_quotes(word):
    assert typed(word) == subprocess.list2cmdline([word])


@pytest.mark.usefixtures("windows")
def test_what_a_windows_shell_would_expand_stays_text(monkeypatch):
    assert typed("a&b", "it's $5", "%PATH%") == """"a&b" 'it''s $5' '%PATH%'"""
    monkeypatch.setenv("PROMPT", "$P$G")
    assert typed('a"&b', "%PATH%") == '"a""&b" ""^%"PATH"^%""'
