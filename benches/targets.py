"""Prints a measured ratio beside its target."""


def at_least(measure: str, value: float, target: float) -> None:
    print(f"- {measure}: {value:.2f} (target: at least {target}; {'met' if value >= target else 'MISSED'})")


def at_most(measure: str, value: float, target: float) -> None:
    print(f"- {measure}: {value:.2f} (target: at most {target}; {'met' if value <= target else 'MISSED'})")
