# A street network and a haul route from GeoJSON, with Japanese tables and maps. Everything here is synthetic.
format: 1
title: 物流施設の工事用車両（架空の例）
language: ja
crs: EPSG:6677
pollutants: [NO2, SPM]

weather:
  wind_by_hour: wind-by-hour.csv

background: { NOx: 0.016, NO2: 0.012, SPM: 0.015 }
targets:
  NO2: { daily: 0.04, annual: 0.02 }

sources:
  streets:
    type: network
    links: links.geojson
    properties: { width: 幅員 }
    structure: at-grade
    factors: &at-40-km-h
      NOx: { small: 0.048, large: 0.353 }
      SPM: { small: 0.00054, large: 0.006663 }
    traffic:
      existing: { small: 小型車, large: 大型車, profile: profile.csv }   # daily totals in the links' properties
  haul-route:
    type: road
    path: haul-route.geojson
    width: 7
    structure: at-grade
    factors: *at-40-km-h
    traffic:
      project: trucks.csv

receptors:
  points: receptors.csv
  grid: { x: [-600, 600], y: [-550, 550], spacing: 5, site_boundary: site.geojson }

cases:
  工事中: {}
  現況: { sources: { haul-route: null } }
