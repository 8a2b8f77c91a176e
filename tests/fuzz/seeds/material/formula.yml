DATA:
- type: formula 4
  wavelength_range: 0.5 2000
  coefficients: 2 1 0 0 1 0.1 0 0.2 2
- type: tabulated k
  data: |
    0.5 0.1
    2000 0
