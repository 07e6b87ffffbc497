"""Clopper–Pearson intervals: they cover the true share at least as often as stated, however rare it is."""

from math import exp, lgamma, log, log1p, sqrt

LEVEL = 0.95
_TAIL = (1 - LEVEL) / 2
# Beyond this many hits and misses, summing the tail is slow and a normal bound is as tight.
_EXACT_LIMIT = 10**6


def confidence_interval(count: int, total: int) -> tuple[float, float]:
    """Return the 95% interval for a share that was met `count` times in `total` independent draws.

    >>> [round(bound, 4) for bound in confidence_interval(1, 10)]
    [0.0025, 0.445]
    """
    if 2 * count > total:
        low, high = confidence_interval(total - count, total)
        return 1 - high, 1 - low
    if count > _EXACT_LIMIT:
        # Three more draws' width outweighs both the discreteness and the skew that the normal law ignores.
        margin = (1.96 * sqrt(count * (1 - count / total)) + 3) / total
        return count / total - margin, count / total + margin
    return _share_with(count - 1, total, 1 - _TAIL) if count else 0.0, _share_with(count, total, _TAIL)


def _share_with(count: int, total: int, chance: float) -> float:
    """Return the share at which at most `count` hits have this chance, by bisection."""
    spread = 4 * sqrt(count) + 8
    low = max(count - spread, 0) / total
    high = min((count + spread) / total, 1.0)
    for _ in range(45):
        middle = (low + high) / 2
        low, high = (middle, high) if _at_most(count, total, middle) > chance else (low, middle)
    return (low + high) / 2


def _at_most(count: int, total: int, share: float) -> float:
    """Return the chance of at most `count` hits, for `count` up to half of `total`."""
    # log total!/(total − count)!. The difference of two lgammas cancels for a large total; Stirling's series does not.
    rest = total - count
    if total < 10**6:
        falling = lgamma(total + 1) - lgamma(rest + 1)
    else:
        falling = count * (log(total) - 1) - (rest + 0.5) * log1p(-count / total)
    term = exp(falling - lgamma(count + 1) + count * log(share) + rest * log1p(-share))
    chance = term
    for hits in range(count, 0, -1):
        term *= hits * (1 - share) / ((total - hits + 1) * share)
        chance += term
        if term < chance * 1e-14:
            break
    return chance
