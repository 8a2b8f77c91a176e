# quick: --set frequencies=150 --set grid.step=0.1
# A dipole under a plastic lens two wavelengths across: a hemisphere on a short cylinder.
# From section 6.2 of J. Geng, Volumetric Method of Moments, TU Delft, 2022.
units: {length: mm, frequency: GHz}
frequencies: 294
grid: {step: 0.025}
materials:
  plastic: {eps: 2.34, tan_delta: 0.001}
  metal: {sigma: 1.0e7}
shapes:
  - {name: dome, type: sphere, radius: 1, truncation: 90, center: [0, 0, 0.39], material: plastic}
  - {name: extension, type: cylinder, radius: 1, height: 0.39, center: [0, 0, 0.195], material: plastic}
  - {name: dipole, type: cuboid, size: [0.5, 0.05, 0.05], center: [0, 0, -0.025], material: metal}
ports:
  - {name: feed, size: [0.1, 0.05, 0.05], center: [0, 0, -0.025], direction: x,
     impedance: 50, voltage: 1, material: metal}
outputs:
  far_field: {theta: {start: -180, stop: 180, points: 361}, phi: [0, 90]}   # the E and H planes
  lines: [{name: axis, from: [0, 0, 0], to: [0, 0, 1.39], points: 57}]
