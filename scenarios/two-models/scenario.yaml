# 同じ道路を、技術手法の予測式と相似理論モデルで計算して比べる例です。配置、交通量、濃度、気象は、すべて架空の値です。
# Everything here is synthetic, including the weather, which only has the layout of a JMA download.
# `kazashimo compare scenario.yaml` sets the two side by side. See docs/road-models.md.
format: 1
title: 道路の 2 つの拡散モデルの比較（架空の例）
language: ja
year: 2030
pollutants: [NO2]

# 相似理論モデルには、大気安定度を求められる毎時の気象が必要です。land_use は技術手法だけが使います。
weather: { hourly: jma-2024.csv, fiscal_year: 2024, anemometer_height: 10, land_use: suburban }
background: { NOx: 0.018, NO2: 0.014 }

sources:
  県道:
    type: road
    path: [[-600, 0], [600, 0]]
    width: 7
    structure: at-grade
    factors: { speed: 40 }
    traffic: { existing: existing.csv, project: project.csv }

one_hour:
  no2: ratio
  background: { NOx: 0.06, NO2: 0.04 }
  direction: S
  speed: 1
  stability: F                # 風の弱い晴れた夜。技術手法の予測式は、安定度によらず同じ値になります
  hour: 21-22

receptors:
  points:
    沿道の住宅: { at: [0, 15] }
    150m先の住宅: { at: [0, 150] }
  sections:
    断面: { road: 県道, at: [0, 0], offsets: { 北側: -6, 南側: 6 } }
  grid: { x: [-300, 300], y: [-250, 250], spacing: 5 }

cases:
  技術手法: {}
  相似理論: { road_model: { method: similarity, roughness: 0.1 } }   # 粗度長（m）。農地や低い建物がまばらな土地の値です
