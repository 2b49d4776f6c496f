import shutil
import subprocess
import sys
import tomllib
import zipfile
from pathlib import Path

import yaml

ROOT = Path(__file__).parents[2]
PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]


def test_environment_yml_is_in_step_with_pyproject():
    *conda, through_pip = yaml.safe_load((ROOT / "environment.yml").read_bytes())["dependencies"]
    # conda's "matplotlib" would bring all of Qt.
    named_as_on_pypi = [line.replace("matplotlib-base", "matplotlib") for line in conda]
    expected = [f"python{PROJECT['requires-python']}", *PROJECT["dependencies"], "pip"]
    assert sorted(named_as_on_pypi) == sorted(expected)
    assert through_pip == {"pip": ["-e .[lecture]"]}


def test_every_dependency_has_a_lower_bound_and_the_tests_cover_the_lecture_extra():
    extras = PROJECT["optional-dependencies"]
    assert [line for line in PROJECT["dependencies"] + extras["lecture"] if ">=" not in line] == []
    assert set(extras["lecture"]) <= set(extras["dev"])


def test_the_wheel_holds_the_course_and_no_stray_file(tmp_path):
    for name in ("pyproject.toml", "README.md", "LICENSE"):
        shutil.copy(ROOT / name, tmp_path)
    code = ["slrteach/__init__.py", "slrteach/lab/jupyter/kernels/python3/kernel.json"]
    course = ["datasets/a.csv", "docs/a.md", "notebooks/a.ipynb", "notebooks/homework/b.ipynb"]
    stray = ["notebooks/.ipynb_checkpoints/a.ipynb", "datasets/.DS_Store", "slrteach/__pycache__/a.pyc"]
    for name in code + course + stray:
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).touch()
    subprocess.run([sys.executable, "-m", "hatchling", "build", "-t", "wheel"], cwd=tmp_path, check=True)
    with zipfile.ZipFile(next(tmp_path.glob("dist/*.whl"))) as wheel:
        packed = {name for name in wheel.namelist() if ".dist-info/" not in name}
    assert packed == {*code, *(f"slrteach/_course/{name}" for name in course)}
