"""What no plan can beat, and when each option can start."""
