# 物流センターの工事中と供用後（2028 年、2035 年）を予測する例です。手順は docs/ja/development.md にあります。
# 配置、交通量、工程、機械の諸元、アイドリングの排出係数、濃度、気象は、すべて架空の値です。
# Everything here is synthetic, including the weather, which only has the layout of a JMA download.
format: 1
title: 物流センター建設事業（架空の例）
language: ja
crs: EPSG:6677                # 平面直角座標系 IX 系。座標は [東, 北] の順（m）です
pollutants: [NO2, SPM]
report:
  chapter: "9.1"
  decimals: { NOx: { annual: 6 }, NO2: { annual: 6 }, SPM: { annual: 7 } }   # 車両の小さな寄与も表に出します
  factors:                    # 環境保全措置を書かない影響要因には、記入欄が付きます
    建設機械の稼働:
      mitigation:
        - 排出ガス対策型の建設機械を使用する。
        - 施工区域に散水し、場内の運搬路には鉄板を敷く。

weather: { hourly: jma-2024.csv, fiscal_year: 2024, anemometer_height: 10, land_use: suburban }
background: { NOx: 0.018, NO2: 0.014, SPM: 0.016 }   # NOx と NO2 は ppm、SPM は mg/m3
targets: { NO2: { daily: 0.04 } }                    # 地域の目標値

sources:                      # どのケースにもある道路と、その一般車両（existing）
  国道:
    type: road
    path: [[-500, 0], [800, 0]]
    width: 16
    structure: at-grade
    factors: { speed: 50 }    # 排出係数の年次は、各ケースの year で決まります
    traffic: { existing: existing.csv }
  市道:
    type: road
    path: [[300, 0], [300, 700]]
    width: 7
    structure: at-grade
    factors: { speed: 30 }
    traffic: { existing: { daily: 4200, large_percent: 8, profile: profile.csv } }

receptors:
  points: receptors.csv       # 階ごとに 1 行
  sections:
    断面A: { road: 国道, at: [-120, 0], offsets: { 北側: -12, 南側: 12 } }
    断面B: { road: 市道, at: [300, 380], offsets: { 西側: -6, 東側: 6 } }
  grid:
    x: [-200, 500]
    y: [-200, 450]
    spacing: 10
    site_boundary: &敷地 [[0, 15], [285, 15], [285, 245], [0, 245]]

cases:                        # 上の内容との違いだけを書きます
  工事中:
    year: 2026
    pollutants: [NO2, SPM, dust]
    background: { dust: 2.5 } # t/km2/月
    schedule: { table: schedule.xlsx, period: peak-year }
    sources:
      国道: { traffic: { 工事用車両: construction.csv } }
      市道: { traffic: { 工事用車両: construction-city.csv } }
      # ここから下は 1 台（1 ユニット）分を書きます。台数と日数は、工程表の同じ名前の行から読みます。
      バックホウ: &機械
        type: area
        group: 建設機械
        polygon: *敷地
        height: 3
        hours: [8-12, 13-17]
        machines: [{ name: バックホウ, count: 1, power: 110 kW, fuel_rate: 0.15 L/kWh, tier: 2 }]
      ブルドーザ: { <<: *機械, machines: [{ name: ブルドーザ, count: 1, power: 130 kW, fuel_rate: 0.15 L/kWh, tier: 2 }] }
      杭打機: { <<: *機械, machines: [{ name: 杭打機, count: 1, power: 150 kW, fuel_rate: 0.09 L/kWh, tier: 2 }] }
      クローラクレーン: { <<: *機械, machines: [{ name: クローラクレーン, count: 1, power: 190 kW, fuel_rate: 0.08 L/kWh, tier: 2 }] }
      ポンプ車: { <<: *機械, machines: [{ name: ポンプ車, count: 1, power: 200 kW, fuel_rate: 0.08 L/kWh, tier: none }] }
      掘削工:
        type: dust
        group: 建設機械
        polygon: *敷地
        units: 1
        a: 17000              # 基準降下ばいじん量
        c: 2                  # 距離減衰を表す係数
        days_per_month: 20    # 工程表の稼働日数に置き換わります
        hours: [8-12, 13-17]
      場内運搬:
        type: dust
        group: 工事用車両
        path: &場内 [[150, 15], [150, 170]]
        vehicles_per_day: 1
        surface: steel-plates # 敷鉄板
        days_per_month: 20
        hours: [8-12, 13-17]

  供用2028年:
    year: 2028
    sources: &供用
      国道: { traffic: { 関連車両: related.csv } }
      市道: { traffic: { 関連車両: { daily: 300, large_percent: 15, profile: profile.csv } } }
      場内道路:
        type: road
        path: *場内
        width: 7
        structure: at-grade
        factors: { speed: 20 }
        traffic: { 関連車両: related.csv }
      駐車場:
        type: car-park
        polygon: [[20, 170], [220, 170], [220, 235], [20, 235]]
        traffic: { 駐車場: visits.csv }   # 時間別の来場台数。入庫と出庫を合わせて 1 台と数えます
        distance: 300                     # 1 台が入庫から出庫までに駐車場内を走る距離（m）
        factors: { speed: 20 }
        idling:
          minutes: { small: 1, large: 3 }
          NOx: { small: 0.01 g/min, large: 0.2 g/min }
          SPM: { small: 0.0002 g/min, large: 0.003 g/min }

  供用2035年:
    year: 2035
    sources: *供用
