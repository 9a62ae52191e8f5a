"""Users' files, in any format and spelling, read into `Events` (by `logs`) and `Facts` (by `side_files`).

formats   a file into blocks of cells
columns   whose cells are which of ours
values    cells into times, prices and quantities
orders    rows and messages into events

`tail` reads logs piece by piece as they grow.
"""
