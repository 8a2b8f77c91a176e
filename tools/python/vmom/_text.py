"""Text files as people save them."""

import codecs
import os
import secrets
from pathlib import Path


def decode(data: bytes) -> str:
    """Reads UTF-8, UTF-16 or the Windows code page, and ends each line with one newline."""
    if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        text = data.decode("utf-16", errors="replace")
    elif 0 in data[:2]:
        text = data.decode("utf-16-be" if data[0] == 0 else "utf-16-le", errors="replace")
    else:
        try:
            text = data.decode("utf-8-sig")
        except UnicodeDecodeError:
            text = data.decode("cp1252", errors="replace")
    return text.replace("\r\n", "\n").replace("\r", "\n")


def write_text(path: Path, text: str) -> None:
    """Replaces a file in one step, and keeps its permissions and its kind of line ends."""
    old = path.read_bytes() if path.exists() else None
    if old is not None and decode(old) == text:
        return
    if old is not None and b"\r" in old:
        text = text.replace("\n", "\r\n")
    draft = path.with_name(f".{secrets.token_hex(8)}.tmp")
    try:
        with draft.open("xb") as file:
            file.write(text.encode())
            file.flush()
            os.fsync(file.fileno())
        if old is not None:
            draft.chmod(path.stat().st_mode)
        draft.replace(path)
    finally:
        draft.unlink(missing_ok=True)
