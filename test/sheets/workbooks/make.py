"""Writes the workbooks beside it. Needs openpyxl, XlsxWriter and LibreOffice. The prices are invented."""
import datetime as dt
import os
import subprocess
import tempfile

import openpyxl
import xlsxwriter
from openpyxl.chart import LineChart, Reference
from openpyxl.comments import Comment
from openpyxl.utils.datetime import CALENDAR_MAC_1904
from openpyxl.worksheet.table import Table

os.chdir(os.path.dirname(os.path.abspath(__file__)))
DAY = dt.datetime(2027, 7, 15)
CELLS = [
    ("date", DAY, "mm-dd-yy"),
    ("japanese date", DAY, '[$-411]ggge"年"m"月"d"日"'),
    ("long date", DAY, r"[$-F800]dddd\,\ mmmm\ dd\,\ yyyy"),
    ("moment", dt.datetime(2027, 7, 15, 9, 30), "yyyy-mm-dd h:mm"),
    ("clock", dt.time(9, 30), "h:mm"),
    ("percentage", 0.9, "0%"),
    ("fine percentage", 0.01234, "0.0%;[Red]-0.0%"),
    ("quoted percentage", 5, '0"%"'),
    ("tenor", 6, '0"M"'),
    ("weight", 100.42, r"#,##0.00\ \l\b"),
    ("money", 100.42, '#,##0.00 "DKK/share"'),
    ("currency", 100.42, "[$USD] #,##0.00;[Red]-#,##0.00"),
    ("text", "a_x000D_\n<b> & é", "General"),
    ("flag", True, "General"),
    ("formula", "=B7*2", "General"),
    ("error", "#REF!", "General"),
    ("missing", "#N/A", "General"),
]


def cells(**settings):
    book = openpyxl.Workbook()
    for key, value in settings.items():
        setattr(book, key, value)
    sheet = book.active
    sheet.title = "History"
    sheet.append(["kind", "value"])
    for kind, value, code in CELLS:
        sheet.append([kind, value])
        sheet.cell(sheet.max_row, 2).number_format = code
    sheet["A2"].comment = Comment("A comment", "")
    sheet.add_table(Table(displayName="Cells", ref=sheet.dimensions))
    for host in [sheet, book.create_chartsheet("Chart", 0)]:
        chart = LineChart()
        chart.add_data(Reference(sheet, 2, 7, 2, 9))
        host.add_chart(chart)
    return book


cells().save("openpyxl.xlsx")
cells(iso_dates=True).save("openpyxl-iso.xlsx")
with tempfile.TemporaryDirectory() as folder:
    cells(epoch=CALENDAR_MAC_1904).save(f"{folder}/libreoffice-1904.xlsx")
    profile = f"-env:UserInstallation=file://{folder}"
    subprocess.run(["soffice", profile, "--convert-to", "xlsx", f"{folder}/libreoffice-1904.xlsx"])

with xlsxwriter.Workbook("xlsxwriter.xlsx") as book:
    sheet = book.add_worksheet()
    sheet.write_row(0, 0, ["Date", "A", "B"])
    # 31 is a built-in format of East Asian dates, which the file does not spell out.
    korean = book.add_format({"num_format": 31})
    for row, price in enumerate([100, 101.5, 99.25, 102], 1):
        sheet.write_datetime(row, 0, dt.datetime(2027, 1, 3 + row), korean)
        sheet.write_row(row, 1, [price, f"=B{row + 1}*2"])
