# quick: --set frequencies=300 --set grid.step=0.05
# A half-wave dipole for 300 GHz: a square bar of metal with a gap of a fifth of its length.
units: {length: mm, frequency: GHz}
frequencies: {start: 200, stop: 400, points: 21}
grid: {step: 0.0125}
materials:
  metal: {sigma: 1.0e7}
shapes:
  - {name: dipole, type: cuboid, size: [0.5, 0.05, 0.05], center: [0, 0.025, 0.025], material: metal}
ports:
  # The port replaces the metal in its box, and drives 1 V across it from a source of 50 ohms.
  - {name: feed, size: [0.1, 0.05, 0.05], center: [0, 0.025, 0.025], direction: x, material: metal}
outputs:
  far_field: {theta: {start: 0, stop: 180, points: 181}, phi: [0, 90]}
