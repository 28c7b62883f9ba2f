# The island's five roads in months 14 and 18, on a weekday and a holiday. Try `kazashimo compare scenario.yaml`.
#
# The tables, widths, factors and backgrounds are model-transcribed from a published assessment. Assumed, as in the
# island-roads example: the bearings, one station's wind, and a NOx background of NO2 + 0.002 ppm. Also assumed: the
# works' traffic is the same on a holiday, and no2 and no4, which have none listed for month 18, have none.
# The roads are set 50 km apart, so that each stands alone.
format: 1
title: Island roads by month and day
pollutants: [NO2, SPM]
weather: { wind_by_hour: wind-by-hour.csv }

sources:
  no1:
    type: road
    path: [[-200, 0], [200, 0]]
    width: 8.0
    height: 1
    factors: { NOx: { small: 0.043, large: 0.46 }, SPM: { small: 0.0004, large: 0.0082 } }
    traffic:
      existing: { file: existing-traffic.csv, where: { road: no1, day: weekday } }
      project: { file: project-traffic.csv, where: { road: no1, month: 14 } }
  no2:
    type: road
    path: [[49800, 0], [50200, 0]]
    width: 7.0
    height: 1
    factors: { NOx: { small: 0.043, large: 0.46 }, SPM: { small: 0.0004, large: 0.0082 } }
    traffic:
      existing: { file: existing-traffic.csv, where: { road: no2, day: weekday } }
      project: { file: project-traffic.csv, where: { road: no2, month: 14 } }
  no3:
    type: road
    path: [[100000, -200], [100000, 200]]
    width: 6.8
    height: 1
    factors: { NOx: { small: 0.051, large: 0.549 }, SPM: { small: 0.0006, large: 0.0098 } }
    traffic:
      existing: { file: existing-traffic.csv, where: { road: no3, day: weekday } }
      project: { file: project-traffic.csv, where: { road: no3, month: 14 } }
  no4:
    type: road
    path: [[149800, 0], [150200, 0]]
    width: 6.0
    height: 1
    factors: { NOx: { small: 0.051, large: 0.549 }, SPM: { small: 0.0006, large: 0.0098 } }
    traffic:
      existing: { file: existing-traffic.csv, where: { road: no4, day: weekday } }
      project: { file: project-traffic.csv, where: { road: no4, month: 14 } }
  no5:
    type: road
    path: [[200000, -200], [200000, 200]]
    width: 6.4
    height: 1
    factors: { NOx: { small: 0.043, large: 0.46 }, SPM: { small: 0.0004, large: 0.0082 } }
    traffic:
      existing: { file: existing-traffic.csv, where: { road: no5, day: weekday } }
      project: { file: project-traffic.csv, where: { road: no5, month: 14 } }

receptors:
  sections:
    no1:
      road: no1
      at: [0, 0]
      offsets: { north: -7.3, south: 7.7 }
      background: { NOx: 0.008, NO2: 0.006, SPM: 0.014 }
    no2:
      road: no2
      at: [50000, 0]
      offsets: { north: -6.5, south: 4.5 }
      background: { NOx: 0.003, NO2: 0.001, SPM: 0.016 }
    no3:
      road: no3
      at: [100000, 0]
      offsets: { west: -5.9, east: 5.8 }
      background: { NOx: 0.003, NO2: 0.001, SPM: 0.016 }
    no4:
      road: no4
      at: [150000, 0]
      offsets: { north: -4.5, south: 7.2 }
      background: { NOx: 0.003, NO2: 0.001, SPM: 0.016 }
    no5:
      road: no5
      at: [200000, 0]
      offsets: { west: -6.0, east: 4.2 }
      background: { NOx: 0.003, NO2: 0.001, SPM: 0.016 }

cases:
  month-14-weekday: {}
  month-14-holiday:
    sources:
      no1: &holiday { traffic: { existing: &on-holiday { where: { day: holiday } } } }
      no2: *holiday
      no3: *holiday
      no4: *holiday
      no5: *holiday
  month-18-weekday:
    sources:
      no1: &later { traffic: { project: &month-18 { where: { month: 18 } } } }
      no2: &none { traffic: { project: null } }
      no3: *later
      no4: *none
      no5: *later
  month-18-holiday:
    sources:
      no1: &later-holiday { traffic: { existing: *on-holiday, project: *month-18 } }
      no2: &none-holiday { traffic: { existing: *on-holiday, project: null } }
      no3: *later-holiday
      no4: *none-holiday
      no5: *later-holiday
