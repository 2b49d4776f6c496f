"""The IPython shell that runs us, if there is one."""

import sys
from typing import Any


def running_shell() -> Any:
    """None in a script. It never imports IPython, which is slow."""
    return sys.modules["IPython"].get_ipython() if "IPython" in sys.modules else None
