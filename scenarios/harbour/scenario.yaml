# Harbour works: a dredger, barges on a route, machinery on the quay, and trucks. Everything here is synthetic.
format: 1
title: 岸壁整備工事（架空の例）
language: ja
crs: EPSG:6670
pollutants: [NO2, SPM, dust]

weather:
  wind_by_hour: wind-by-hour.csv
  joint_frequency: joint-frequency.csv   # over the working hours
  seasonal_rose: seasonal-rose.csv
  anemometer_height: 10
  land_use: suburban

background: { NOx: 0.016, NO2: 0.012, SPM: 0.015, dust: 2.1 }
conversion:
  no2: road-2013
  groups: { ships: { no2: ratio } }

sources:
  coast-road:
    type: road
    path: [[-900, 520], [0, 400], [900, 450]]
    width: 7
    structure: at-grade
    factors:
      NOx: { small: 0.048, large: 0.353 }
      SPM: { small: 0.00054, large: 0.006663 }
    traffic: { existing: existing.csv, trucks: project.csv }
  quay:
    type: area
    group: machinery
    polygon: &quay [[-200, 60], [150, 60], [150, 180], [-200, 180]]
    height: 3
    machines: machines.csv
    hours: &working [8-12, 13-17]
    days_per_year: 240
  dredger:
    type: point
    group: ships
    at: [50, -150]
    height: 10
    ships: [{ name: grab dredger, count: 1, power: 1600 PS, load: 0.4, fuel: 170 g/PSh, spm_g_per_kg: 1.5 }]
    hours: *working
    days_per_year: 180
  barges:
    type: route
    group: ships
    path: [[50, -150], [350, -400], [900, -500]]
    height: 5
    ships: [{ name: tug, count: 1, power: 1000 PS, load: 0.61, fuel: 100 kg/h, spm_g_per_kg: 1.5 }]
    hours: *working
    days_per_year: 180
  haul-road:
    type: dust
    group: trucks
    path: [[0, 180], [60, 300], [0, 400]]
    vehicles_per_day: 320
    days_per_month: 20
    surface: steel-plates

one_hour:               # the worst direction, speed and stability
  hour: 10-11
  background: { NOx: 0.04, NO2: 0.03, SPM: 0.05 }
  no2: ratio

receptors:
  points:
    住宅: { at: [-320, 520] }
    漁協: { at: [380, 200] }
  grid: { x: [-700, 700], y: [-650, 650], spacing: 10, site_boundary: [[-260, -260], [240, -260], [240, 240], [-260, 240]] }
