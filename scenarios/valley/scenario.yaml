# 谷間の工場の煙突排ガスを、地形を考慮して予測する例です。地形、図面、気象、濃度はすべて架空（synthetic）です。
# Everything here is synthetic. The files only have the formats that a consultant is handed.
format: 1
title: 谷間の焼却施設（架空の例）
language: ja
crs: EPSG:6677
pollutants: [SO2, SPM]

weather: { joint_frequency: joint-frequency.csv, anemometer_height: 10 }
background: { SO2: 0.001, SPM: 0.014 }
sector_smoothing: true

terrain:
  elevation: dem.zip            # 基盤地図情報（数値標高モデル）と同じ形式の GML を、zip のまま読みます

sources:
  煙突:
    type: point
    at: [-40000, -20000]
    ground: 302                 # 造成後の地盤の標高（m）。省略すると標高データから求めます
    height: 45
    stack: { wet_gas: 24000 Nm3/h, dry_gas: 20000 Nm3/h, temperature: 165, diameter: 0.8 }
    emission: { SO2: 30 ppm, SPM: 0.02 g/Nm3 }
    days_per_year: 280

buildings:
  工場: { polygon: { file: plan.dxf, layer: 建物, units: mm }, height: 24 }

one_hour:
  speed_at: source
  background: { SO2: 0.006, SPM: 0.07 }
  conditions:
    大気安定度不安定時: { speed: 1, stability: A }
    安定時: { speed: 2, stability: E, direction: [WNW, ESE] }
    ダウンドラフト時: { speed: 1, stability: A, building_effect: downdraft }

receptors:
  points: receptors.zip         # シェープファイル（Shift_JIS）
  grid:
    around: 煙突
    radius: 1500
    spacing: 20
    site_boundary: { file: plan.dxf, layer: 敷地境界, units: mm }

maps:
  formats: [kml, dxf]           # 等濃度線を Google Earth と CAD にも渡せる形で書きます
  base: river.kml               # 実際の案件では { tiles: gsi-pale } で地理院の淡色地図を敷けます
