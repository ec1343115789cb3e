"""Which columns tell the time, and in what order the rows stand."""
