"""Quick plans in plain Python: the ``list`` engine, and the first plan of every other engine."""

from workbench.engines.scheduling.construct.passes import first_plan, solve

__all__ = ["first_plan", "solve"]
