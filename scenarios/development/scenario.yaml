# A development's road in 2025 and 2030, with and without a barrier. Everything here is synthetic.
# Try `kazashimo compare scenario.yaml`, and `kazashimo headroom scenario.yaml project`.
format: 1
title: Development road (synthetic)
pollutants: [NO2]
weather: { wind_by_hour: wind-by-hour.csv }   # one table for both source heights, for brevity

background: { NOx: 0.024, NO2: 0.018 }
targets: { NO2: { daily: 0.04 } }
growth: { from: 2025, traffic: { existing: 1 }, background: { NOx: -2, NO2: -2 } }   # percent a year

sources:
  avenue:
    type: road
    path: [[-400, -120], [0, 0], [400, 20]]
    width: 13
    structure: at-grade
    factors: { speed: 50 }                    # looked up for each case's year
    traffic:
      existing: existing.csv
      project:
        weekday: { daily: 2400, large_percent: 12, profile: profile.csv }
        holiday: { daily: 5200, large_percent: 3, profile: profile.csv }
        holidays_per_year: 120

receptors:
  points:
    house: { at: [60, -12] }
    clinic: { at: [-90, 45] }
  grid: { x: [-200, 200], y: [-160, 160], spacing: 2 }

cases:
  2025: { year: 2025 }
  2030: { year: 2030 }
  2025-barrier: { year: 2025, sources: { avenue: { barrier: 3 } } }
  2030-barrier: { year: 2030, sources: { avenue: { barrier: 3 } } }
