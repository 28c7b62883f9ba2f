# A synthetic record: a clean 100 kW diesel on the 8-mode cycle. No engine was measured.
format: 1
procedure: off-road-engine
fuel: diesel
cycle: 8-mode
method: mass
sampling: raw
exhaust_flow: air-and-fuel
measured_dry: [CO2, CO]
chiller_dew_point: 4 °C

engine:
  full_load: full-load.csv
  idle_speed: 800 rpm
  idle_tolerance: 50 rpm
  intermediate_speed: 1500 rpm
  rated_speed: 2200 rpm

test:
  table: modes.csv
  intake_air: { pressure: 100 kPa, humidity: 8 g/kg }
  drift:
    CO2: { span_gas: 14 %, zero_after: 0.01 %, span_after: 13.97 % }
    CO: { span_gas: 100 ppm, zero_after: 0.1 ppm, span_after: 100.3 ppm }
    THC: { span_gas: 50 ppmC, zero_after: 0.1 ppmC, span_after: 49.8 ppmC }
    NOx: { span_gas: 100 ppm, zero_after: 0.1 ppm, span_after: 99.5 ppm }
  pm:
    medium: glass-fibre
    room_before: { pressure: 100 kPa, temperature: 22 °C }
    room_after: { pressure: 100.2 kPa, temperature: 22.1 °C }
    filter: { before: 95.2000 mg, after: 95.6152 mg }

leak:
  volume: 2 L
  duration: 70 s
  sample_flow: 10 NL/min
  before: { pressure: 25.3 kPa, temperature: 20 °C }
  after: { pressure: 26.1 kPa, temperature: 20 °C }

quench:
  NO_dry: 180 ppm
  NO_wet: 174.1 ppm
  water: 3 %
  water_expected: 10 %
  NO_span: 200 ppm
  CO2_span: 20 %
  NO_blended: 99.6 ppm
  CO2_blended: 10 %
  CO2_expected: 11 %
