"""What ezdwg finds in a DWG, as plain records, and what it could not be trusted with. It runs in a child.

`ezdwg.to_dxf` is no use here: it spills unused blocks into model space, and drops linetypes and extrusions.
"""

import tempfile
from collections import Counter, defaultdict
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from functools import reduce
from pathlib import Path
from typing import Any, NamedTuple

from advisor.language.errors import InputError

MODEL_SPACE = 0
PAPER_SPACE = -1
_SPACES = {"MODEL_SPACE": MODEL_SPACE, "PAPER_SPACE": PAPER_SPACE}
# The kinds whose figures the drawing's reader uses. It only counts the others.
READ = (
    *("LINE", "ARC", "CIRCLE", "ELLIPSE", "SPLINE", "LWPOLYLINE", "POLYLINE_2D", "POLYLINE_3D"),
    *("INSERT", "MINSERT", "DIMENSION", "TEXT", "MTEXT", "ATTRIB", "ATTDEF"),
)
_PARTS_OF_OTHERS = ("BLOCK", "ENDBLK", "SEQEND", "VERTEX")
_LINETYPE_BY_FLAG = {0: "ByLayer", 1: "ByBlock", 2: "Continuous"}
_CRC_STEPS = [reduce(lambda crc, _: crc >> 1 ^ 0xA001 * (crc & 1), range(8), byte) for byte in range(256)]


class Entity(NamedTuple):
    kind: str
    # By ezdwg's names. None if they, or the layer or linetype, were not decoded.
    figures: dict[str, Any] | None


class Block(NamedTuple):
    name: str
    base_point: tuple[float, float, float]
    is_external: bool


class Layer(NamedTuple):
    name: str
    linetype: str
    frozen: bool
    off: bool


@dataclass(frozen=True)
class Decoded:
    unit_code: int
    layers: list[Layer]
    dashes: dict[str, list[float]]
    # These two by the block's handle, since names repeat. An entity of no known place is in model space.
    blocks: dict[int, Block]
    entities: dict[int, list[Entity]]
    # By kind, the objects that fail their checksum or cannot be told from an entity.
    faulty: Counter[str]


def decode(data: bytes) -> Decoded:
    import ezdwg

    if data.startswith(b"HSKey."):
        raise InputError("dwg.encrypted")
    if (version := data[:6].decode("ascii", "replace")) not in ezdwg.document.SUPPORTED_VERSIONS:
        raise InputError("dwg.too_old" if version < "AC1012" else "dwg.unknown_version", version=version)
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        (path := Path(folder, "drawing.dwg")).write_bytes(data)
        try:
            return _decoded(ezdwg.read(str(path)))
        except Exception as error:
            raise InputError("drawing.damaged") from error


def checksum(data: bytes) -> int:
    """The format's CRC-16. It is 0 over bytes that end in their own checksum, low byte first."""
    crc = 0xC0C1
    for byte in data:
        crc = crc >> 8 ^ _CRC_STEPS[(crc ^ byte) & 0xFF]
    return crc


def _decoded(file: Any) -> Decoded:
    raw, path = file.raw, file.path
    headers = {row[0]: row[4:] for row in raw.list_object_headers_with_type(path)}
    kinds = {handle: "DIMENSION" if kind[:4] == "DIM_" else kind for handle, (kind, _) in headers.items()}
    records = raw.read_object_records_by_handle(path, list(headers))
    sound = {row[0] for row in records if headers[row[0]][1] and not checksum(bytes(row[4]))}
    faulty = Counter(
        kinds.get(row[0], "?") for row in raw.list_object_map_entries(path) if row[0] not in sound
    )
    if file.version <= "AC1015" and not all(_section_checks(file)):
        raise InputError("drawing.damaged")

    linetypes = {row[0]: (row[1], row[4]) for row in raw.decode_linetypes(path)}
    linetype_names = {handle: name for handle, (name, _) in linetypes.items()}
    layers = _layers(file, linetype_names)
    blocks = {
        row["handle"]: Block(row["name"], row["base_point"], "xref" in row["losses"])
        for row in raw.decode_write_blocks(path)
    }
    figures = _figures(file, kinds, blocks)
    invisible = {row[0] for row in raw.decode_entity_lineweights(path) if row[2]}
    pens = {
        handle: {"layer": layers[layer].name, "linetype": linetype, "invisible": handle in invisible}
        for handle, layer, flag, own, _ in raw.decode_entity_linetypes(path)
        if layer in layers and (linetype := _LINETYPE_BY_FLAG.get(flag) or linetype_names.get(own))
    }
    places, entities = _places(file, kinds), defaultdict(list)
    for handle, kind in kinds.items():
        if handle in sound and headers[handle][1] == "E" and not kind.startswith(_PARTS_OF_OTHERS):
            whole = handle in places and handle in pens and (handle in figures or kind not in READ)
            found = figures.get(handle, {}) | pens[handle] if whole else None
            entities[places.get(handle, MODEL_SPACE)].append(Entity(kind, found))
    unit_code = file.header_variables()["insunits"] or 0
    return Decoded(unit_code, list(layers.values()), dict(linetypes.values()), blocks, entities, faulty)


