"""From the days on which work was closed to the dates by which more will be."""
