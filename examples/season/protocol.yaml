# yaml-language-server: $schema=../../docs/protocol.schema.json
name: autumn-2025
title: A simulated autumn campaign
start: 2025-08-31
end: 2025-10-11              # the last day on which a dose counts
period: mmwr-week
sites: [North, South, West]
population: {ages: [12, 30], strata: [age, sex]}
onset_days: 21

products:
  alpha: {title: Vaccine A, doses: [all, 1, 2], planned_doses: {12-29: 1200000, 30+: 1800000}}
  beta: {title: Vaccine B, planned_doses: {12-29: 400000, 30+: 1600000}}

outcomes:
  myocarditis: {title: Myocarditis, risk_window: 1-21}
  gbs: {title: Guillain-Barré syndrome, risk_window: 1-21}
  bells-palsy: {title: Bell's palsy, risk_window: 1-21}
  itp: {title: Immune thrombocytopenia, risk_window: 1-21}
  myelitis: {title: Transverse myelitis, risk_window: 1-21}
  embolism: {title: Pulmonary embolism, risk_window: 1-21}
  appendicitis: {title: Appendicitis, risk_window: 1-21}
  fracture: {title: Wrist fracture, risk_window: 1-21, negative_control: true}

comparators:
  historical: {rates: rates.csv}
  self: {control_window: 43-63}

design: {spending: wald, min_events: 3, alpha: 0.01}
