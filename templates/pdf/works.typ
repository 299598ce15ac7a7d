#import "/pdf/style.typ": *
#let agreed = data.agreed_date != none
#show: sheet.with(title: if agreed { "工事費負担金契約書" } else { "工事費見積書" }, number: data.number)

#grid(
  columns: (1fr, auto), column-gutter: 2em,
  [#text(size: 12pt, bold(data.party.name + " 御中")) \ #data.party.address],
  facts(("工事番号", data.number), ("契約番号", data.contract), ("見積日", data.estimate_date), ("合意日", data.agreed_date)),
)
#align(right)[#bold(if data.operator.name == "" { "一般送配電事業者" } else { data.operator.name }) \ #data.operator.address]

#headline("工事費（消費税等相当額を含みます）", yen(data.amount))

= 工事の内容
#facts(("工事の種類", data.purpose), ("地点特定番号", data.point), ("場所と内容", data.description), ("完成希望日", data.wanted_date))

= 算定の内訳
#listing(
  ("項目", "根拠", "数量", "単価（円）", "係数", "金額（円）"),
  data.lines.map(line => (
    [#line.label #for note in line.notes [\ #small(note)]],
    line.article,
    line.quantity + " " + line.unit,
    line.price,
    [#line.factors.map(factor => [× #factor.at(0) #small(factor.at(1))]).join(linebreak())],
    line.amount,
  )),
  columns: (1.3fr, auto, auto, auto, 1fr, auto),
  align: (left, left, right, right, left, right),
)

= 条件
+ 工事費は、原則として工事に着手する前にお支払いいただきます（約款71(1)、73(1)）。
+ 工事の完成後、約款71(2)に該当する場合は精算し、差額を請求し、またはお返しいたします。
+ 供給の開始に至らないで取りやめる場合は、それまでに要した実費を申し受けます（約款72）。
+ 施設した供給設備は当社の所有といたします（約款57(3)）。この書面に定めのない事項は、託送供給等約款によります。
