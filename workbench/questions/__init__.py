"""One file a question: a study to a problem, and its solution to a plan."""
