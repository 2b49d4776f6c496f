"""Move an explorer's slider in JupyterLab with the mouse, and read its picture."""

import pytest


def picture(output):
    return output.locator("svg[role=img]").evaluate("marks => marks.outerHTML")


def grab(handle):
    """JupyterLab may still be scrolling after Run All, and a press beside the handle would look like a dead slider."""
    for _ in range(3):
        handle.hover()
        handle.page.mouse.down()
        if "noUi-active" in handle.get_attribute("class"):
            return
        handle.page.mouse.up()
    pytest.fail("The mouse could not take hold of the slider's handle.")


def drag(output, shares, slider=0):
    grab(output.get_by_role("slider").nth(slider))
    mouse, track = output.page.mouse, output.locator(".noUi-base").nth(slider).bounding_box()
    for share in shares:
        mouse.move(track["x"] + share * track["width"], track["y"], steps=15)
