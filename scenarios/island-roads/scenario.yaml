# Construction traffic on five roads of an island in Kagoshima: a weekday of month 14.
#
# Widths, offsets, factors, backgrounds, traffic and the 2020 wind are model-transcribed from a published assessment.
# Three illegible wind speeds are read as 2.1 (hour 15, ENE), 1.1 (19, NNE) and 2.5 (21, SE), and illegible weak-wind
# shares are restored from their row's sum.
#
# The assessment's text lacks the following, so they are assumed:
# - Bearings and positions. Each road is its section's 400 m, due north or east, at the origin of plane zone II.
#   The roads are far apart, so each is a case of its own.
# - Which of three stations serves which road. One station's wind serves all five.
# - The NOx background. It is taken as NO2 + 0.002 ppm.
format: 1
title: Island roads, weekday of month 14 (bearings and NOx background assumed)
crs: EPSG:6670
pollutants: [NO2, SPM, SO2]

weather:
  wind_by_hour: wind-by-hour.csv

conversion: { no2: road-2013, daily: road-2013 }

report: { comparison: false }   # the cases are different roads

receptors:
  grid: { x: [-300, 300], y: [-300, 300], spacing: 4 }

cases:
  no1:
    background: { NOx: 0.008, NO2: 0.006, SPM: 0.014, SO2: 0.002 }
    sources:
      no1:
        type: road
        path: [[-200, 0], [200, 0]]
        width: 8.0
        height: 1
        factors: # g/km at 50 km/h
          NOx: { small: 0.043, large: 0.46 }
          SPM: { small: 0.0004, large: 0.0082 }
          SO2: { small: 0.004, large: 0.008 }
        traffic:
          existing: { file: existing-traffic.csv, where: { road: no1, day: weekday } }
          project: { file: project-traffic.csv, where: { road: no1, month: 14 } }
    receptors:
      sections:
        no1: { road: no1, at: [0, 0], offsets: { north: -7.3, south: 7.7 } }

  no2:
    background: { NOx: 0.003, NO2: 0.001, SPM: 0.016, SO2: 0.001 }
    sources:
      no2:
        type: road
        path: [[-200, 0], [200, 0]]
        width: 7.0
        height: 1
        factors: # g/km at 50 km/h
          NOx: { small: 0.043, large: 0.46 }
          SPM: { small: 0.0004, large: 0.0082 }
          SO2: { small: 0.004, large: 0.008 }
        traffic:
          existing: { file: existing-traffic.csv, where: { road: no2, day: weekday } }
          project: { file: project-traffic.csv, where: { road: no2, month: 14 } }
    receptors:
      sections:
        no2: { road: no2, at: [0, 0], offsets: { north: -6.5, south: 4.5 } }

  no3:
    background: { NOx: 0.003, NO2: 0.001, SPM: 0.016, SO2: 0.001 }
    sources:
      no3:
        type: road
        path: [[0, -200], [0, 200]]
        width: 6.8
        height: 1
        factors: # g/km at 40 km/h
          NOx: { small: 0.051, large: 0.549 }
          SPM: { small: 0.0006, large: 0.0098 }
          SO2: { small: 0.005, large: 0.008 }
        traffic:
          existing: { file: existing-traffic.csv, where: { road: no3, day: weekday } }
          project: { file: project-traffic.csv, where: { road: no3, month: 14 } }
    receptors:
      sections:
        no3: { road: no3, at: [0, 0], offsets: { west: -5.9, east: 5.8 } }

  no4:
    background: { NOx: 0.003, NO2: 0.001, SPM: 0.016, SO2: 0.001 }
    sources:
      no4:
        type: road
        path: [[-200, 0], [200, 0]]
        width: 6.0
        height: 1
        factors: # g/km at 40 km/h
          NOx: { small: 0.051, large: 0.549 }
          SPM: { small: 0.0006, large: 0.0098 }
          SO2: { small: 0.005, large: 0.008 }
        traffic:
          existing: { file: existing-traffic.csv, where: { road: no4, day: weekday } }
          project: { file: project-traffic.csv, where: { road: no4, month: 14 } }
    receptors:
      sections:
        no4: { road: no4, at: [0, 0], offsets: { north: -4.5, south: 7.2 } }

  no5:
    background: { NOx: 0.003, NO2: 0.001, SPM: 0.016, SO2: 0.001 }
    sources:
      no5:
        type: road
        path: [[0, -200], [0, 200]]
        width: 6.4
        height: 1
        factors: # g/km at 50 km/h
          NOx: { small: 0.043, large: 0.46 }
          SPM: { small: 0.0004, large: 0.0082 }
          SO2: { small: 0.004, large: 0.008 }
        traffic:
          existing: { file: existing-traffic.csv, where: { road: no5, day: weekday } }
          project: { file: project-traffic.csv, where: { road: no5, month: 14 } }
    receptors:
      sections:
        no5: { road: no5, at: [0, 0], offsets: { west: -6.0, east: 4.2 } }
