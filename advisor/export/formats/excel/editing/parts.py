"""A workbook's zip file, copied with some of its parts changed."""

import io
import posixpath
import re
import shutil
import zipfile

from advisor.export.formats.excel.editing.markup import with_attributes

_STYLES_TYPE = "application/vnd.openxmlformats-officedocument.spreadsheetml.styles+xml"
_STYLES_RELATION = "http://schemas.openxmlformats.org/officeDocument/2006/relationships/styles"


def _key(name: str) -> str:
    return name.replace("\\", "/").lower()


class Parts:
    """Parts are text, by a name in any case."""

    def __init__(self, data: bytes) -> None:
        self._zip = zipfile.ZipFile(io.BytesIO(data))
        self._entries = {_key(entry.filename): entry for entry in self._zip.infolist()}
        self._changed: dict[str, str] = {}

    @property
    def names(self) -> list[str]:
        return list(self._entries)

    def __getitem__(self, name: str) -> str:
        return self._changed.get(_key(name)) or self._zip.read(self._entries[_key(name)]).decode()

    def __setitem__(self, name: str, xml: str) -> None:
        self._changed[_key(name)] = xml

    def add_styles(self, workbook: str) -> str:
        """Declare a styles part, for a workbook that has none, and return its name."""
        folder, name = posixpath.split(workbook)
        part = posixpath.join(folder, "styles.xml")
        relations = posixpath.join(folder, "_rels", f"{name}.rels")
        kind = f'<Override PartName="/{part}" ContentType="{_STYLES_TYPE}"/>'
        relation = f'<Relationship Id="styles" Type="{_STYLES_RELATION}" Target="styles.xml"/>'
        self["[Content_Types].xml"] = self["[Content_Types].xml"].replace("</Types>", f"{kind}</Types>")
        self[relations] = self[relations].replace("</Relationships>", f"{relation}</Relationships>")
        return part

    def recalculate_on_opening(self, workbook: str) -> None:
        """Excel recalculates what an older version calculated.

        `fullCalcOnLoad` is not used, because it tells our reader that a stored 0 is only a placeholder.
        """
        self[workbook] = re.sub(
            r"<(?:\w+:)?calcPr\b[^>]*>", lambda tag: with_attributes(tag[0], calcId=0), self[workbook]
        )

    def declare_as_workbook(self) -> None:
        """Excel refuses a template under a workbook's suffix."""
        types = self["[Content_Types].xml"]
        self["[Content_Types].xml"] = re.sub(r"\.template(?=\.(?:macroEnabled\.)?main\+xml)", ".sheet", types)

    def saved(self) -> bytes:
        copy = io.BytesIO()
        with zipfile.ZipFile(copy, "w", zipfile.ZIP_DEFLATED, compresslevel=3) as target:
            for key in self._entries | self._changed:
                entry = self._entries.get(key)
                if key in self._changed:
                    target.writestr(entry.filename if entry else key, self._changed[key])
                elif entry and not entry.is_dir():
                    with self._zip.open(entry) as old, target.open(entry.filename, "w") as new:
                        shutil.copyfileobj(old, new)
        return copy.getvalue()
