"""From history to hours."""
