from pathlib import Path

import pytest

from objspace._utils.files import write_atomically


@pytest.mark.parametrize("failure", [OSError("the disk is full"), KeyboardInterrupt()])
def test_a_write_that_fails_half_way_leaves_the_old_file(failure, tmp_path, monkeypatch):
    def write_half(path, content):
        with path.open("wb") as file:
            file.write(content[:2])
        raise failure

    (path := tmp_path / "out").write_text("old")
    monkeypatch.setattr(Path, "write_bytes", write_half)
    with pytest.raises(type(failure)):
        write_atomically(path, b"new text")
    assert [(file.name, file.read_text()) for file in tmp_path.iterdir()] == [("out", "old")]
