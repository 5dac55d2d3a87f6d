"""Files sent to the user: always as attachments, so that a browser never runs one."""

import codecs
import io
from pathlib import PurePosixPath

from django.http import FileResponse

FORBIDDEN = '\\/:*?"<>|'
"""Windows allows none of these in a name."""
LONGEST_STEM = 200
"""In bytes. File systems allow 255, and a browser may add a number."""


def attachment(
    content: bytes, name: str, media_type: str = "application/octet-stream"
) -> FileResponse:
    return FileResponse(
        io.BytesIO(content), as_attachment=True, filename=safe_name(name), content_type=media_type
    )


def for_excel(csv: bytes) -> bytes:
    """With a byte-order mark, without which Excel misreads the accents."""
    return codecs.BOM_UTF8 + csv


def safe_name(name: str) -> str:
    """The name as given, but for what a file system refuses or a reader cannot see."""
    plain = "".join(c if c.isprintable() and c not in FORBIDDEN else "_" for c in name)
    suffix = PurePosixPath(plain).suffix
    return plain.removesuffix(suffix).encode()[:LONGEST_STEM].decode(errors="ignore") + suffix
