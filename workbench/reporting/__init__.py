"""What is said and shown about a plan, for the report and for the panels alike."""
