# yaml-language-server: $schema=../../docs/protocol.schema.json
name: demo-2025
title: A simulated autumn campaign
start: 2025-08-31
end: 2025-10-25
period: mmwr-week
sites: [North, South, West]
population: {ages: [12, 30], strata: [age, sex]}
onset_days: 21

products:
  alpha: {title: Vaccine A, codes: ["901"], doses: [1, 2], planned_doses: 45000}
  beta: {title: Vaccine B, codes: ["902"], planned_doses: 45000}

outcomes:
  myocarditis: {title: Myocarditis, codes: [I40*, I51.4], clean_window: 90, risk_window: 1-21}
  gbs: {title: Guillain-Barré syndrome, codes: [G61.0], clean_window: 90, risk_window: 1-21}
  bells-palsy: {title: Bell's palsy, codes: [G51.0], clean_window: 90, risk_window: 1-21}
  embolism: {title: Pulmonary embolism, codes: [I26*], clean_window: 90, risk_window: 1-21}
  fracture: {title: Wrist fracture, codes: [S62*], clean_window: 90, risk_window: 1-21, negative_control: true}

comparators:
  historical: {from: 2024-01-01, to: 2024-12-31}
  self: {control_window: 22-42}

design: {spending: wald, min_events: 3, alpha: 0.01}
