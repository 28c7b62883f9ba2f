# Earthworks for a landfill: exhaust and dust fall.
#
# From a published assessment, model-transcribed: the seasonal wind, and the work units with their emissions, exhaust
# heights and dust coefficients. Units work 6 hours a day and 20 days a month.
#
# Synthetic: the site plan and receptors, the clock times of the six hours, the anemometer's height, the backgrounds,
# and joint-frequency.csv, which is the four seasons' roses with every hour taken as class D.
format: 1
title: Landfill earthworks (site plan synthetic)
pollutants: [NO2, SPM, dust]

weather:
  seasonal_rose: seasonal-rose.csv
  joint_frequency: joint-frequency.csv
  anemometer_height: 10

background: { NOx: 0.032, NO2: 0.021, SPM: 0.031, dust: 3 }
conversion: { no2: ratio }

sources:
  embankment:
    type: area
    polygon: &embankment [[0, 0], [300, 0], [300, 80], [100, 80], [100, 260], [0, 260]]
    height: 2.9
    units: { file: units.csv, where: { unit: embankment } }
    hours: [9-12, 13-16]
    days_per_year: 240
  excavation:
    type: area
    polygon: &pit [[160, 140], [300, 140], [300, 260], [160, 260]]
    height: 3.1
    units: { file: units.csv, where: { unit: excavation } }
    hours: [9-12, 13-16]
    days_per_year: 240

  embankment-dust: { type: dust, polygon: *embankment, units: 15, days_per_month: 20, a: 1500, c: 1.7 }
  excavation-dust: { type: dust, polygon: *pit, units: 6, days_per_month: 20, a: 1500, c: 1.7 }
  dump-truck-dust:
    type: dust
    polygon: [[0, 0], [300, 0], [300, 260], [0, 260]]
    units: 112
    days_per_month: 20
    a: 73
    c: 2.3

receptors:
  points:
    village: { at: [420, -260] }
    farm: { at: [-250, 330] }
  grid:
    x: [-450, 750]
    y: [-500, 700]
    spacing: 12
    site_boundary: [[-100, -100], [400, -100], [400, 360], [-100, 360]]
