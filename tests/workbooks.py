import io

import openpyxl


def workbook(**sheets):
    """The bytes of an XLSX file with these rows in its sheets."""
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    file = io.BytesIO()
    book.save(file)
    return file.getvalue()


def opened(content, **options):
    return openpyxl.load_workbook(io.BytesIO(content), **options)
