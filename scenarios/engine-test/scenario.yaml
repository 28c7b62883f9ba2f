# A site that promises cleaner machines, and backs that with an engine's test record. Everything here is synthetic.
# `kazashimo exhaust-test engine.yaml` shows the test's own calculation.
format: 1
title: Tested machines (synthetic)
pollutants: [NO2, SPM]
weather: { joint_frequency: joint-frequency.csv, anemometer_height: 10 }
background: { NOx: 0.016, NO2: 0.012, SPM: 0.018 }

sources:
  site:
    type: area
    polygon: [[0, 0], [200, 0], [200, 120], [0, 120]]
    height: 3
    hours: [8-12, 13-17]
    days_per_year: 250
    machines:
      - { name: excavator, count: 12, power: 100 kW, fuel_rate: 0.175 L/kWh, tier: 2, factors: { record: engine.yaml } }

cases:
  tested: {}
  tier-2:                 # the same machines, with the manual's factors
    sources:
      site:
        machines:
          - { name: excavator, count: 12, power: 100 kW, fuel_rate: 0.175 L/kWh, tier: 2 }

receptors:
  points:
    houses: { at: [100, -40] }
  grid: { x: [-200, 400], y: [-250, 350], spacing: 5 }

maps:                     # the same levels in both cases, so that their colours compare
  levels:
    NO2: [0.00002, 0.00005, 0.0001, 0.0002, 0.0005, 0.001, 0.002, 0.005, 0.01]
    SPM: [0.000005, 0.00001, 0.00002, 0.00005, 0.0001, 0.0002, 0.0005, 0.001, 0.002]
