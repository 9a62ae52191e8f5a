"""Which orders are in the book, and when. docs/inputs.md has the table.

repeats  rows that were already given
effects  what an event and a status do
links    which row follows which
machine  each row's state, from its own words and the order's past
"""
