"""The sentences with which a test's summary starts."""


def verdict(pvalue: float, level: float, n_resamples: int) -> tuple[str, list[str]]:
    """The headline, and what to make of it."""
    percent, smallest = f"{100 * level:g}%", 1 / (n_resamples + 1)
    if pvalue <= level:
        floor = f" No smaller p-value can come from {n_resamples:,} resamples." if pvalue <= smallest else ""
        return f"Serial dependence found: independence is rejected at the {percent} level (p = {pvalue:.3g}).", [
            "The order of the observations matters, so methods that assume an i.i.d. sample can mislead here. "
            f"A trend, a season or a change of distribution also gives this result.{floor}",
        ]
    too_few = f" With {n_resamples} resamples, no series could be rejected: use more." if smallest > level else ""
    return f"No evidence of serial dependence at the {percent} level (p = {pvalue:.3g}).", [
        "This does not prove independence: weak dependence, or a kind that this test sees poorly, can go "
        f"unnoticed.{too_few}",
    ]
