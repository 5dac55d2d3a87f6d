"""Writing a bundle."""

import hashlib
import io
import platform
import re
import zipfile
from collections.abc import Mapping, Sequence
from importlib import metadata
from typing import Any

import demoweb
from demoweb.pipeline.bundle import manifest as m
from demoweb.pipeline.running import Request
from demoweb.presenting.as_json import dump, group_entries
from demoweb.presenting.evidence import Evidence
from methods.core.language import N_, Language
from methods.core.problems import Problem, Refusal

TOO_MUCH_TO_BUNDLE = Problem(
    "too_much_to_bundle",
    N_(
        "A bundle holds up to {parts} files, {parts} runs and {megabytes:,} MB. "
        "Bundle an earlier run of the chain, or a run of fewer groups."
    ),
)


class Packer:
    """Takes files and runs, each after its inputs, and answers with its number."""

    def __init__(self, language: Language) -> None:
        self._language = language
        self._content = io.BytesIO()
        self._zip = zipfile.ZipFile(self._content, "w")
        self._files: list[m.FileEntry] = []
        self._runs: list[m.RunEntry] = []

    def file(
        self,
        name: str,
        content: bytes,
        recipe: Mapping[str, Any],
        source: str = "",
        choices: Mapping[str, Any] | None = None,
    ) -> int:
        number = len(self._files) + 1
        path = f"files/{number}-{re.sub(r'[^A-Za-z0-9._-]', '_', name)[-100:]}"
        self._write(path, content)
        self._files.append(
            m.FileEntry(
                name=name.encode(errors="replace").decode(),
                path=path,
                sha256=hashlib.sha256(content).hexdigest(),
                recipe=dict(recipe),
                choices=None if choices is None else dict(choices),
                source=source,
            )
        )
        return number

    def run(
        self,
        request: Request,
        inputs: Sequence[m.FromFile | m.FromRun],
        evidence: Evidence,
        title: str = "",
    ) -> int:
        """`request` has the options as they were asked for: an automatic one stays automatic."""
        entries = group_entries(evidence.result, self._language)
        self._write(m.result_path(len(self._runs) + 1), b"".join(map(dump, entries)))
        self._runs.append(
            m.RunEntry(
                title=title,
                method=request.method,
                method_version=evidence.result.method_version,
                application_version=evidence.application_version,
                options=dict(request.options),
                by=list(request.by),
                where=dict(request.where),
                inputs=list(inputs),
            )
        )
        return len(self._runs)

    def close(self) -> bytes:
        libraries = {name: metadata.version(name) for name in ("numpy", "pandas", "scipy")}
        versions = {"demoweb": demoweb.__version__, "python": platform.python_version()}
        manifest = m.Manifest(
            kind="bundle",
            version=m.VERSION,
            packed_with=versions | libraries,
            files=self._files,
            runs=self._runs,
        )
        self._write(m.MANIFEST, manifest.model_dump_json(indent=2).encode(), listed=False)
        self._zip.close()
        return self._content.getvalue()

    def _write(self, path: str, content: bytes, *, listed: bool = True) -> None:
        """A bundle that could not be opened again is refused now."""
        size = len(content) + sum(member.file_size for member in self._zip.filelist)
        full = listed and max(len(self._files), len(self._runs)) >= m.MOST_PARTS
        if full or size > m.MOST_UNPACKED:
            raise Refusal(TOO_MUCH_TO_BUNDLE(parts=m.MOST_PARTS, megabytes=m.MOST_UNPACKED >> 20))
        self._zip.writestr(zipfile.ZipInfo(path), content, zipfile.ZIP_DEFLATED, compresslevel=3)
