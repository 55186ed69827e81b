"""Reading and writing the files of hulls."""
