"""An instructor's table of Kennzahlen: reading it from a spreadsheet, and writing ours to one."""
