"""Rows of cells, from a text file or a sheet, to a table: finds the header, the units and the data."""

import re
from collections.abc import Sequence
from itertools import zip_longest

from engine.errors import InputError
from engine.formats.names import HOLE_COLUMNS, is_depth, split_unit, words
from engine.formats.numbers import find_decimal_mark, is_missing, looks_numeric, parse_column
from engine.formats.table import Column, Table, check_size, listed
from engine.formats.units import is_unit

Row = tuple[int, list[str]]  # the line number and the cells
_HEADER_SEARCH_ROWS = 500
_WELL_NAME = re.compile(r"[#\s]*(?:hole|well)(?: name)?\s*[:=][\s,;]*([^\s,;][^,;]*)", re.IGNORECASE)


def read_grid(rows: Sequence[Row], separator: str, decimal: str | None) -> Table:
    """separator is '' for a sheet, whose rows cannot be ragged."""
    rows = [row for row in rows if "".join(row[1]).strip()]
    if not rows:
        raise InputError("the file is empty.")
    check_size(len(rows), max(len(cells) for _, cells in rows))
    header, start = _find_header(rows[:_HEADER_SEARCH_ROWS])
    table = Table([])
    for _, cells in rows[:start]:
        line = ",".join(cells)
        if not table.well_name and (match := _WELL_NAME.match(line)):
            table.well_name = match[1].strip()
        table.synthetic |= "synthetic data" in line.lower()
    headings = rows[header][1] if header is not None else [""] * len(rows[start][1])
    units = next((cells for _, cells in rows[(header or 0) + 1 : start] if _is_unit_row(cells)), [])
    body = _without_asides(rows[start:], headings, units, table.notes)
    if not body:
        raise InputError("the file has a header but no rows of numbers.")
    if separator and _lacks_index_heading(headings, body):
        headings, units = ["", *headings], ["", *units]
    body = _even_rows(body, headings, separator, table.notes)
    lines = [line for line, _ in body]
    cells_by_column = list(zip_longest(*(cells for _, cells in body), fillvalue=""))
    if decimal is None:
        decimal, table.questions = find_decimal_mark(cells_by_column, separator)
        if decimal == ",":
            table.notes.append("The decimal mark is a comma.")
    for index, (heading, column_cells) in enumerate(zip(headings, cells_by_column, strict=False)):
        name, unit = split_unit(heading.strip().lstrip("#%").strip() if index == 0 else heading)
        stated = units[index].strip().strip("#()[] ") if index < len(units) else ""
        column = Column(name, stated or unit)
        if words(name) in HOLE_COLUMNS:
            column.text = [cell.strip() for cell in column_cells]
        else:
            parse_column(column, column_cells, lines, decimal)
        table.columns.append(column)
    return table


def _is_unit_row(cells: Sequence[str]) -> bool:
    filled = [cell.strip("# ") for cell in cells if not is_missing(cell)]
    known = sum(is_unit(cell) or bool(re.fullmatch(r"[(\[].*[)\]]", cell)) for cell in filled)
    return known > 0 and 2 * known >= len(filled) and not any(map(looks_numeric, filled))


def _find_header(rows: Sequence[Row]) -> tuple[int | None, int]:
    """The indices of the row of names and of the first row of data."""
    header, depth_columns = None, []
    for index, (_, cells) in enumerate(rows):
        if header is not None and any(column < len(cells) and looks_numeric(cells[column]) for column in depth_columns):
            # Lines such as "Top depth, 12" look like a header, but the real one is wider and comes later.
            if not any(_names_depth(later) and len(later) > len(rows[header][1]) for _, later in rows[index:]):
                return header, index
        elif (found := _names_depth(cells)) and not (header == index - 1 and _is_unit_row(cells)):
            header, depth_columns = index, found
    for index, (_, cells) in enumerate(rows):
        if all(_mostly_numbers(later) and len(later) == len(cells) for _, later in rows[index : index + 3]):
            above = index - 1 - (index > 1 and _is_unit_row(rows[index - 1][1]))
            return (above if above >= 0 and len(rows[above][1]) >= len(cells) - 1 > 0 else None), index
    if header is not None and header == len(rows) - 1:
        raise InputError("the file has a header but no rows of numbers.")
    raise InputError("no table of numbers with a depth column was found. Check the separator (--separator).")


def _names_depth(cells: Sequence[str]) -> list[int]:
    if sum(bool(cell.strip()) for cell in cells) < 2:
        return []
    return [index for index, cell in enumerate(cells) if len(cell) < 120 and is_depth(cell)]


def _mostly_numbers(cells: Sequence[str]) -> bool:
    numbers = sum(map(looks_numeric, cells))
    return numbers >= 2 and 2 * numbers >= sum(not is_missing(cell) for cell in cells)


def _without_asides(rows: Sequence[Row], headings: list[str], units: list[str], notes: list[str]) -> list[Row]:
    """Data rows, without comments, repeated headers and lines of prose."""
    body, skipped = [], []
    for row in rows:
        line, cells = row
        first = cells[0].lstrip()
        alone = len(cells) == 1 and not looks_numeric(first)
        if (first.startswith("#") and not is_missing(first)) or alone or cells in (headings, units):
            skipped.append(line)
        else:
            body.append(row)
    if skipped:
        notes.append(f"Skipped comments or repeated headers on line {listed(skipped)}.")
    return body


def _lacks_index_heading(headings: list[str], body: list[Row]) -> bool:
    """R writes row numbers without a heading above them."""
    return all(
        len(cells) == len(headings) + 1 and cells[-1].strip() and cells[0].strip() == str(number)
        for number, (_, cells) in enumerate(body, start=1)
    )


def _even_rows(body: list[Row], headings: list[str], separator: str, notes: list[str]) -> list[Row]:
    """Refuse a row whose cells may have slid into the wrong columns."""
    width = len(headings)
    while width and not headings[width - 1].strip() and all(len(cells) < width for _, cells in body):
        width -= 1
    for line, cells in body:
        if len(cells) > width and "".join(cells[width:]).strip():
            raise InputError(f"line {line} has {len(cells)} values under {width} names. Mend it or the header.")
    short = [row for row in body if len(row[1]) < width]
    if not short:
        return body
    if len(short) == 1 and short[0] is body[-1] and len(body) > 1:
        notes.append(f"The last row (line {short[0][0]}) is cut short and was left out.")
        return body[:-1]
    # Some writers leave out the empty cells at the end of a row. Then no row ends in an empty cell.
    trimmed = len(short) > 1 and len(short) < len(body) and all(cells[-1].strip() for _, cells in body)
    if separator == " " or not trimmed:
        line, cells = short[0]
        raise InputError(f"line {line} has {len(cells)} values under {width} names. Fill in the missing ones.")
    notes.append(f"Rows end early on line {listed(line for line, _ in short)}; their last columns are taken as empty.")
    return body
