"""Prints a benchmark's figure and its target, in the columns of measure.cpp."""


def _show(what, value, relation, bound, is_met):
    print(f"{what:<88}{value:>8.2f}   target {relation} {bound:<5g} {'met' if is_met else 'MISSED'}", flush=True)


def at_least(what, value, bound):
    _show(what, value, ">=", bound, value >= bound)


def at_most(what, value, bound):
    _show(what, value, "<=", bound, value <= bound)
