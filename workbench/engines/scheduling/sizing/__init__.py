"""The two exact methods that serve ``size`` alone."""
