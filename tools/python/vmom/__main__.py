"""`python -m vmom plot` and `python -m vmom gui`, to which the program's commands hand over."""

import argparse
import sys
from pathlib import Path

from .errors import Error


def _plot(arguments: argparse.Namespace) -> None:
    from .plots import plot

    for path in plot(arguments.folder, result=arguments.result):
        print(path)


def _gui(arguments: argparse.Namespace) -> None:
    from .gui.serve import serve

    serve(arguments.project, arguments.port, not arguments.no_browser)


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="vmom")
    commands = parser.add_subparsers(required=True, metavar="{plot,gui}")

    about = "Writes labelled PNGs and report.html into an output folder."
    plot = commands.add_parser("plot", help=about, description=about)
    plot.add_argument("folder", type=Path, metavar="DIR", help="the output folder of a run")
    plot.add_argument("--result", type=int, metavar="N",
                      help="the result, counted from 0, whose fields and patterns are drawn "
                           "(default: the middle one)")
    plot.set_defaults(action=_plot)

    about = "Serves the design GUI to a browser on this machine, or through ssh -L."
    gui = commands.add_parser("gui", help=about, description=about)
    gui.add_argument("project", type=Path, nargs="?", default=Path("."), metavar="PROJECT",
                     help="a project's folder or scene file, or a folder of projects (default: .)")
    gui.add_argument("--port", type=int, metavar="N",
                     help="on 127.0.0.1 (default: 8642 if it is free; 0 takes any free port)")
    gui.add_argument("--no-browser", action="store_true", help="only print the address")
    gui.set_defaults(action=_gui)
    return parser


def main() -> int:
    arguments = _parser().parse_args()
    try:
        arguments.action(arguments)
    except Error as error:
        print(error, file=sys.stderr)
        return error.status
    except OSError as error:
        print(f"{error.filename or 'vmom'}: {error.strerror or error}", file=sys.stderr)
        return 1
    except ModuleNotFoundError as error:
        print(f"This needs the Python module {error.name}, which {sys.executable} lacks. On "
              f"Debian: apt-get install python3-{error.name}", file=sys.stderr)
        return 1
    return 0


if __name__ == "__main__":
    sys.exit(main())
