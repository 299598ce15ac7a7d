"""Bank records laid out by offset, independently of the product's own writer. Days are Reiwa YYMMDD."""

NAME = "ｶ)ｶｸｳﾃﾞﾝﾘﾖｸ"


def record(fields):
    data = bytearray(b" " * 200)
    for offset, text in fields.items():
        data[offset : offset + len(text)] = text.encode("cp932")
    return bytes(data)


END = record({0: "9"})


def notice_line(reference, day, amount, *, name=NAME, code="", cancelled=False):
    fields = {0: f"2{reference:06}{day}{day}", 19: f"{amount:010}", 29: "0" * 10, 39: code.zfill(10), 49: name}
    return record({**fields, 127: "1" if cancelled else " "})


def notice(*lines):
    groups = ([int(line[19:29]) for line in lines if line[127:128] == flag] for flag in (b" ", b"1"))
    trailer = "8" + "".join(f"{len(amounts):06}{sum(amounts):012}" for amounts in groups)
    return [
        record({0: "1010" + "070630" * 3, 22: "9999", 41: "001", 59: "11234567"}),
        *lines,
        record({0: trailer}),
        END,
    ]


def statement_line(reference, day, amount, kind="111", *, name=NAME):
    """`kind` is 入払区分 and 取引区分 together."""
    return record({0: f"2{reference:08}{day}{day}", 21: kind, 24: f"{amount:012}", 71: "0" * 10, 81: name})


def statement(*lines):
    ins, outs = ([int(line[24:36]) for line in lines if line[21:22] == way] for way in (b"1", b"2"))
    header = {0: "1030" + "070630" * 3, 22: "9999", 41: "001", 62: "10001234567", 113: "1", 115: f"{10**6:014}"}
    sums = (
        f"8{len(ins):06}{sum(ins):013}{len(outs):06}{sum(outs):013}1{10**6 + sum(ins) - sum(outs):014}{len(lines):07}"
    )
    return [record(header), *lines, record({0: sums}), END]
