"""What can be said of a plan: savings, risk, causes and measures."""
