"""The ordinance's vocabulary. A figure's key is a tuple of these codes, so its label comes from them too."""

from contracts.terms.messages import Message, say

NAMES: dict[str, str] = {}
"""What the ordinance, and so a workbook, calls each code."""
LABELS: dict[str, Message] = {}


def _terms(*rows: tuple[str, str, Message]) -> tuple[str, ...]:
    for code, name, label in rows:
        NAMES[code], LABELS[code] = name, label
    return tuple(row[0] for row in rows)


DEPARTMENTS = _terms(
    ("hydro", "水力発電費", say("Hydro generation cost")),
    ("thermal", "火力発電費", say("Thermal generation cost")),
    ("new_energy", "新エネルギー等発電等費", say("New energy generation cost")),
    ("transmission", "送電費", say("Transmission cost")),
    ("substation", "変電費", say("Substation cost")),
    ("distribution", "配電費", say("Distribution cost")),
    ("sales", "販売費", say("Sales cost")),
    ("overhead", "一般管理費等", say("Overhead cost")),
)
FUNCTIONS = _terms(
    ("all_islands", "総離島等供給費", say("Total island supply cost")),
    ("all_ancillary", "総アンシラリーサービス費", say("Total ancillary service cost")),
    ("all_transmission", "総送電費", say("Total transmission cost")),
    ("receiving", "受電用変電サービス費", say("Receiving substation cost")),
    ("distributing", "配電用変電サービス費", say("Distribution substation cost")),
    ("high_lines", "高圧配電費", say("High-voltage line cost")),
    ("low_lines", "低圧配電費", say("Low-voltage line cost")),
    ("dispatch", "給電費", say("Dispatch cost")),
    ("customer", "需要家費", say("Customer cost")),
    ("general_sales", "一般販売費", say("General sales cost")),
)
CLASSES = _terms(
    ("extra_high", "特別高圧", say("Extra-high voltage")),
    ("high", "高圧", say("High voltage")),
    ("low", "低圧", say("Low voltage")),
)
MEASURES = _terms(
    ("peak_kw", "最大電力", say("Maximum power")),
    ("summer_kw", "夏期尖頭時責任電力", say("Demand at the summer peak")),
    ("winter_kw", "冬期尖頭時責任電力", say("Demand at the winter peak")),
    ("contract_kw", "延契約電力", say("Contract kW-months")),
    ("input_kwh", "発受電等量", say("Energy input")),
    ("contracts", "口数", say("Contract-months")),
    ("sold_kwh", "販売電力量", say("Energy sold")),
)
DRIVERS = _terms(
    ("headcount", "人員数比", say("By headcount")),
    ("floor_area", "業務用建物床面積比", say("By floor area")),
    ("rented_area", "業務用建物床面積比(賃借)", say("By rented floor area")),
    ("owned_area", "業務用建物床面積比(自己所有)", say("By owned floor area")),
    ("book_cost", "帳簿原価比", say("By book cost")),
    ("book_value", "帳簿価額比", say("By book value")),
    ("capacity", "変圧器容量比・認可出力比", say("By transformer capacity or licensed output")),
    ("sites", "箇所数比", say("By number of sites")),
    ("research_share", "研究費比", say("By research cost")),
    ("contract_count", "契約口数比", say("By number of contracts")),
    ("cause", "発生の主な原因", say("By main cause")),
)
KINDS_OF_BASIS = _terms(
    ("direct", "直課", say("Assigned directly")),
    ("driver", "配分基準", say("Allocation basis")),
    ("own", "事業者設定基準", say("Operator's filed basis")),
)
SPLITS = _terms(
    ("split_overhead", "一般管理費等の配分", say("Split of overhead")),
    ("split_generating", "発電費の配分", say("Split of generation cost")),
    ("split_substation", "変電費の配分", say("Split of substation cost")),
    ("split_distribution", "配電費の配分", say("Split of distribution cost")),
    ("split_lines", "高圧・低圧配電費の配分", say("Split of line cost")),
    ("split_sales_area", "販売費の地域別配分", say("Split of sales cost by area")),
    ("split_sales", "非離島等の販売費の配分", say("Split of mainland sales cost")),
    ("split_island_sales", "離島の販売費の配分", say("Split of island sales cost")),
    ("split_designated_sales", "指定区域の販売費の配分", say("Split of designated-area sales cost")),
    ("split_traded", "購入販売電源項目の配分", say("Split of traded power")),
    ("split_smoke", "環境対策費の区分", say("Split of smoke control cost")),
    ("split_nature", "固定費・可変費の配分", say("Split into fixed and variable cost")),
    ("split_demand", "送配電関連需要の値", say("Demand values for the ratios")),
    ("split_revenue", "託送収益等の配分", say("Split of other wheeling revenue")),
    ("split_interconnection", "系統連系収益の配分", say("Split of interconnection revenue")),
    ("split_sundry", "雑収益等の費用区分への配分", say("Split of sundry revenue by kind of cost")),
    ("split_sundry_class", "雑収益等の需要種別への配分", say("Split of sundry revenue by class")),
)
FUELS = _terms(
    ("oil", "石油", say("Oil")),
    ("coal", "石炭", say("Coal")),
    ("lng", "液化天然ガス", say("Liquefied natural gas")),
)
GENERATION_VALUES = _terms(
    ("generator_kw", "発電側の延契約電力", say("Generators' contract kW-months")),
    ("supported_kw", "うちFIT・FIP経過措置分", say("Of which under earlier FIT or FIP support")),
    ("small_kw", "うち10kW未満分", say("Of which under 10 kW")),
    (
        "transitional_transmission",
        "経過措置期間の総送電費の固定費",
        say("Fixed transmission cost in the transitional years"),
    ),
    (
        "transitional_receiving",
        "経過措置期間の受電用変電サービス費の固定費",
        say("Fixed receiving cost in the transitional years"),
    ),
)
STAGES = _terms(
    ("cap", "収入の見通し", say("Revenue cap")),
    ("item", "期間原価等項目", say("Cost item")),
    ("booked", "部門別の整理額", say("Booked to the department")),
    ("department", "第一次整理原価", say("Department cost")),
    ("function", "送配電関連費", say("Network cost")),
    ("nature", "固定費・可変費", say("Fixed and variable cost")),
    ("demand", "送配電関連需要", say("Network demand")),
    ("demand_side", "需要側", say("Demand side")),
    ("generation", "発電側", say("Generation side")),
    ("ratio", "割合", say("Ratio")),
    ("three_classes", "三需要種別に配分するもの", say("Shared by the three classes")),
    ("two_classes", "二需要種別に配分するもの", say("Shared by high and low voltage")),
    ("low_only", "低圧需要のみのもの", say("Low voltage only")),
    ("art13", "固有費", say("The classes' own cost")),
    ("art14", "電源開発促進税の配分", say("Allocated power development tax")),
    ("art15", "賠償負担金相当金等の配分", say("Allocated nuclear levies")),
    ("art16", "託送収益等の配分額", say("Allocated other wheeling revenue")),
    ("art17", "振替損失調整額の配分", say("Allocated transfer losses")),
    ("art18", "一般販売費の配分", say("Allocated general sales cost")),
    ("art19", "検討料収益等の配分", say("Allocated listed sundry revenue")),
    ("art20", "追加事業報酬の配分", say("Allocated extra return")),
    ("art21", "その他の雑収益・預金利息の配分", say("Allocated other sundry revenue and interest")),
    ("art22", "事業税等の配分", say("Allocated business tax and others")),
    ("art22_2", "算定省令の調整額の配分", say("Allocated cap adjustments")),
    ("added", "総追加費", say("Total added cost")),
    ("so_far", "第13条からの累計", say("Running total from article 13")),
    ("change", "変動可変費", say("Change in variable cost")),
    ("earlier", "変更前の原価等", say("Cost before the change")),
    ("difference", "原価等の変動分", say("Change in cost")),
    ("total", "原価等", say("Cost to recover")),
)
OTHER_TERMS = _terms(
    ("fixed", "固定費", say("Fixed cost")),
    ("variable", "可変費", say("Variable cost")),
    ("island", "離島供給費", say("Island supply cost")),
    ("designated", "指定区域供給費", say("Designated-area supply cost")),
    ("mainland", "非離島等供給費", say("Mainland supply cost")),
    ("last_resort", "最終保障供給費", say("Last-resort supply cost")),
    ("bought_ancillary", "他社アンシラリーサービス費", say("Bought ancillary service cost")),
    ("lines", "配電需要家費以外", say("Other than customer cost")),
    ("smoke", "環境対策費", say("Smoke control cost")),
    ("not_smoke", "環境対策費以外", say("Other than smoke control")),
    ("network", "八つの送配電機能", say("The eight network functions")),
    ("rest", "直課後の残額", say("Left after direct assignment")),
    ("same_item", "直課された当該項目の比", say("By the item's own direct amounts")),
    ("all_costs", "各部門原価比", say("By the departments' direct costs")),
)
FIXED_ITEMS = _terms(
    ("officers", "役員給与", say("Officers' pay")),
    ("retirement", "退職給与金", say("Retirement benefits")),
    ("welfare", "厚生費", say("Staff welfare")),
    ("water", "水利使用料", say("Water rights")),
    ("compensation", "補償費", say("Compensation paid")),
    ("rent", "賃借料", say("Rent paid")),
    ("insurance", "損害保険料", say("Insurance premiums")),
    ("promotion", "普及開発関係費", say("Promotion cost")),
    ("research", "研究費", say("Research cost")),
    ("property_tax", "固定資産税", say("Property tax")),
    ("other_tax", "雑税", say("Miscellaneous taxes")),
    ("depreciation", "減価償却費", say("Depreciation")),
    ("disposal", "固定資産除却費", say("Disposal of fixed assets")),
    ("shared_plant", "共有設備費等分担額", say("Share of joint plant")),
    ("shared_plant_credit", "共有設備費等分担額(貸方)", say("Share of joint plant (credit)")),
    ("development", "開発費", say("Development cost")),
    ("development_amortised", "開発費償却", say("Amortised development cost")),
    ("shares", "株式交付費", say("Share issue cost")),
    ("shares_amortised", "株式交付費償却", say("Amortised share issue cost")),
    ("bonds", "社債発行費", say("Bond issue cost")),
    ("bonds_amortised", "社債発行費償却", say("Amortised bond issue cost")),
    ("income_tax", "法人税等", say("Corporate income tax")),
    ("return", "電気事業報酬", say("Return on the business")),
)
MIXED_ITEMS = _terms(
    ("wages", "給料手当", say("Wages")),
    ("wages_credit", "給料手当振替額(貸方)", say("Wages transferred (credit)")),
    ("casual_wages", "雑給", say("Casual wages")),
    ("supplies", "消耗品費", say("Consumable supplies")),
    ("repairs", "修繕費", say("Repairs")),
    ("wheeling_paid", "託送料", say("Wheeling charges paid")),
    ("inter_operator", "事業者間精算費", say("Inter-operator settlement cost")),
    ("outsourcing", "委託費", say("Outsourcing")),
    ("training", "養成費", say("Staff training")),
    ("sundries", "諸費", say("Sundry expenses")),
    ("construction_credit", "建設分担関連費振替額(貸方)", say("Transferred to construction (credit)")),
    ("side_business_credit", "附帯事業営業費用分担関連費振替額(貸方)", say("Transferred to side businesses (credit)")),
)
VARIABLE_ITEMS = _terms(
    ("fuel", "燃料費", say("Fuel cost")),
    ("waste", "廃棄物処理費", say("Waste disposal")),
)
CUSTOMER_ITEMS = _terms(
    ("meter_reading", "委託検針費", say("Outsourced meter reading")),
    ("collection", "委託集金費", say("Outsourced collection")),
    ("bad_debts", "貸倒損", say("Bad debts")),
)
TRADED_POWER = _terms(
    ("zone_power_bought", "地帯間購入電源費", say("Power bought between areas")),
    ("power_bought", "他社購入電源費", say("Power bought from others")),
    ("certificates", "非化石証書購入費", say("Non-fossil certificates")),
    ("zone_power_sold", "地帯間販売電源料", say("Power sold between areas")),
    ("power_sold", "他社販売電源料", say("Power sold to others")),
)
TRADED_TRANSMISSION = _terms(
    ("zone_transmission_bought", "地帯間購入送電費", say("Transmission bought between areas")),
    ("transmission_bought", "他社購入送電費", say("Transmission bought from others")),
    ("zone_transmission_sold", "地帯間販売送電料", say("Transmission sold between areas")),
    ("transmission_sold", "他社販売送電料", say("Transmission sold to others")),
)
LEVIES = _terms(
    ("damages_levy", "賠償負担金相当金", say("Nuclear damages levy")),
    ("decommissioning_levy", "廃炉円滑化負担金相当金", say("Smooth decommissioning levy")),
)
OTHER_REVENUE = _terms(
    ("wheeling_revenue", "託送収益", say("Other wheeling revenue")),
    ("inter_operator_revenue", "事業者間精算収益", say("Inter-operator settlement revenue")),
    ("lighting_revenue", "電灯料", say("Island lighting revenue")),
    ("power_revenue", "電力料", say("Island and last-resort power revenue")),
)
SUNDRY_REVENUE = _terms(
    ("sundry_revenue", "電気事業雑収益(その他)", say("Other sundry revenue")),
    ("deposit_interest", "預金利息", say("Interest on bank deposits")),
)
GENERAL_ITEMS = _terms(
    ("business_tax", "事業税", say("Business tax")),
    ("decommissioning", "廃炉等負担金", say("Decommissioning contribution")),
    ("own_use_credit", "電力費振替勘定(貸方)", say("Own use of power (credit)")),
    ("imbalance_balance", "インバランス収支過不足", say("Imbalance gain or loss")),
)
SINGLE_ITEMS = _terms(
    ("own_ancillary", "自社アンシラリーサービス費", say("Own ancillary service cost")),
    ("development_tax", "電源開発促進税", say("Power development tax")),
    ("transfer_losses", "振替損失調整額", say("Transfer loss adjustment")),
    ("extra_return", "追加事業報酬", say("Extra return")),
    (
        "interconnection_revenue",
        "電気事業雑収益(系統連系サービス)",
        say("Sundry revenue from interconnection services"),
    ),
    ("listed_revenue", "電気事業雑収益(検討料等)", say("Sundry revenue from study fees and the like")),
    ("cap_adjustment", "算定省令第16条から第18条までの額", say("Adjustments under the cap ordinance")),
)

BASIC_ITEMS = FIXED_ITEMS + MIXED_ITEMS + VARIABLE_ITEMS + CUSTOMER_ITEMS
"""基礎原価等項目, 算定規則8(2)."""
NETWORK_ITEMS = (*BASIC_ITEMS, "own_ancillary", *TRADED_POWER, *TRADED_TRANSMISSION)
"""The items that reach the ten functions, 算定規則10."""
ITEMS = tuple(dict.fromkeys(NETWORK_ITEMS + LEVIES + OTHER_REVENUE + SUNDRY_REVENUE + GENERAL_ITEMS + SINGLE_ITEMS))
CREDITS = frozenset(
    [*OTHER_REVENUE, *(item for item in ITEMS if item.endswith(("_credit", "_sold", "_revenue", "_interest")))]
)
"""The items that reduce the cap, and so are negative."""
NATURES = ("fixed", "variable", "customer")
SIDES = (*CLASSES, "generation")
NETWORK_FUNCTIONS = FUNCTIONS[:8]
