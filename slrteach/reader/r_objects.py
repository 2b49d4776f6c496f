"""R's objects as rdata parses them: their values, their attributes and their text."""

from collections.abc import Iterator
from contextlib import suppress
from typing import Any

import numpy as np
from rdata import parser
from rdata.parser import CharFlags, RObject, RObjectInfo, RObjectType

from slrteach.reader import limits

_MARKERS = (250, 252)  # In R's serialize.c, the base namespace and an unbound value. Nothing follows either.
_NAMESPACE = 249  # which rdata knows from version 1.1
_WESTERN = "cp1252"


def parse(content: bytes) -> parser.RData:
    """Sequences and the like stay packed, since rdata's own unpacking fails on 3:1 and on as.character(NA)."""
    try:
        return parser.parse_data(content, expand_altrep=False)
    except (NotImplementedError, ValueError):
        return _parse_past_unknown_types(content)


def _parse_past_unknown_types(content: bytes) -> parser.RData:
    """One raw vector, or one model in a workspace, would otherwise cost the whole file."""
    from rdata.parser._xdr import ParserXDR

    class Lenient(ParserXDR):
        last = 0

        def parse_int(self) -> int:
            self.last = super().parse_int()
            return self.last

        def parse_R_object(self, *tables: Any, **more: Any) -> RObject:
            try:
                return super().parse_R_object(*tables, **more)
            except (NotImplementedError, ValueError):
                kind, has_attributes = self.last & 0xFF, bool(self.last & 0x200)
                if kind not in (RObjectType.RAW.value, _NAMESPACE, *_MARKERS):
                    raise
            blank = RObject(RObjectInfo(RObjectType.RAW, False, False, False, 0, 0), None, None)
            if kind == _NAMESPACE:
                self.parse_int()  # always 0
                for _ in range(self.parse_int()):
                    self.parse_R_object(*tables[:2])
                tables[0].append(blank)  # Later objects refer to earlier ones by their place in this list.
            elif kind == RObjectType.RAW.value:
                self.parse_string(self.parse_int())
                blank.attributes = self.parse_R_object(*tables[:2]) if has_attributes else None
            return blank

    lenient = Lenient(memoryview(content.partition(b"X\n")[2]), expand_altrep=False, altrep_constructor_dict={})
    parsed = lenient.parse_all()
    lenient.check_complete()
    return parsed


class Alphabet:
    """Decodes one file's text. R marks most text with its encoding, and the file may name one for the rest."""

    def __init__(self, *encodings: str | None) -> None:
        self._encodings = [*filter(None, encodings), "utf-8"]
        self.guessed = False

    def decode(self, text: RObject) -> str | None:
        if text.value is None:
            return None
        marked = ["utf-8"] if text.info.gp & CharFlags.UTF8 else [_WESTERN] if text.info.gp & CharFlags.LATIN1 else []
        for encoding in ("ascii", *marked, *self._encodings):
            with suppress(UnicodeError, LookupError):
                return text.value.decode(encoding)
        self.guessed = True
        return text.value.decode(_WESTERN, "replace")


class Item:
    """One R object."""

    def __init__(self, parsed: RObject, alphabet: Alphabet) -> None:
        self._parsed, self._alphabet = parsed.referenced_object or parsed, alphabet
        self._is_packed = self._parsed.info.type is RObjectType.ALTREP
        attributes = self._parsed.value[2] if self._is_packed else self._parsed.attributes
        self._attributes = dict(self._pairs(attributes))

    def attribute(self, name: str) -> "Item | None":
        return Item(self._attributes[name], self._alphabet) if name in self._attributes else None

    def listed(self, attribute: str) -> list[Any]:
        """An attribute's values, or none if it is not there."""
        found = self.attribute(attribute)
        return [] if found is None or (values := found.values()) is None else values.tolist()

    def members(self) -> list[tuple[str, "Item"]]:
        """The parts of a list or a workspace, with their names."""
        if self._is_packed:
            return self._named([part for _, part in self._wrapped().members()])
        if self._parsed.info.type is RObjectType.VEC:
            return self._named([Item(part, self._alphabet) for part in self._parsed.value])
        return [(name, Item(part, self._alphabet)) for name, part in self._pairs(self._parsed)]

    @property
    def is_workspace(self) -> bool:
        return self._parsed.info.type is RObjectType.LIST

    def values(self) -> np.ndarray | None:
        """Real numbers with NaN, or text with None, where R has NA. None for anything but such a vector."""
        kind, value = self._parsed.info.type, self._parsed.value
        if self._is_packed:
            return self._unpacked()
        if kind is RObjectType.STR:
            return np.array(list(map(self._alphabet.decode, value)), dtype=object)
        if kind in (RObjectType.LGL, RObjectType.INT):
            return np.ma.filled(value.astype(float), np.nan) if np.ma.is_masked(value) else np.asarray(value, np.int64)
        return np.asarray(value) if kind is RObjectType.REAL else None

    def _unpacked(self) -> np.ndarray | None:
        about, state, _ = self._parsed.value
        packing = self._symbol(about.value[0])
        if packing in ("compact_intseq", "compact_realseq"):
            count, start, step = state.value
            limits.check(count, limits.MOST_CELLS, "cells")
            return (start + step * np.arange(int(count))).astype(np.int64 if packing == "compact_intseq" else float)
        if not packing.startswith(("wrap_", "deferred_string")) or (values := self._wrapped().values()) is None:
            return None
        if packing == "deferred_string":
            return np.array([None if np.isnan(number) else f"{number:.15g}" for number in values], dtype=object)
        return values

    def _wrapped(self) -> "Item":
        return Item(self._parsed.value[1].value[0], self._alphabet)

    def _named(self, parts: list["Item"]) -> list[tuple[str, "Item"]]:
        names = self.listed("names") or [""] * len(parts)
        return [(name or "", part) for name, part in zip(names, parts, strict=True)]

    def _pairs(self, pairs: RObject | None) -> Iterator[tuple[str, RObject]]:
        while pairs is not None and pairs.info.type is RObjectType.LIST:
            yield self._symbol(pairs.tag) if pairs.tag else "", pairs.value[0]
            pairs = pairs.value[1]

    def _symbol(self, symbol: RObject) -> str:
        return self._alphabet.decode((symbol.referenced_object or symbol).value) or ""
