"""From a file, laid out however its publisher likes, to one of the app's tables.

    containers, encodings, delimited, aligned, spreadsheets    bytes -> grid of text
    blocks, outline, columns, headings, stubs, sections        what each part of the grid means
    areas, breakdowns, values, records                         one record for each number
    counts_table, rates_table, deaths_table, figures_table     records -> table
    regions, deaths_rows, protocol_layout, own_deaths          what only deaths need
    deaths_input, death_schedules, area_grid, area_tables      table -> mortality's inputs
    own_columns, own_counts, own_rates, own_deaths             the app's own columns -> table

``reader`` runs the steps. Each notes what it guessed in ``Findings``, and obeys ``Choices``.
"""
