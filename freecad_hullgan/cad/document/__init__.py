"""Document work outside single features: placing, spreadsheets and the Ship workbench."""
