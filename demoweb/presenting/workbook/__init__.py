"""A result as an Excel workbook. Importing a module of this package loads XlsxWriter."""
