"""The sheet of assumptions and sources."""

from collections.abc import Sequence

import numpy as np
from pandas import factorize

from advisor.checks import ADVISORY, NEWER_CHECKS
from advisor.export.blocks import Block, Column, Grid, Lines, Page, Title
from advisor.language.lists import some_of
from advisor.language.remark import Remark
from advisor.language.voice import Voice
from advisor.model.distinct import distinct_rows
from advisor.model.jobs import Basis
from advisor.resources import __version__
from advisor.selection.results import Results
from advisor.shop.clearances import clearance_family
from advisor.shop.sheet_grades import families

# A list whose rows each give their own strength has as many variants as rows; the results show those.
_MOST_VARIANTS = 60


def _rows_text(results: Results, rows: Sequence[int], voice: Voice) -> str:
    if len(rows) == len(results):
        return voice("report.all_rows")
    return voice.say(some_of(results.jobs.id[rows].tolist()))


def _variants(remark: Remark) -> list[list[int]]:
    """The remark's rows, grouped by what it says about them."""
    rows = np.flatnonzero(remark.rows)
    fields = [factorize(value[rows])[0] for value in remark.fields.values() if isinstance(value, np.ndarray)]
    examples, which = distinct_rows(len(rows), *fields)
    return [rows[which == variant].tolist() for variant in range(min(len(examples), _MOST_VARIANTS))]


def sources(results: Results, voice: Voice) -> list[tuple[str, str]]:
    def cited(source: str, verified: bool) -> str:
        return source if verified else voice("report.unverified", source=source)

    jobs, p, shop = results.jobs, results.punches, results.shop
    found = [(voice("report.source_method"), voice("report.method"))]
    used = {id(sheet): sheet for sheet in jobs.sheet[jobs.basis == Basis.TABLE] if sheet}
    for sheet in used.values():
        found.append((sheet.name, cited(sheet.source, sheet.verified)))
    for source in dict.fromkeys(families()[clearance_family(sheet)]["source"] for sheet in used.values()):
        found.append((voice("field.clearance"), source))
    curves = {curve.steel: curve for steel, curve in shop.curves.by_steel.items() if (p.steel == steel).any()}
    found += [(voice("report.source_curve", steel=steel), curve.source) for steel, curve in curves.items()]
    s, rows = shop.catalog.series, np.unique(p.row[p.row >= 0])
    for source, verified in dict.fromkeys(zip(s.source[rows], s.verified[rows], strict=True)):
        name = source or ", ".join(shop.catalog.names)
        found.append((voice("report.source_catalog"), cited(name, verified)))
    found += [(voice(f"words.{check.name}"), check.source) for check in (*ADVISORY, *NEWER_CHECKS)]
    found.append((voice("result.stripping"), shop.rules.source("stripping_share")))
    return found


def _assumed(results: Results, voice: Voice) -> list[tuple[str, str]]:
    return [
        (_rows_text(results, rows, voice), voice.say(remark.at(rows[0])))
        for remark in results.assumptions
        for rows in _variants(remark)
    ]


def assumed_lines(results: Results, voice: Voice) -> list[str]:
    every = voice("report.all_rows")
    return [text if rows == every else f"{rows}: {text}" for rows, text in _assumed(results, voice)]


def basis_page(results: Results, reading: Sequence[str], voice: Voice) -> Page:
    """`reading` says how the user's file was read."""
    assumed, meanings = _assumed(results, voice), []
    for remark in results.cautions:
        if rows := np.flatnonzero(remark.rows).tolist():
            text = voice.say(remark.at(rows[0]))
            if remark.fields and len(rows) > 1:
                text = voice("report.for_example", id=results.jobs.id[rows[0]], text=text)
            if len(rows) < len(results):  # on paper, nothing else says which rows it is about
                text += " " + voice("plates.for_rows", ids=some_of(results.jobs.id[rows].tolist()))
            meanings.append((voice(f"tags.{remark.code}"), text))

    def grid(pairs: list[tuple[str, str]], heading: str, *headers: str) -> Grid:
        columns = [Column(voice(key), [p[at] for p in pairs], prose=True) for at, key in enumerate(headers)]
        return Grid(columns, voice(heading))

    blocks: list[Block] = [
        Title(voice("report.basis_title"), below=[voice("report.version", version=__version__)]),
        grid(assumed, "answer.assumed", "report.rows", "report.assumption"),
        grid(meanings, "report.cautions", "report.short_form", "report.meaning"),
        Lines(reading, voice("report.reading")),
        grid(sources(results, voice), "report.sources", "report.subject", "report.source"),
    ]
    return Page(voice("report.sheet_basis"), blocks, (30, 100), pages=2)
