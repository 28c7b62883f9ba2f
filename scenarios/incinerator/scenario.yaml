# An incinerator's stack: annual means, and one-hour values under three conditions. Everything here is synthetic.
format: 1
title: Incinerator (synthetic)
pollutants: [NO2, SO2]

weather:
  joint_frequency: joint-frequency.csv
  anemometer_height: 10

background: { NOx: 0.016, NO2: 0.012, SO2: 0.001 }
conversion: { no2: ratio }
sector_smoothing: true   # without it, the annual contours step at each sector's edge

sources:
  stack:
    type: point
    at: [0, 0]
    height: 59
    stack: { wet_gas: 48000 Nm3/h, dry_gas: 40000 Nm3/h, temperature: 170, diameter: 1.1 }
    emission: { NOx: 50 ppm, SO2: 20 ppm }   # in the dry gas, at its actual oxygen
    days_per_year: 280

one_hour:
  background: { NOx: 0.06, NO2: 0.04, SO2: 0.008 }

receptors:
  points:
    school: { at: [450, -700] }
    hospital: { at: [-1100, 600] }
  grid: { x: [-2500, 2500], y: [-2500, 2500], spacing: 25 }

cases:
  worst: {}
  inversion: { one_hour: { direction: NNW, speed: 1.5, stability: A-B, lid: 200, grid: true } }
  downwash: { one_hour: { speed: 18, stability: C }, receptors: { grid: null } }
