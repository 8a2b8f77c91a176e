# quick: --set frequencies=150 --set grid.step=0.1
# Two dipole-fed plastic lenses side by side. Each frequency takes one solve a port, whatever the
# voltages: S21 is their coupling, and port_1/ and port_2/ in the results hold their own patterns.
units: {length: mm, frequency: GHz}
frequencies: 294
grid: {step: 0.05}
materials:
  plastic: {eps: 2.34, tan_delta: 0.001}
  metal: {sigma: 1.0e7}
shapes:
  - {type: sphere, radius: 1, truncation: 90, center: [0, -1, 0.4], material: plastic}
  - {type: sphere, radius: 1, truncation: 90, center: [0, 1, 0.4], material: plastic}
  - {type: cylinder, radius: 1, height: 0.4, center: [0, -1, 0.2], material: plastic}
  - {type: cylinder, radius: 1, height: 0.4, center: [0, 1, 0.2], material: plastic}
  # Printed strips, of no thickness, on the lenses' flat faces.
  - {type: cuboid, size: [0.4, 0.1, 0], center: [0, -1, 0], material: metal}
  - {type: cuboid, size: [0.4, 0.1, 0], center: [0, 1, 0], material: metal}
reference_impedance: 100
ports:
  # The second lags by a quarter period, which tilts the beam towards it.
  - {name: left, size: [0.1, 0.1, 0], center: [0, -1, 0], direction: x, impedance: 100, voltage: 1}
  - {name: right, size: [0.1, 0.1, 0], center: [0, 1, 0], direction: x, impedance: 100, voltage: [0, -1]}
outputs:
  far_field: {theta: {start: -180, stop: 180, points: 361}, phi: [0, 90]}
