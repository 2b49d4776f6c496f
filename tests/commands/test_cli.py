import io
import subprocess
import sys

import pytest

from slrteach import commands
from slrteach.cli import main

COMMAND = '''
"""Run 100% of some code."""
from slrteach.errors import DataError, warn

def add_arguments(parser):
    parser.add_argument("code")

def run(arguments):
    exec(arguments.code)
    return 0
'''


@pytest.fixture(autouse=True)
def attempt_command(tmp_path, monkeypatch):
    (tmp_path / "attempt.py").write_text(COMMAND, encoding="utf-8")
    monkeypatch.setattr(commands, "__path__", [*commands.__path__, str(tmp_path)])
    monkeypatch.chdir(tmp_path)
    yield
    sys.modules.pop("slrteach.commands.attempt", None)


@pytest.mark.parametrize(
    ("words", "status", "said"),
    [
        (["attempt", "raise DataError('No rows.\\nAdd some.')"], 1, "error: No rows. Add some."),
        (["attempt", "open('lost.csv')"], 1, "'lost.csv': No such file or directory. Check its spelling"),
        (["attempt", "raise KeyboardInterrupt"], 130, "stopped"),
        (["attempt", "pass", "--port", "9"], 2, "unrecognized arguments: --port 9"),
        (["attempt"], 2, "slrteach attempt --help"),
        (["atempt"], 2, "invalid choice"),
        ([], 2, "choose a command"),
        (["attempt", "warn('Dropped 2 rows.'); warn('Dropped 2 rows.')"], 0, "warning: Dropped 2 rows."),
    ],
)
def test_trouble_is_one_line_on_stderr(words, status, said, capsys):
    assert main(words) == status
    out, err = capsys.readouterr()
    assert out == ""
    assert len(err.splitlines()) == 1
    assert said in err


def test_help_comes_from_the_modules(capsys):
    with pytest.raises(SystemExit, match="0"):
        main(["--help"])
    assert "Run 100% of some code." in capsys.readouterr().out


def test_a_windows_code_page_gets_greek_spelled_out(monkeypatch):
    console = io.TextIOWrapper(io.BytesIO(), encoding="cp1252")
    monkeypatch.setattr(sys, "stdout", console)
    assert main(["attempt", "print('λ ≤ −1, Σ, β₁, café, 映', end='')"]) == 0
    assert console.buffer.getvalue().decode("cp1252") == "lambda <= -1, Sigma, beta1, café, \\u6620"


def test_python_dash_m_passes_on_the_exit_status():
    result = subprocess.run([sys.executable, "-m", "slrteach", "nonsense"], capture_output=True, text=True)
    assert result.returncode == 2
    assert result.stderr.startswith("slrteach: error: ")
