"""Result tables, which the window, the workbook and the command line all show."""
