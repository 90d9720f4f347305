"""One gearbox for each row of a table."""
