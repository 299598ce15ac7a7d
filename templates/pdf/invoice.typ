#import "/pdf/style.typ": *
#show: sheet.with(title: data.title, number: data.number)

#let is-return = data.total < 0 and not data.is_purchase
#let legal-name = if data.is_purchase { "仕入明細書" } else if is-return { "適格返還請求書" } else { "適格請求書" }
// The heading and the tax table state the direction in words, so their figures carry no sign.
#let sign = if data.total < 0 { -1 } else { 1 }

#if not data.is_qualified {
  warning[登録番号などの記載事項がそろっていないため、本書は#if data.is_purchase [仕入税額控除の要件を満たす仕入明細書] else [#legal-name]ではありません。]
} else if not data.is_purchase {
  align(center, small[（#legal-name）])
}
#v(2mm)

#grid(
  columns: (1fr, 72mm), column-gutter: 10mm,
  [
    #block(width: 100%, stroke: (bottom: 0.7pt), inset: (bottom: 6pt), text(size: 13pt)[#data.party.name　御中])
    #data.party.address
    #if data.is_purchase and data.party.registration_number != "" [#parbreak() 登録番号　#data.party.registration_number]
    #v(3mm)
    #facts(
      ("契約番号", data.contract),
      ("取引内容", data.series),
      (if is-return { "返還の対象期間" } else { "取引期間" }, data.period),
      ("支払義務発生日", data.obligation_date),
      ("返還年月日", if is-return { data.issue_date }),
    )
  ],
  [
    #facts(("番号", data.number), ("発行日", data.issue_date))
    #v(3mm)
    #text(size: 11pt, bold(data.operator.name))

    #data.operator.address

    #if data.operator.registration_number != "" [登録番号　#data.operator.registration_number]
  ],
)

#v(3mm)
#if data.corrects != none [
  #data.corrects.date;発行の #data.corrects.number（取引期間 #data.corrects.period）を#if data.is_cancellation [、その訂正分を含めて取り消します。] else [訂正します。本書の金額は、発行済みの金額との差額です。]
]
#if data.replaces != none [取り消した #data.replaces に代えて再発行します。]

#headline(data.total_label + "（税込）", yen(sign * data.total))

#if data.total != 0 and not data.is_cancellation {
  facts(
    (if data.total > 0 or data.is_purchase { "支払期日" } else { "精算期日" }, data.due_date),
    ("振込先", if data.total > 0 { data.account }),
  )
}

= 税率ごとの合計
#listing(
  ("区分", "金額（税込）", "うち消費税額等"),
  (
    (str(data.tax_percent) + "%対象", yen(sign * (data.total - data.untaxed)), yen(sign * data.tax)),
    ..if data.untaxed != 0 { (("消費税の対象外", yen(sign * data.untaxed), "—"),) },
  ),
  columns: (1fr, 36mm, 36mm), align: (left, right, right),
)

= 料金の種類ごとの内訳
#listing(
  ("料金の種類", "税率", "件数", "金額（税込）"),
  data.kinds.map(kind => (
    kind.label, if kind.is_taxed { str(data.tax_percent) + "%" } else { "対象外" }, grouped(kind.charges), yen(kind.amount),
  )),
  columns: (1fr, 18mm, 18mm, 36mm), align: (left, right, right, right),
)
#if data.kinds.any(kind => kind.amount < 0) { small[内訳と明細のマイナスは、当社からお支払いまたは減額する金額です。] }

#if data.estimated > 0 [
  ※ 推定値による料金を#grouped(data.estimated)件含みます。確定後に差額を精算します。
]

#for remark in data.remarks { par(remark) }

#if data.is_purchase and data.remarks.len() == 0 [
  本書の内容に誤りがある場合は、支払期日までにご連絡ください。ご連絡がない場合は、記載のとおり確認いただいたものとします。
]

= 明細
#if data.charges == none [
  明細は#grouped(data.charge_count)件あるため、本書には合計のみを記載しています。1件ごとの金額と計算根拠は、ポータルの #data.number のページと、その明細ファイル（CSV・XLSX）でご確認ください。
] else {
  let rows(..cells) = table(
    columns: (52mm, 30mm, 1fr, 25mm), align: (left, left, left, right), stroke: none, inset: (x: 5pt, y: 3.5pt), ..cells,
  )
  block(sticky: true, below: 1mm, {
    small[料金は1件ごとに1円未満を切り捨てています。消費税額等は、本書の合計に対して1回だけ端数を切り捨てています。]
    if data.charges.any(charge => charge.lines.any(line => "→" in line.arithmetic)) {
      linebreak()
      small[「→」の右は、1つの単価では表せない金額（円）です。]
    }
    block(above: 2mm, rows(..("項目", "根拠", "算式", "金額（円）").map(cell => text(size: 8pt, cell))))
  })
  for charge in data.charges {
    let marks = (if charge.is_estimated { "※推定" }, if not charge.is_taxed { "（消費税の対象外）" }).join(" ")
    let is-long = charge.lines.map(line => 1 + line.notes.len()).sum(default: 0) > 20
    block(breakable: is-long, above: 0mm, below: 2mm, rows(
      fill: (_, row) => if row == 0 { tint },
      table.cell(colspan: 3)[#charge.subject　#charge.kind　#charge.period #marks], bold(yen(charge.difference)),
      ..charge.lines.map(line => (
        (line.label, line.article, line.arithmetic, line.amount).map(small),
        line.notes.map(note => table.cell(colspan: 4, inset: (left: 14pt, top: 0pt), small(note))),
      )).flatten(),
      ..if charge.more_lines > 0 { (table.cell(colspan: 4, small[ほか#charge.more_lines;行はポータルでご確認ください。]),) },
      ..if charge.amount != charge.difference {
        (table.cell(colspan: 4, align: right, small[訂正後 #yen(charge.amount) − 発行済み #yen(charge.amount - charge.difference)]),)
      },
    ))
  }
}
