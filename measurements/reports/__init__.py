"""A tower's report, and those of its parts that a site's report shares. `reporting` has what needs no database."""
