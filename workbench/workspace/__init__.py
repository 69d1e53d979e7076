"""The user's work, apart from any screen. Panels and commands are views of it."""
