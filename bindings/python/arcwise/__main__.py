"""The ``arcwise`` command."""

import signal
import sys

from ._native import run_command


def main() -> None:
    # Python's own handler would wait until the command is done.
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    sys.exit(run_command(["arcwise", *sys.argv[1:]]))


if __name__ == "__main__":
    main()
