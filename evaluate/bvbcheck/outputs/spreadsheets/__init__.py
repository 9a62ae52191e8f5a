"""The report as rows: CSV and a workbook."""
