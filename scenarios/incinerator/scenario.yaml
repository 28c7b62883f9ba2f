# ごみ焼却施設の煙突排ガスの予測一式です。数値はすべて架空（synthetic）です。解説は docs/ja/plant.md にあります。
format: 1
title: （仮称）ごみ焼却施設整備事業（架空の例）
language: ja
pollutants: [SO2, NO2, SPM, HCl, dioxins, mercury]

weather:
  joint_frequency: joint-frequency.csv
  anemometer_height: 10

# 年平均値のバックグラウンド濃度。単位は ppm、SPM は mg/m3、ダイオキシン類は pg-TEQ/m3、水銀は µg/m3 です。
background: { SO2: 0.001, NOx: 0.016, NO2: 0.012, SPM: 0.017, HCl: 0.0003, dioxins: 0.02, mercury: 0.002 }
conversion:
  no2: { method: exponential, ozone: { day: 0.028, night: 0.013 } }
sector_smoothing: true   # 外すと、年平均値の等濃度線が方位の境で段になります

sources:
  1号炉: &炉
    type: point
    at: [0, 0]
    height: 59
    stack:
      wet_gas: 48000 Nm3/h
      dry_gas: 40000 Nm3/h
      temperature: 170
      diameter: 1.1
      oxygen: { actual: 8, reference: 12 }   # 下の濃度は酸素 12% 換算値です
    emission:
      { SO2: 20 ppm, NOx: 50 ppm, SPM: 0.01 g/Nm3, HCl: 30 ppm, dioxins: 0.1 ng-TEQ/Nm3, mercury: 30 µg/Nm3 }
    days_per_year: 280
  2号炉: { <<: *炉 }

buildings:
  工場棟: { polygon: [[10, -20], [70, -20], [70, 20], [10, 20]], height: 35 }

one_hour:
  speed_at: source   # 風速は煙突頂部の値です
  background: { SO2: 0.008, NOx: 0.06, NO2: 0.04, SPM: 0.08, HCl: 0.001 }
  conditions:
    大気安定度不安定時: { speed: [1, 2], stability: [A, B] }
    上層逆転層発生時: { speed: 1, stability: A, lid: effective-height }
    ダウンウォッシュ時: { kind: downwash, stability: [C, D] }
    ダウンドラフト時: { speed: 1, stability: A, building_effect: downdraft }
    接地逆転層崩壊時: { kind: fumigation }
    海岸フュミゲーション時: { kind: coastal-fumigation, shore: 200 }

receptors:
  points:
    小学校: { at: [450, -700] }
    病院: { at: [-1100, 600] }
  grid: { x: [-2500, 2500], y: [-2500, 2500], spacing: 25 }
