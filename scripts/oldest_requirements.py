"""Print pip constraints that hold each requirement of pyproject.toml at its lower bound."""

import tomllib
from pathlib import Path

PYPROJECT = Path(__file__).resolve().parent.parent / "pyproject.toml"


def oldest_requirements() -> list[str]:
    project = tomllib.loads(PYPROJECT.read_text(encoding="utf-8"))["project"]
    requirements = set(project["dependencies"]).union(*project["optional-dependencies"].values())
    return sorted(requirement.replace(">=", "==") for requirement in requirements if ">=" in requirement)


if __name__ == "__main__":
    print("\n".join(oldest_requirements()))
