"""`python -m slrteach` is the same as the `slrteach` command."""

from slrteach.cli import main

if __name__ == "__main__":
    raise SystemExit(main())
