"""From a file, laid out however its publisher likes, to one of the app's tables.

    formats    sources_in      bytes -> a Grid for each sheet
    layout     find_table      Grid -> Table: headings, body, footnotes and the roles of columns
    labels     label_table     Table -> Labelled: ages, sexes, periods, measures and areas
    records    make_records    Labelled -> Records, one for each number

``reader`` calls each one's ``stage`` in order, and then the analysis's ``Recipe``, which builds its
sheet with the help of ``sheets``. A stage knows an earlier one only by the value that it returns.
All share ``words`` and ``grids``, obey ``Choices``, and note what they guessed in ``Findings``.
"""
