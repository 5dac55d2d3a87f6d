"""Bundles taken apart and put together again, as a careless or a hostile sender might."""

import io
import json
import zipfile


def members(bundle):
    with zipfile.ZipFile(io.BytesIO(bundle)) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def zipped(contents, method=zipfile.ZIP_DEFLATED):
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w", method) as archive:
        for name, content in contents.items():
            archive.writestr(name, content)
    return file.getvalue()


def edited(bundle, path, change):
    """`change` alters the manifest in place, or the list of a result's groups."""
    contents = members(bundle)
    lines = path.endswith(".jsonl")
    parsed = [*map(json.loads, contents[path].splitlines() if lines else [contents[path]])]
    change(parsed if lines else parsed[0])
    return zipped(contents | {path: "\n".join(map(json.dumps, parsed))})
