"""The bytes of an .xlsx file, as openpyxl writes it."""

import io

import openpyxl


def workbook(edit=None, **sheets):
    book, content = openpyxl.Workbook(), io.BytesIO()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    if edit:
        edit(book)
    book.save(content)
    return content.getvalue()
