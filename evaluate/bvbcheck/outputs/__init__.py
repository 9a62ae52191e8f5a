"""How a report reaches people: the terminal, CSV, a workbook and a web page."""
