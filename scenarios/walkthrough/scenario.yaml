# 工事用車両が走る道路の例です。手順は docs/ja/walkthrough.md にあります。
# 道路、交通量、濃度、気象はすべて架空の値です。jma-2024.csv も、気象庁の形式に合わせて乱数で作ったものです。
# Everything here is synthetic, including the weather, which only has the layout of a JMA download.
format: 1
title: 工事用車両の運行（架空の例）
language: ja                  # 報告書と図の言語
crs: EPSG:6677                # 平面直角座標系 IX 系。x は東向き、y は北向き（m）で、測量の X・Y とは逆です
pollutants: [NO2, SPM]

weather:
  hourly: jma-*.csv           # 名前が jma- で始まる CSV をすべて読みます
  fiscal_year: 2024           # 2024 年 4 月から 2025 年 3 月まで
  anemometer_height: 10       # 風速計の地上からの高さ（m）
  land_use: suburban          # urban（市街地）、suburban（郊外）、open（障害物のない平坦地）

background:                   # バックグラウンド濃度の年平均値
  NOx: 0.016                  # ppm
  NO2: 0.012                  # ppm
  SPM: 0.015                  # mg/m3

sources:
  県道:
    type: road
    path: [[-100, -600], [0, -250], [0, 250], [150, 600]]   # 中心線の座標
    width: 7                  # 車道部幅員（m）
    structure: at-grade       # at-grade（平面）、embankment（盛土）、cut（切土）、viaduct（高架）
    factors: { year: 2030, speed: 40 }   # 排出係数の年次と走行速度（km/h）
    traffic:                  # 往復合計の時間別交通量
      existing: existing.csv      # 一般車両
      project: construction.csv   # 工事用車両

receptors:
  points:                     # 予測地点。高さは、指定しなければ 1.5 m です
    小学校: { at: [80, 60] }
    住宅: { at: [-30, -90] }
    診療所: { at: [45, -140] }
  sections:                   # 予測断面。offsets は中心線からの距離（m）で、path の向きの右側が正です
    断面1: { road: 県道, at: [0, 0], offsets: { 西側: -6, 東側: 6 } }
  grid: { x: [-200, 200], y: [-200, 200], spacing: 10 }   # 等濃度線図の範囲と間隔（m）

cases:                        # 上の内容との違いだけを書きます。2 つ目以降は最初のケースと比較されます
  工事なし: { sources: { 県道: { traffic: { project: null } } } }
  工事中: {}
