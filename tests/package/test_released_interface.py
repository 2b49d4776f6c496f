"""A program written against a release keeps working. The entries were read off the released code and its manual."""

import inspect
import re
from importlib import import_module

import pandas as pd
import pytest

import slrteach as slr
from slrteach.cli import main

from support.cases import RELEASED, TOLUCA
from support.site import explorer_cells

NAMES = {"slr": slr, "fit": TOLUCA, "hw": slr.homework.start("tests", student="s", course="c")}


def takes_every_call(now, released):
    """An argument may be added if it is optional, and one given by name may come to be taken by position too."""
    new, old = (inspect.signature(function).parameters for function in (now, released))
    for place, (name, was) in enumerate(old.items()):
        if name not in new or (was.default is not was.empty and new[name].default != was.default):
            return False
        if was.kind is not was.KEYWORD_ONLY and (new[name].kind, list(new).index(name)) != (was.kind, place):
            return False
    added = [parameter for name, parameter in new.items() if name not in old]
    return all(p.default is not p.empty or p.kind in (p.VAR_POSITIONAL, p.VAR_KEYWORD) for p in added)


def broken(owner, entries):
    def works(entry):
        if isinstance(owner, dict | pd.DataFrame):
            return entry in owner
        name, is_called, arguments = entry.removesuffix(")").partition("(")
        if not hasattr(owner, name):
            return False
        if not is_called:
            return not inspect.isroutine(getattr(owner, name))
        return takes_every_call(getattr(owner, name), eval(f"lambda {arguments}: None"))

    return [entry for entry in entries if not works(entry)]


@pytest.mark.parametrize(
    ("now", "works"),
    [
        (lambda fit, *, alpha=0.05, more=1: None, True),
        (lambda fit, alpha=0.05: None, True),
        (lambda fit, *, alpha=0.1: None, False),
        (lambda fit, *, alpha: None, False),
        (lambda fit, *, level=0.05: None, False),
        (lambda *, fit, alpha=0.05: None, False),
        (lambda first=1, fit=None, *, alpha=0.05: None, False),
        (lambda fit, *, alpha=0.05, more: None, False),
    ],
)
def test_a_break_is_told_from_an_addition(now, works):
    assert takes_every_call(now, lambda fit, *, alpha=0.05: None) == works


@pytest.mark.parametrize(("module", "entries"), RELEASED["modules"].items(), ids=RELEASED["modules"])
def test_names_and_arguments(module, entries):
    assert {entry.partition("(")[0] for entry in entries} <= set(eval(module, NAMES).__all__)
    assert broken(eval(module, NAMES), entries) == []


@pytest.mark.parametrize(("call", "entries"), RELEASED["results"].items(), ids=RELEASED["results"])
def test_fields_of_results(call, entries):
    assert broken(eval(call, NAMES), entries) == []


@pytest.mark.parametrize(("call", "entries"), RELEASED["explorers"].items(), ids=RELEASED["explorers"])
def test_controls_of_explorers(call, entries):
    explorer = eval(call, NAMES)
    assert broken(explorer.controls, entries["controls"]) + broken(explorer.result, entries["result"]) == []


@pytest.mark.parametrize(("line", "flags"), RELEASED["commands"].items(), ids=RELEASED["commands"])
def test_flags(line, flags, monkeypatch):
    # `slrteach lab` hands a flag that it does not know to JupyterLab, which would not know it either.
    command = import_module(f"slrteach.commands.{line.split()[0]}")
    monkeypatch.setattr(command, "run", lambda arguments: len(arguments.passed_on))
    assert [flag for flag in ["", *flags] if main(f"{line} {flag}".split()) != 0] == []


@pytest.mark.parametrize(("chapter", "explorers"), RELEASED["site"]["chapters"].items())
def test_each_explorer_keeps_the_number_in_its_address(chapter, explorers):
    now = [re.search(r"slr\.explore\.(\w+)", source)[1] for source in explorer_cells(chapter)]
    assert now[: len(explorers)] == explorers
