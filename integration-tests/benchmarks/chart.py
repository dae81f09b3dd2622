"""Draws docs/images/performance.svg from the table of systems in docs/performance.md."""

from html import escape
from pathlib import Path

DOCS = Path(__file__).resolve().parents[2] / "docs"
PANELS = [
    "Bulk, jobs/s: more is better",
    "Ten slots, jobs/s: more is better",
    "Pickup p50, µs: less is better",
    "Call p50, µs: less is better",
]
WIDTH, HEIGHT, LABEL, LONGEST_BAR, ROW = 430, 190, 150, 210, 21


def systems():
    """Yields each system's short name and its first figure in each column, or None."""
    lines = iter((DOCS / "performance.md").read_text(encoding="utf-8").splitlines())
    next(line for line in lines if line.startswith("| System |"))
    next(lines)
    for line in lines:
        if not line.startswith("|"):
            return
        name, *cells = (cell.strip() for cell in line.replace("*", "").strip("|").split("|"))
        name = name if name.startswith("Casaba") else name.split()[0]
        figures = (cell.split(" / ")[0].replace(",", "") for cell in cells)
        yield name, [int(figure) if figure else None for figure in figures]


def panel(index, rows):
    bars = sorted(
        ((figures[index], name) for name, figures in rows if figures[index]),
        reverse="more" in PANELS[index],
    )
    longest = max(bars)[0]
    yield f'<g transform="translate({15 + index % 2 * WIDTH} {25 + index // 2 * HEIGHT})">'
    yield f'<text font-weight="bold">{PANELS[index]}</text>'
    for row, (figure, name) in enumerate(bars):
        top, length = 10 + row * ROW, round(LONGEST_BAR * figure / longest)
        fill = "#1a7f5a" if name.startswith("Casaba") else "#a8b0b8"
        yield f'<text x="{LABEL - 8}" y="{top + 13}" text-anchor="end">{escape(name)}</text>'
        yield f'<rect x="{LABEL}" y="{top}" width="{length}" height="16" fill="{fill}"/>'
        yield f'<text x="{LABEL + length + 6}" y="{top + 13}">{figure:,}</text>'
    yield "</g>"


def main():
    rows = list(systems())
    lines = [
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {2 * WIDTH + 15} {2 * HEIGHT + 5}"'
        ' font-family="sans-serif" font-size="12" fill="#1f2328">',
        '<rect width="100%" height="100%" fill="white"/>',
        *(line for index in range(len(PANELS)) for line in panel(index, rows)),
        "</svg>",
    ]
    (DOCS / "images/performance.svg").write_text("\n".join(lines) + "\n", encoding="utf-8")


if __name__ == "__main__":
    main()
