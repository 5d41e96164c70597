import io
import zipfile

import pytest
import xlsxwriter

from advisor.intake.spreadsheets import read_table
from advisor.intake.table import Layout, ReadOptions, Upload
from advisor.language.errors import InputError

FIELDS = "id material shear tensile thickness hole shape shots guided steel shank length min_length plate"


@pytest.fixture(scope="session")
def jobs():
    return Layout((*FIELDS.split(), "clearance", "quantity"), ("hole", "thickness", "material"))


@pytest.fixture(scope="session")
def read(jobs):
    def read(data, layout=jobs, **options):
        content = data.encode() if isinstance(data, str) else data
        table = read_table(Upload("jobs.dat", content), layout, ReadOptions(**options))
        assert all(map(str, table.notices))
        return table

    return read


@pytest.fixture(scope="session")
def refusal(read):
    def refusal(*arguments, **options):
        with pytest.raises(InputError) as caught:
            read(*arguments, **options)
        return str(caught.value)

    return refusal


@pytest.fixture(scope="session")
def xlsx():
    def xlsx(edit=None, **sheets):
        """Sheets by name. `edit` gets the workbook and its last sheet."""
        file = io.BytesIO()
        with xlsxwriter.Workbook(file, {"in_memory": True}) as book:
            for name, rows in sheets.items():
                sheet = book.add_worksheet(name)
                for number, row in enumerate(rows):
                    sheet.write_row(number, 0, row)
            if edit:
                edit(book, sheet)
        return file.getvalue()

    return xlsx


@pytest.fixture(scope="session")
def zipped():
    def zipped(parts, base=None):
        file = io.BytesIO()
        old = zipfile.ZipFile(io.BytesIO(base)) if base else None
        kept = {name: old.read(name) for name in old.namelist()} if old else {}
        with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as package:
            for name, content in (kept | parts).items():
                package.writestr(name, content)
        return file.getvalue()

    return zipped
