"""From lines of text to typed blocks: blocks.py cuts, records.py types a row, entries.py types a block."""
