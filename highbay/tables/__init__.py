"""CSV files and workbooks: `reading` takes lists in, and `writing` gives results out."""
