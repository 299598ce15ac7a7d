// The look that every document shares. A template starts with:
//   #import "/pdf/style.typ": *
//   #show: sheet.with(title: "請求書", number: data.number)

#let data = json(bytes(sys.inputs.data))
#let accent = rgb("#12304d")
#let muted = rgb("#566575")
#let rule = 0.4pt + rgb("#b8c2cd")
#let tint = rgb("#eef2f6")

// The font has one weight, so an outline stands in for bold.
#let bold(body) = context text(stroke: 0.025em + text.fill, body)
#let small(body) = text(size: 7.5pt, fill: muted, body)

// 1234567 as 1,234,567.
#let grouped(number) = {
  let digits = str(calc.abs(number)).clusters().rev().chunks(3).map(group => group.rev().join()).rev().join(",")
  if number < 0 { "-" + digits } else { digits }
}
#let yen(number) = grouped(number) + "円"

#let sheet(title: "", number: "", body) = {
  set document(title: (title + " " + number).trim())
  set text(font: "Noto Sans JP", size: 9pt, lang: "ja", cjk-latin-spacing: none)
  set page(
    paper: "a4",
    margin: (x: 18mm, top: 18mm, bottom: 20mm),
    footer: context small[#title #number #h(1fr) #counter(page).display("1 / 1", both: true)],
  )
  show heading: it => block(above: 1.6em, below: 0.8em, sticky: true, text(size: 10.5pt, fill: accent, bold(it.body)))
  align(center, text(size: 18pt, fill: accent, tracking: 0.12em, bold(title)))
  v(2mm)
  body
}

// Labelled values: facts(("発行日", data.issue_date), ...). A pair with no value is left out.
#let facts(..pairs) = grid(
  columns: 2, column-gutter: 1.2em, row-gutter: 0.75em, align: left,
  ..pairs.pos().filter(pair => pair.at(1) not in (none, "")).map(pair => (text(fill: muted, pair.at(0)), [#pair.at(1)])).flatten(),
)

// A table whose header repeats on each page. `rows` is an array of arrays.
#let listing(header, rows, columns: auto, align: left) = table(
  columns: if columns == auto { (1fr,) + (auto,) * (header.len() - 1) } else { columns },
  align: align, inset: (x: 5pt, y: 5pt), stroke: (_, _) => (bottom: rule),
  fill: (_, row) => if row == 0 { tint },
  table.header(..header.map(cell => text(size: 8pt, cell))),
  ..rows.flatten().map(cell => [#cell]),
)

#let headline(label, value) = block(
  width: 100%, fill: tint, inset: 11pt, radius: 3pt,
  grid(columns: (1fr, auto), align: horizon, text(size: 10.5pt, label), text(size: 17pt, fill: accent, bold(value))),
)

#let warning(body) = block(width: 100%, stroke: 0.7pt + rgb("#a4231c"), inset: 7pt, text(fill: rgb("#a4231c"), body))
