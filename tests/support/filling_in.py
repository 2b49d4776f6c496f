"""Fill in and run a student's copy, as a student does."""

import json
import re

import nbformat
from jupyter_client.kernelspec import KernelSpecManager
from jupyter_client.manager import AsyncKernelManager
from nbclient import NotebookClient

import slrteach as slr
from slrteach.homework.solutions import without_solutions
from slrteach.resources import course_folder

from support.by_hand import work

COURSE = "stat302"


def handed_out(name):
    solution = (course_folder("notebooks") / "homework" / f"{name}.ipynb").read_bytes()
    return nbformat.reads(without_solutions(solution, name).decode("utf-8"), as_version=4)


def worked(name, student, course=COURSE):
    """The right answers and the slips of by_hand.py, kept to four digits."""
    return work(name, slr.homework.start(name, student=student, course=course).data, rounded=True)


def filled_in(name, student, answers, course=COURSE):
    notebook = handed_out(name)
    for cell in notebook.cells:
        if cell.cell_type == "code":
            cell.source = cell.source.replace('"YOUR ID"', repr(student)).replace('"YOUR COURSE"', repr(course))
            if (check := re.search(r'hw\.check\("(\w+)", (\w+)\)', cell.source)) and check[1] in answers:
                cell.source = f"{check[2]} = {answers[check[1]]!r}\n{check[0]}"
    return notebook


def executed(notebook, folder="."):
    # With no kernels to choose from, Jupyter uses this Python.
    manager = AsyncKernelManager(kernel_name="python3", kernel_spec_manager=KernelSpecManager(kernel_dirs=[]))
    client = NotebookClient(
        notebook,
        km=manager,
        timeout=600,
        extra_arguments=["--IPKernelApp.log_level=ERROR"],
        resources={"metadata": {"path": str(folder)}},
    )
    return client.execute(cleanup_kc=True)


def saved(*shown):
    """A notebook whose cells show these results of `start`, `check` and `progress`, made without a kernel."""
    cells = []
    for item in shown:
        data = {"text/plain": repr(item), "application/vnd.slrteach.homework+json": item._record()}
        cells.append(nbformat.v4.new_code_cell("", outputs=[nbformat.v4.new_output("display_data", data)]))
    return nbformat.v4.new_notebook(cells=cells)


def answered(student, changes=None, name="tests", course=COURSE):
    """The bytes of a saved notebook in which every number and decision is right, but for `changes`."""
    hw = slr.homework.start(name, student=student, course=course)
    answers = work(name, hw.data, rounded=True)[0] | (changes or {})
    return json.dumps(saved(hw, *(hw.check(q, answer) for q, answer in answers.items()))).encode("utf-8")
