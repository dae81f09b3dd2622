"""Draws docs/images/performance.svg from the tables of systems in docs/performance.md."""

from html import escape
from pathlib import Path

DOCS = Path(__file__).resolve().parents[2] / "docs"
# Each panel's title, and the heading of its column.
PANELS = [
    ("Everyday, jobs/s: more is better", "Everyday"),
    ("Bulk, jobs/s: more is better", "Bulk"),
    ("Arguments of 100 KB, jobs/s: more is better", "100 KB"),
    ("Pickup p50, µs: less is better", "Pickup"),
]
WIDTH, HEIGHT, LABEL, LONGEST_BAR, ROW = 430, 230, 150, 210, 21


def column(heading):
    """Yields the first figure of each system that has one there, and its short name."""
    index = None
    for line in (DOCS / "performance.md").read_text(encoding="utf-8").splitlines():
        cells = [cell.strip() for cell in line.replace("*", "").strip("|").split("|")]
        if cells[0] == "System" or not line.startswith("|"):
            index = cells.index(heading) if heading in cells else None
        elif index and cells[index][:1].isdigit():
            name = cells[0] if cells[0].startswith("Casaba") else cells[0].split()[0]
            yield int(cells[index].split(" / ")[0].replace(",", "")), name


def panel(index):
    title, heading = PANELS[index]
    bars = sorted(column(heading), reverse="more" in title)
    longest = max(bars)[0]
    yield f'<g transform="translate({15 + index % 2 * WIDTH} {25 + index // 2 * HEIGHT})">'
    yield f'<text font-weight="bold">{title}</text>'
    for row, (figure, name) in enumerate(bars):
        top, length = 10 + row * ROW, round(LONGEST_BAR * figure / longest)
        fill = "#1a7f5a" if name.startswith("Casaba") else "#a8b0b8"
        yield f'<text x="{LABEL - 8}" y="{top + 13}" text-anchor="end">{escape(name)}</text>'
        yield f'<rect x="{LABEL}" y="{top}" width="{length}" height="16" fill="{fill}"/>'
        yield f'<text x="{LABEL + length + 6}" y="{top + 13}">{figure:,}</text>'
    yield "</g>"


def main():
    lines = [
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {2 * WIDTH + 15} {2 * HEIGHT + 5}"'
        ' font-family="sans-serif" font-size="12" fill="#1f2328">',
        '<rect width="100%" height="100%" fill="white"/>',
        *(line for index in range(len(PANELS)) for line in panel(index)),
        "</svg>",
    ]
    (DOCS / "images/performance.svg").write_text("\n".join(lines) + "\n", encoding="utf-8")


if __name__ == "__main__":
    main()
