"""Khovanov homology, as the orders of cyclic groups."""

from collections import Counter
from math import gcd, lcm

from .._diagram.diagram import Diagram
from .._kernel import binding
from .._support.control import Control
from .._support.rings import INTEGERS, MODULO_FOUR, Coefficients

# How many summands there are in each (q, h, order), in falling order. A free one has order 0.
Summands = dict[tuple[int, int, int], int]


def closed_complex(
    diagram: Diagram, ring: Coefficients, reduced: bool, base: int, control: Control
) -> binding.ClosedComplex:
    """Return the whole complex. A reduced one marks the component through the slot ``base``.

    The reduced scan is half the size, and determines the unreduced complex.
    """
    slot = base if reduced and diagram.components > 1 and diagram.crossings else -1
    closed = diagram._kernel.reduced_scan(ring, slot, control.threads, control.poll)
    return closed if reduced else closed.unreduced(control.poll)


def khovanov(
    diagram: Diagram, ring: Coefficients, reduced: bool, control: Control, base: int = 0
) -> Summands:
    """Return the summands. Over Z, the orders in one bidegree are its invariant factors."""
    if ring == MODULO_FOUR:
        raise ValueError("Khovanov homology is computed over ZZ and over fields, not over Zmod(4)")
    if not ring.fits_kernel:
        return _modulo(khovanov(diagram, INTEGERS, reduced, control, base), ring.modulus)
    summands = closed_complex(diagram, ring, reduced, base, control).khovanov_homology(control.poll)
    is_mixed = not ring.is_field and len({key[2] for key in summands} - {0}) > 1
    return _invariant_factors(summands) if is_mixed else summands


def _invariant_factors(summands: Summands) -> Summands:
    result = {key: count for key, count in summands.items() if not key[2]}
    for q, h in {key[:2] for key in summands}:
        orders = Counter(
            {n: count for (*degree, n), count in summands.items() if n and degree == [q, h]}
        )
        while pair := next(((a, b) for a in orders for b in orders if a % b and b % a), None):
            count = min(orders[n] for n in pair)
            orders += Counter(dict.fromkeys((gcd(*pair), lcm(*pair)), count))
            orders -= Counter(dict.fromkeys(pair, count))
        result |= {(q, h, order): count for order, count in orders.items() if order > 1}
    return dict(sorted(result.items(), reverse=True))


def _modulo(integral: Summands, prime: int) -> Summands:
    """Apply the universal coefficient theorem."""
    result: Counter[tuple[int, int, int]] = Counter()
    for (q, h, order), count in integral.items():
        if order % prime == 0:
            result.update({(q, degree, 0): count for degree in ((h - 1, h) if order else (h,))})
    return dict(sorted(result.items(), reverse=True))
