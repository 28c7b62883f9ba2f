# Thirty months of earthworks. Everything here is synthetic.
# `kazashimo schedule scenario.yaml` finds the peaks, and `kazashimo run scenario.yaml` computes the peak twelve months.
format: 1
title: Earthworks (synthetic)
pollutants: [NO2]
weather: { joint_frequency: joint-frequency.csv, anemometer_height: 10 }
background: { NOx: 0.016, NO2: 0.012 }

schedule: { table: schedule.csv, period: peak-year }

sources:                  # each is one work unit; the schedule gives the counts and days
  clearing: &unit
    type: area
    polygon: [[0, 0], [500, 0], [500, 200], [0, 200]]
    height: 3
    hours: [8-12, 13-17]
    emission: { NOx: 3000 g/day }
  cutting: { <<: *unit, polygon: [[0, 0], [200, 0], [200, 200], [0, 200]], emission: { NOx: 5200 g/day } }
  filling: { <<: *unit, polygon: [[200, 0], [400, 0], [400, 200], [200, 200]], emission: { NOx: 4700 g/day } }
  paving: { <<: *unit, polygon: [[420, 0], [500, 0], [500, 80], [420, 80]], emission: { NOx: 3600 g/day } }

receptors:
  points:
    west-houses: { at: [60, -90] }
    east-school: { at: [500, -50] }
  grid: { x: [-300, 800], y: [-400, 500], spacing: 10 }
