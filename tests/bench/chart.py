"""A chart of our figures beside the paper's, as SVG."""

from dataclasses import dataclass
from html import escape

WIDTH, LEFT, TOP, ROW, BAR = 720, 180, 70, 46, 16
OURS, THEIRS = "#1c71d8", "#9a9996"


@dataclass(frozen=True)
class Bars:
    name: str
    ours: float
    paper: float


def text(x: float, y: float, words: str, style: str = "") -> str:
    return f'<text x="{x:.0f}" y="{y:.0f}" {style}>{escape(words)}</text>'


def bar(x: float, y: float, width: float, colour: str) -> str:
    return f'<rect x="{x:.0f}" y="{y:.0f}" width="{width:.0f}" height="{BAR}" fill="{colour}"/>'


def bar_chart(title: str, rows: list[Bars]) -> str:
    scale = (WIDTH - LEFT - 60) / max(max(row.ours, row.paper) for row in rows)
    parts = [
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{WIDTH}" height="{TOP + ROW * len(rows)}"'
        ' font-family="sans-serif" font-size="13">',
        '<rect width="100%" height="100%" fill="white"/>',
        text(16, 26, title, 'font-size="15" font-weight="bold"'),
        bar(LEFT, 40, BAR, OURS), text(LEFT + 22, 53, "Retescope"),
        bar(LEFT + 110, 40, BAR, THEIRS), text(LEFT + 132, 53, "The paper"),
    ]
    for i, row in enumerate(rows):
        y = TOP + ROW * i
        parts.append(text(LEFT - 10, y + BAR + 5, row.name, 'text-anchor="end"'))
        for value, colour, top in (row.ours, OURS, y), (row.paper, THEIRS, y + BAR + 2):
            parts += [bar(LEFT, top, value * scale, colour),
                      text(LEFT + value * scale + 6, top + 13, f"{value:.1f}")]
    return "\n".join([*parts, "</svg>\n"])
