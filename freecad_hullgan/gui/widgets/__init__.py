"""The fields, tables, plots and frames that panels are made of."""
