"""Which format a file is in. Only what no format claims is treated as an unknown table."""

import pkgutil
from functools import cache
from importlib import import_module

from physnoise.errors import InputError
from physnoise.io import formats
from physnoise.io.columns.unknown import read_unknown_table
from physnoise.io.opening import Format, Opening

UNKNOWN_TABLE = Format(
    "table",
    "it is text in no device's layout",
    lambda opening: opening.is_text,
    read_unknown_table,
)
_NO_RECORDINGS = {
    b"PK\3\4": "a zip archive; unpack it",
    b"\x1f\x8b": "gzipped, and no table; unpack it",
    b"\xd0\xcf\x11\xe0": "an old Office file; save it as .xlsx or .csv",
    b"\x89HDF": "HDF5 of no known layout; export it as text or EDF",
    b"%PDF": "a PDF document",
    b"\x89PNG": "a picture",
    b"\xff\xd8\xff": "a picture",
}


@cache
def declared_formats() -> list[Format]:
    names = sorted(module.name for module in pkgutil.iter_modules(formats.__path__))
    return [own for name in names for own in import_module(f"{formats.__name__}.{name}").FORMATS]


def recognise(opening: Opening) -> Format:
    if not opening.head:
        raise InputError(f"{opening.path}: the file is empty (0 bytes)")
    for candidate in declared_formats():
        if not candidate.last_resort and candidate.recognises(opening):
            return candidate
    for signature, what in _NO_RECORDINGS.items():
        if opening.head.startswith(signature) and not opening.is_text:
            raise InputError(f"{opening.path}: this is {what}")
    for candidate in [*declared_formats(), UNKNOWN_TABLE]:
        if (candidate.last_resort or candidate is UNKNOWN_TABLE) and candidate.recognises(opening):
            return candidate
    raise InputError(
        f"{opening.path}: binary data in no format that physnoise knows. Export it as EDF or text."
    )
