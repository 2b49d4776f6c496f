"""`slrteach lab`: its arguments, and what it says."""

from pathlib import PurePosixPath

import pytest

from slrteach.cli import main
from slrteach.commands.lab import split_arguments
from slrteach.lab.work_folder import update


@pytest.mark.parametrize(
    ("line", "own", "passed_on"),
    [
        ("--port 9999", "", "--port 9999"),
        ("work --port 9999", "work", "--port 9999"),
        ("--port 9999 work", "work", "--port 9999"),
        ("--port=9999 work", "work", "--port=9999"),
        ("--no-browser work -y", "work", "--no-browser -y"),
        ("--ServerApp.base_url /a/ --copy-only work", "--copy-only work", "--ServerApp.base_url /a/"),
    ],
)
def test_the_folder_is_told_from_jupyterlabs_arguments(line, own, passed_on):
    assert split_arguments(line.split()) == (own.split(), passed_on.split())


def test_the_command_says_where_the_newer_version_is(tmp_path, monkeypatch, capsys):
    monkeypatch.setenv("JUPYTER_DATA_DIR", str(tmp_path / "jupyter"))
    bank = PurePosixPath("datasets/bank.csv")
    update(tmp_path, [(bank, b"an earlier release")])
    (tmp_path / bank).write_bytes(b"mine")
    assert main(["lab", str(tmp_path), "--copy-only"]) == 0
    assert "datasets/bank.csv. A newer version is beside it: bank_new.csv" in capsys.readouterr().out
