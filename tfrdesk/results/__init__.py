"""Tables and figures as values, which the window, the workbook and the command line all show."""
