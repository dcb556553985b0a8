"""The steps of `rk.read`, in order.

source      a path, an upload or a file object -> bytes
text        bytes of CSV, TSV or a plain list  -> a sheet of cells
workbook    bytes of xlsx, xls or ods          -> a sheet of cells
layout      a sheet -> its header and its rows of data
lists       a grid of times -> one column
roles       which column is the time, the status, the count, the stress
numerals    cells -> numbers
status      cells -> failed or still running
totals      rows that sum up the others
"""
