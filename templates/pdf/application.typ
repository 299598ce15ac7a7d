#import "/pdf/style.typ": *
#show: sheet.with(title: data.title, number: data.number)

#let operator = if data.operator.name == "" { "一般送配電事業者" } else { data.operator.name }

#grid(
  columns: (1fr, auto), column-gutter: 2em,
  [#text(size: 12pt, bold(data.party.name + " 御中")) \ #data.party.address],
  if data.family == "OPERATOR" {
    facts(("通知番号", data.number), ("契約番号", data.contract), ("通知日", data.decided_date))
  } else {
    facts(("申込番号", data.number), ("契約番号", data.contract), ("受付日", data.received_date), ("作成日", data.decided_date))
  },
)
#align(right)[#bold(operator) \ #data.operator.address]

#headline(data.article, data.kind)

#if data.family == "STUDY" [
  お申込みについて検討した結果を、次のとおりお知らせいたします。
] else if data.code == "cancellation" [
  託送供給等約款にもとづき、次のとおり解約いたしますので、お知らせいたします。契約期間中の料金その他の債権債務は、契約の消滅によっては消滅いたしません（約款56）。
] else if data.family == "OPERATOR" [
  託送供給等約款にもとづき、次のとおりお知らせいたします。
] else [
  当社は、#(data.decided_date)にこのお申込みを承諾いたしました。契約の内容は次のとおりとし、この書面に定めのない事項は、上記の規定を含む約款等によります。
]

#let pairs(rows) = listing(("項目", "内容"), rows, columns: (1fr, 1fr))

#if data.answer.len() > 0 [
  = 当社の回答
  #pairs(data.answer)
]
#if data.comparison.any(row => row.at(1) != "") [
  = 契約の内容
  #listing(("項目", "変更前", "変更後"), data.comparison, columns: (1fr, 1fr, 1fr))
] else if data.comparison.len() > 0 [
  = #if data.family == "STUDY" [今後の手続き] else [契約の内容]
  #pairs(data.comparison.map(row => (row.at(0), row.at(2))))
]
= #if data.family == "OPERATOR" [通知の内容] else [申込みの内容]
#pairs(data.summary)
