"""Which lines are cut, judged by their layer and linetype."""

import re
import unicodedata
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import lru_cache

from ezdxf.document import Drawing
from ezdxf.lldxf.encoding import decode_dxf_unicode, decode_mif_to_unicode

from advisor.resources import word_list

# "Frame" and "centre" also name parts and holes, so "FRAME_CUT" and "Centre holes" are read.
_YIELD_TO_CUT = {"frame", "centre"}


@lru_cache(maxsize=4096)
def readable(name: str) -> str:
    """Older files spell characters outside their code page as \\U+5916 or \\M+18A4F."""
    name = decode_mif_to_unicode(decode_dxf_unicode(name))
    return name if name.isascii() else next(_ungarbled(name), name).encode(errors="replace").decode()


def _ungarbled(name: str) -> Iterator[str]:
    """A name that was read or saved in the Western code page by mistake, if it then holds a known word."""
    with suppress(UnicodeEncodeError):
        data = b"".join(c.encode("latin-1" if c <= "\xff" else "cp1252", "surrogateescape") for c in name)
        for encoding in ("utf-8", "cp932", "cp874", "gb18030"):
            meant = data.decode(encoding, errors="replace")
            if _kinds(meant) - _kinds(name) and "\ufffd" not in meant:
                yield meant


@lru_cache(maxsize=4096)
def folded(name: str) -> str:
    return _plain(readable(name))


def _plain(text: str) -> str:
    return unicodedata.normalize("NFKC", text).casefold().strip()


@lru_cache(maxsize=4096)
def kinds_named(name: str) -> frozenset[str]:
    """What a layer or linetype name says its lines are.

    >>> sorted(kinds_named("BendLines")), sorted(kinds_named("Bendix"))
    (['bend'], [])
    """
    return _kinds(readable(name))


def _kinds(name: str) -> frozenset[str]:
    spaced = _plain(re.sub(r"(?<=[a-z])(?=[A-Z])", " ", name))
    words = " ".join(["", *re.findall("[a-zäöü]+", spaced), ""])

    def named(entry: str) -> bool:
        # Japanese, Chinese and Thai leave no spaces between words.
        if not entry[0].isascii():
            return entry in spaced
        return (f" {entry[:-1]}" if entry.endswith("*") else f" {entry} ") in words

    return frozenset(row["kind"] for row in word_list("drawing_layers.csv") if named(_plain(row["word"])))


@dataclass(frozen=True)
class Pen:
    """How an entity is drawn, once it has inherited from the blocks round it."""

    layer: str = "0"
    linetype: str = "continuous"
    # The frozen layer of a block reference, which hides all that the block holds.
    frozen_by: str | None = None


class Layers:
    def __init__(self, document: Drawing, chosen: Sequence[str]) -> None:
        self.chosen = {folded(name) for name in chosen}
        table = {folded(layer.dxf.name): layer for layer in document.layers}
        # CAD ignores the case of a name, so each layer keeps the first spelling that is met.
        self._spellings: dict[str, str] = {}
        self._frozen = {name for name, layer in table.items() if layer.is_frozen()}
        self._hidden = self._frozen | {name for name, layer in table.items() if layer.is_off()}
        self._linetypes = {name: folded(layer.dxf.linetype) for name, layer in table.items()}
        # Group code 49 holds the lengths of a pattern's dashes, and a negative one is a gap.
        self._broken = {
            folded(linetype.dxf.name): any(t.code == 49 and t.value < 0 for t in linetype.pattern_tags.tags)
            for linetype in document.linetypes
        }

    def pen(self, layer: str, linetype: str, block: Pen) -> Pen:
        """The pen of an entity with these properties, inside a block reference drawn with `block`."""
        layer = block.layer if layer == "0" else self._spellings.setdefault(folded(layer), readable(layer))
        linetype = folded(linetype)
        if linetype == "byblock":
            linetype = block.linetype
        elif linetype == "bylayer":
            linetype = self._linetypes.get(folded(layer), "continuous")
        return Pen(layer, linetype, block.frozen_by)

    def inside(self, reference: Pen) -> Pen:
        """What a block reference hands down to the entities in its block."""
        if folded(reference.layer) in self._frozen:
            return Pen(reference.layer, reference.linetype, reference.layer)
        return reference

    def is_shown(self, pen: Pen) -> bool:
        return not pen.frozen_by and folded(pen.layer) not in self._hidden

    def reason_to_ignore(self, pen: Pen) -> str | None:
        name = folded(pen.layer)
        broken = self._broken.get(pen.linetype) or bool(kinds_named(pen.linetype) & {"hidden", "centre"})
        if self.chosen:
            if name not in self.chosen:
                return "not_chosen"
            if pen.frozen_by and folded(pen.frozen_by) not in self.chosen:
                return "frozen"
            return "broken" if broken and pen.linetype != self._linetypes.get(name) else None
        if not self.is_shown(pen):
            return "frozen"
        kinds = kinds_named(pen.layer)
        if kinds - ({"cut"} | _YIELD_TO_CUT if "cut" in kinds else set()):
            return "named"
        return "broken" if broken else None
