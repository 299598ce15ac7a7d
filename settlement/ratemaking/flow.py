"""The flow from the cap to the classes, as the boxes and bands of a diagram."""

from collections import Counter
from typing import Any

from contracts.terms.messages import say
from settlement.rules.ratemaking import vocabulary as v
from settlement.rules.ratemaking.figures import Book, Key

WIDTH, INK, BOX, GAP, LEAST = 1080, 330, 12, 8, 30
COLUMNS = (0, 190, 600, 880)

_CAP: Key = ("cap",)
_OTHERS: Key = ("others",)
_LABELS = v.LABELS | {"others": say("Other items, net")}


def flow(book: Book) -> dict[str, Any]:
    """A band is as thick as its amount. A negative one is marked, and thickens its boxes all the same."""
    sources = _sources(book)
    top = ("total",) if ("earlier",) in book else _CAP
    bands: list[tuple[Key, Key, int]] = [(top, key, sum(parts.values())) for key, parts in sources.items()]
    bands += [(key, (nature,), amount) for key, parts in sources.items() for nature, amount in parts.items()]
    bands += [((n,), ("total", c), book.yen("total", n, c)) for n in v.NATURES for c in v.CLASSES]
    bands.append((("generation",), ("total", "generation"), book.yen("total", "generation")))
    bands = [band for band in bands if band[2]]
    columns: list[list[Key]] = [
        [top],
        [*sources],
        [(n,) for n in (*v.NATURES, "generation")],
        [("total", s) for s in v.SIDES],
    ]
    ends = {key: [[b[2] for b in bands if b[end] == key] for end in (0, 1)] for column in columns for key in column}
    sizes = {key: max(sum(map(abs, amounts)) for amounts in both) for key, both in ends.items()}
    scale = INK / (max(sum(sizes[key] for key in column) for column in columns) or 1)
    boxes: dict[Key, dict[str, Any]] = {}
    for x, column in zip(COLUMNS, columns, strict=True):
        y = 0.0
        for key in (key for key in column if sizes[key]):
            height, amount = max(sizes[key] * scale, 1), sum(ends[key][1] or ends[key][0])
            target = ("item",) if key == _CAP else key
            boxes[key] = {
                "x": x,
                "y": y + max(LEAST - height, 0) / 2,
                "height": height,
                "text_x": x + BOX + 6,
                "text_y": y + max(height, LEAST) / 2 - 3,
                "label": _LABELS[key[-1]],
                "amount": amount,
                "figure": ".".join(target) if target in book and book.yen(*target) == amount else "",
            }
            y += max(height, LEAST) + GAP
    used: dict[tuple[Key, int], float] = {}
    drawn = []
    for start, end, amount in bands:
        thickness, middles = abs(amount) * scale, []
        for side, key in enumerate((start, end)):
            middles.append(boxes[key]["y"] + used.get((key, side), 0) + thickness / 2)
            used[key, side] = used.get((key, side), 0) + thickness
        left, right = boxes[start]["x"] + BOX, boxes[end]["x"]
        (y1, y2), bend = middles, (left + right) // 2
        path = f"M{left} {y1:.1f}C{bend} {y1:.1f} {bend} {y2:.1f} {right} {y2:.1f}"
        drawn.append(
            {"path": path, "width": max(thickness, 0.6), "amount": amount, "start": boxes[start], "end": boxes[end]}
        )
    height = max((box["y"] + max(box["height"], LEAST) for box in boxes.values()), default=0)
    return {"width": WIDTH, "height": height + GAP, "box": BOX, "boxes": boxes.values(), "bands": drawn}


def _sources(book: Book) -> dict[Key, dict[str, int]]:
    """Each box of the second column, by the kinds of cost that it becomes."""

    def by_nature(stage: str) -> dict[str, int]:
        found = {nature: sum(book.yen(stage, nature, code) for code in v.CLASSES) for nature in v.NATURES}
        return found | {"generation": book.yen(stage, "generation")}

    if ("earlier",) in book:
        return {(stage,): by_nature(stage) for stage in ("earlier", "difference")}
    sources: dict[Key, dict[str, int]] = {}
    for function in v.NETWORK_FUNCTIONS:
        shared = book.yen("generation", function, "generation")
        fixed, variable = (book.yen("nature", function, nature) for nature in v.NATURES[:2])
        sources["function", function] = {"fixed": fixed - shared, "variable": variable, "generation": shared}
    sources["function", "customer"] = {"customer": book.yen("function", "customer")}
    sources["function", "general_sales"] = by_nature("art18")
    others = Counter(by_nature("total"))
    for parts in sources.values():
        others.subtract(parts)
    return sources | {_OTHERS: others}
