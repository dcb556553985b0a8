"""The steps of `rk.read`, in order.

source      a path, an upload or a file object -> bytes
text        bytes of CSV, TSV or a plain list  -> a sheet of cells
workbook    bytes of xlsx, xls or ods          -> a sheet of cells
layout      a sheet -> its header and its rows of data
lists       a grid of times -> one column
looks       what a column's header and cells suggest
roles       which column is the time, the status, the count, the stress
doubts      questions about the columns left over
numerals    cells -> numbers
status      cells -> failed or still running
totals      rows that sum up the others
advice      the ways out that a refusal offers
"""
