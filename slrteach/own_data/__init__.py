"""`slr.workbench()`: diagnose a file with menus in place of code."""

from slrteach.own_data.widget import Workbench, workbench

__all__ = ["Workbench", "workbench"]
