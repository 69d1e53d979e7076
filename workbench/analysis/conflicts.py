"""Why there is no plan."""

from workbench.model.plan import Plan
from workbench.questions.posing import Request


def explained(plan: Plan, request: Request) -> Plan:
    return plan
