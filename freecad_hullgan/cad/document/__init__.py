"""Work on a document that is not one feature's: placing, spreadsheets and handing over."""
