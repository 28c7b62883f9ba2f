# One road with construction traffic. Everything here is synthetic: replace it with your own.
# `kazashimo check scenario.yaml` lists faults, and `kazashimo run scenario.yaml` computes.
format: 1
title: Coast road (synthetic)
language: en                # of the maps: en or ja
crs: EPSG:6677              # plane zone IX. x is east and y is north, in metres
pollutants: [NO2, SPM]      # also NOx, SO2 and CO

weather:
  wind_by_hour: wind-by-hour.csv   # at source height

background: { NOx: 0.016, NO2: 0.012, SPM: 0.015 }   # ppm; mg/m3 for SPM
conversion: { no2: road-2013, daily: road-2013 }
targets:
  NO2: { daily: 0.04 }      # a local target, beside the national standard

sources:
  coast-road:
    type: road
    path: [[-150, -600], [0, -200], [0, 200], [250, 600]]   # or a GeoJSON file
    width: 7                # of the carriageway, in metres
    structure: at-grade     # or embankment, cut, viaduct
    barrier: false          # or its height in metres
    factors:                # g/km
      NOx: { small: 0.048, large: 0.353 }
      SPM: { small: 0.00054, large: 0.006663 }
    traffic:                # one table for each group, both directions together
      existing: existing.csv
      project: project.csv

receptors:
  points:
    school: { at: [120, 40], height: 1.5 }
  sections:                 # offsets: metres to the right of the path's direction
    km-3: { road: coast-road, at: [0, 0], offsets: { west: -6, east: 6 } }
  grid: { x: [-400, 400], y: [-400, 400], spacing: 5 }

# Cases are changes to everything above:
# cases:
#   with-project: {}
#   without-project: { sources: { coast-road: { traffic: { project: null } } } }
