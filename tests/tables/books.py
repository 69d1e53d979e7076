"""Small workbooks of each kind, written without the code under test."""

import datetime as dt
import struct
import zipfile

import xlsxwriter

_NUMBER_FORMATS = {
    dt.date: "dd/mm/yyyy",
    dt.datetime: "dd/mm/yyyy hh:mm",
    dt.time: "h:mm",
    dt.timedelta: "[h]:mm:ss",
}


def xlsx(path, sheets, finish=None):
    with xlsxwriter.Workbook(path) as book:
        for name, rows in sheets.items():
            sheet = book.add_worksheet(name)
            for r, row in enumerate(rows):
                for c, cell in enumerate(row):
                    shown = _NUMBER_FORMATS.get(type(cell))
                    sheet.write(r, c, cell, shown and book.add_format({"num_format": shown}))
        if finish:
            finish(book, sheet)
    return path


def ods_row(*cells, repeated=1):
    def xml(cell):
        if isinstance(cell, str) and cell.startswith("<"):
            return cell
        if isinstance(cell, str):
            text = f"<text:p>{cell}</text:p>"
            return f'<table:table-cell office:value-type="string">{text}</table:table-cell>'
        return f'<table:table-cell office:value-type="float" office:value="{cell}"/>'

    body = "".join(map(xml, cells))
    return f'<table:table-row table:number-rows-repeated="{repeated}">{body}</table:table-row>'


def ods(path, *rows):
    spaces = " ".join(
        f'xmlns:{name}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"'
        for name in ("office", "table", "text", "manifest")
    )
    with zipfile.ZipFile(path, "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("META-INF/manifest.xml", f"<manifest:manifest {spaces}/>")
        archive.writestr(
            "content.xml",
            f"<office:document-content {spaces}><office:body><office:spreadsheet>"
            f'<table:table table:name="Sheet1">{"".join(rows)}</table:table>'
            "</office:spreadsheet></office:body></office:document-content>",
        )
    return path


def xls(path, rows):
    """BIFF8 records in a compound file of one stream."""

    def record(kind, body=b""):
        return struct.pack("<HH", kind, len(body)) + body

    def begin(kind):
        return record(0x809, struct.pack("<HHHHII", 0x600, kind, 0, 1997, 0, 6))

    def head(offset):
        return begin(5) + record(0x85, struct.pack("<IHBB", offset, 0, 1, 0) + b"S") + record(0x0A)

    stream = head(len(head(0))) + begin(0x10)
    for r, row in enumerate(rows):
        for c, cell in enumerate(row):
            place = struct.pack("<HHH", r, c, 0)
            if isinstance(cell, str):
                text = struct.pack("<HB", len(cell), 1) + cell.encode("utf-16-le")
                stream += record(0x204, place + text)
            else:
                stream += record(0x203, place + struct.pack("<d", cell))
    stream = (stream + record(0x0A)).ljust(4096, b"\0")

    def entry(name, kind, child, first, size):
        named = name.encode("utf-16-le").ljust(64, b"\0")
        tree = struct.pack("<HBBiii", 2 * len(name) + 2, kind, 1, -1, -1, child)
        return named + tree + bytes(36) + struct.pack("<iQ", first, size)

    header = bytes.fromhex("d0cf11e0a1b11ae1") + bytes(16)
    header += struct.pack("<5H6x10i", 0x3E, 3, 0xFFFE, 9, 6, 0, 1, 1, 0, 4096, -2, 0, -2, 0, 0)
    chains = struct.pack("<10i", -3, -2, *range(3, 10), -2)
    names = entry("Root Entry", 5, 1, -2, 0) + entry("Workbook", 2, -1, 2, 4096)
    sectors = header.ljust(512, b"\xff") + chains.ljust(512, b"\xff") + names.ljust(512, b"\0")
    path.write_bytes(sectors + stream)
    return path
