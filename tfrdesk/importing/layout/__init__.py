"""Stage 2: where a grid's headings, body and footnotes are, and what each column is for."""
