"""One HTML page that holds its own pictures and needs nothing else."""

from base64 import b64encode
from dataclasses import dataclass
from html import escape

from .._figures import Rows, remarks, result_rows, run_rows
from .common import Subject

STYLE = """
body { font: 15px/1.5 system-ui, sans-serif; color: #1f2328; max-width: 1100px; margin: 2em auto;
       padding: 0 1em }
h1 { margin-bottom: .3em } h2 { font-size: 1.05em; border-bottom: 1px solid #d0d7de }
.tables { display: grid; grid-template-columns: repeat(auto-fit, minmax(20em, 1fr)); gap: 0 3em }
table { border-collapse: collapse; width: 100% } td { text-align: right }
th { text-align: left; font-weight: normal; color: #57606a }
.warning { background: #fff4d6; border-left: 4px solid #d4a72c; padding: .4em .8em }
.note { color: #57606a; margin: .3em 0 }
figure { margin: 2em 0; text-align: center } img { max-width: 100% }
pre { background: #f6f8fa; padding: 1em; overflow-x: auto; font-size: 13px }
"""


@dataclass(frozen=True)
class Picture:
    name: str
    title: str
    png: bytes


def _table(title: str, rows: Rows) -> str:
    cells = "".join(f"<tr><th>{escape(name)}</th><td>{escape(value)}</td></tr>\n"
                    for name, value in rows)
    return f"<div><h2>{escape(title)}</h2><table>\n{cells}</table></div>"


def report(subject: Subject, pictures: list[Picture]) -> str:
    results = subject.results
    title = escape(f"vmom: {results.path.resolve().parent.name}")
    warnings, notes = remarks(results)
    return "\n".join([
        '<!doctype html>\n<html lang="en">\n<head>\n<meta charset="utf-8">',
        '<meta name="viewport" content="width=device-width, initial-scale=1">',
        f"<title>{title}</title>\n<style>{STYLE}</style>\n</head>\n<body>\n<h1>{title}</h1>",
        *(f'<p class="warning">{escape(warning)}</p>' for warning in warnings),
        '<div class="tables">',
        _table("The run", run_rows(results)),
        _table(f"At {subject.label}", result_rows(results, subject.index)),
        "</div>",
        *(f'<figure id="{picture.name}"><img alt="{escape(picture.title)}" '
          f'src="data:image/png;base64,{b64encode(picture.png).decode()}"></figure>'
          for picture in pictures),
        *["<h2>Notes</h2>"] * bool(notes),
        *(f'<p class="note">{escape(note)}</p>' for note in notes),
        f"<h2>The scene</h2>\n<pre>{escape(results['scene/text'].item())}</pre>",
        "</body>\n</html>\n"])