def _section_checks(file: Any) -> Iterator[bool]:
    """Up to 2000, a fault in the header would change the unit, and one in the index would hide objects."""
    header, index = (bytes(file.raw.read_section_bytes(file.path, section)) for section in (0, 2))
    yield not checksum(header[16 : 22 + int.from_bytes(header[16:20], "little")])
    while (size := int.from_bytes(index[:2], "big")) > 2:
        yield checksum(index[:size]) == int.from_bytes(index[size : size + 2], "big")
        index = index[size + 2 :]
    yield size == 2


def _layers(file: Any, linetype_names: dict[int, str]) -> dict[int, Layer]:
    raw, path = file.raw, file.path
    names, linetypes = dict(raw.decode_layer_names(path)), dict(raw.decode_layer_linetypes(path))
    patterns = {layer: linetype_names.get(linetype, "Continuous") for layer, linetype in linetypes.items()}
    # Some programs switch a layer off as a DXF does, by a negative colour.
    unlit = {handle for handle, colour, _ in raw.decode_layer_colors(path) if colour & 0x8000}
    return {
        handle: Layer(names[handle], patterns.get(handle, "Continuous"), frozen, off or handle in unlit)
        for handle, frozen, off, *_ in raw.decode_layer_states(path)
        if handle in names
    }


def _places(file: Any, kinds: dict[int, str]) -> dict[int, int]:
    """The space or block that each entity lies in. An attribute lies where its block reference does."""
    names = dict(file.raw.decode_block_header_names(file.path))
    owners = {
        handle: {1: PAPER_SPACE, 2: MODEL_SPACE}.get(mode, owner or None)
        for handle, mode, owner in file.raw.decode_entity_placements(file.path)
    }
    places = {MODEL_SPACE: MODEL_SPACE, PAPER_SPACE: PAPER_SPACE} | {
        handle: _SPACES.get(names.get(handle, "").upper()[1:].rstrip("0123456789"), handle)
        for handle, kind in kinds.items()
        if kind == "BLOCK_HEADER"
    }
    holders = {handle: owners.get(owner, owner) for handle, owner in owners.items()}
    return {handle: places[holder] for handle, holder in holders.items() if holder in places}


def _figures(file: Any, kinds: dict[int, str], blocks: dict[int, Block]) -> dict[int, dict[str, Any]]:
    raw, path = file.raw, file.path
    figures: dict[int, dict[str, Any]] = {}
    for kind in set(READ).intersection(kinds.values()):
        with suppress(Exception):  # what is left without figures is named
            found = file.entities().query(kind, include_styles=False)
            figures |= {each.handle: each.dxf for each in found if kinds.get(each.handle) == kind}

    # What ezdwg's entities leave out. Its names for these tables come from its writer, which uses them.
    more: defaultdict[int, dict[str, Any]] = defaultdict(dict)
    for handle, _, extrusion, _ in raw.decode_write_geometry(path):
        more[handle]["extrusion"] = extrusion
    for row in raw.decode_write_splines(path):
        more[row["handle"]] |= {end: row[end] for end in ("start_tangent", "end_tangent")}
    for handle, _, vertices in raw.decode_polyline_2d_with_vertex_data(path):
        more[handle]["vertices"] = vertices
    for handle, _, owner in raw.decode_entity_placements(path):
        if kinds.get(handle, "").startswith("VERTEX"):
            more[owner]["vertex_count"] = more[owner].get("vertex_count", 0) + 1
    extended = {handle for handle, has in raw.decode_write_property_losses(path) if "extension_dict" in has}
    has_clips = "SPATIAL_FILTER" in kinds.values()
    for handle, _, block, _ in raw.decode_insert_write_properties(path):
        more[handle] |= {"block": block, "clipped": has_clips and handle in extended}
    for handle, *_, grid in raw.decode_minsert_entities(path):  # an array gives only its block's name
        if len(named := [key for key, block in blocks.items() if block.name == grid[-1]]) == 1:
            more[handle]["block"] = named[0]
    return {handle: own | more[handle] for handle, own in figures.items()}
