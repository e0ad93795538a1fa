"""The benchmark's figures, as text and as a chart."""

import html
import math
import statistics
from dataclasses import dataclass

MAX_DIFFERING_SHARE = 0.02


@dataclass(frozen=True)
class Result:
    group: str
    name: str
    ours: list[float]  # one figure for each round; less is better
    theirs: list[float]
    differing_share: float | None = None  # of the pixels, if pictures were compared
    peer: str = ""  # the driver that gave `theirs`

    @property
    def ratio(self) -> float:
        return statistics.median(self.theirs) / statistics.median(self.ours)

    @property
    def pictures_differ(self) -> bool:
        return (self.differing_share or 0) > MAX_DIFFERING_SHARE


def heading(title: str, ours: str, theirs: str) -> str:
    return f"{title:36}{ours:>10}{'':6}{theirs:>10}{'':6}{'ratio':>8}"


def row(result: Result, unit: float = 1e-3) -> str:
    """Medians, each with half the range of its rounds."""
    def figure(rounds: list[float]) -> str:
        median = statistics.median(rounds)
        return f"{median / unit:10.3f} {f'±{(max(rounds) - min(rounds)) / 2 / median:.0%}':5}"

    warning = f"  PICTURES DIFFER in {result.differing_share:.1%} of the pixels" if result.pictures_differ else ""
    return f"{result.name:36}{figure(result.ours)}{figure(result.theirs)}{result.ratio:7.2f}x  {result.peer}{warning}"


def group_means(results: list[Result]) -> dict[str, float]:
    return {group: statistics.geometric_mean(result.ratio for result in results if result.group == group)
            for group in dict.fromkeys(result.group for result in results)}


def scaling_estimate(result: Result, threads: int) -> str:
    """Amdahl's law, from the speed-up of `threads` over one."""
    serial = min(max((threads / result.ratio - 1) / (threads - 1), 0), 1)
    estimates = ", ".join(f"{1 / (serial + (1 - serial) / cores):.1f}x on {cores} cores" for cores in (8, 64))
    return f"{result.name:36}{serial:4.0%} on one thread; estimated {estimates}"


def chart(results: list[Result], title: str) -> str:
    """An SVG of the ratios, on a logarithmic scale so that slower and faster look alike."""
    left, width, top, pitch = 250, 560, 50, 16
    low = min(-1, math.floor(math.log2(min(result.ratio for result in results))))
    high = max(2, math.ceil(math.log2(max(result.ratio for result in results))))
    bottom = top + pitch * len(results)

    def x(ratio: float) -> int:
        return round(left + width * (math.log2(ratio) - low) / (high - low))

    def text(at: int, y: int, anchor: str, words: str) -> str:
        return f'<text x="{at}" y="{y}" text-anchor="{anchor}">{html.escape(words)}</text>'

    parts = ['<rect width="100%" height="100%" fill="white"/>', text(10, 20, "start", title)]
    for ratio in (2.0 ** power for power in range(low, high + 1)):
        parts.append(f'<path d="M{x(ratio)} {top}V{bottom}" stroke="{"black" if ratio == 1 else "#ccc"}"/>')
        parts.append(text(x(ratio), top - 6, "middle", f"{ratio:g}×"))
    for y, result in zip(range(top, bottom, pitch), results):
        start, end = sorted((x(1), x(result.ratio)))
        color = "#999" if result.pictures_differ else "#2a7ab0" if result.ratio >= 1 else "#c8452d"
        parts.append(f'<rect x="{start}" y="{y + 2}" width="{end - start}" height="{pitch - 4}" fill="{color}"/>')
        parts.append(text(left - 8, y + 12, "end", result.name))
        parts.append(text(end + 4, y + 12, "start", f"{result.ratio:.2f}"))
    return "\n".join([f'<svg xmlns="http://www.w3.org/2000/svg" width="{left + width + 50}" height="{bottom + 10}" '
                      'font-family="sans-serif" font-size="12">', *parts, "</svg>\n"])
