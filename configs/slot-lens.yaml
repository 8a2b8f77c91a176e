# quick: --set frequencies=60 --set solver.tolerance=0.01
# A slot in a ground plane under a silicon lens, with a quarter-wave matching layer on its dome.
units: {length: mm, frequency: GHz}
frequencies: 300
grid: {step: 0.025}
# The slot's field points along x, so a quarter of the antenna is enough.
symmetry: {x: electric, y: magnetic}
materials:
  silicon: {eps: 11.9}
  parylene: {eps: 2.62, tan_delta: 0.01}
shapes:
  - {name: ground, type: cylinder, radius: 0.6, height: 0, material: pec}
  # This cuts the metal strictly inside it, so it reaches past the sheet on both sides.
  - {name: slot, type: cuboid, size: [0.05, 0.2, 0.05], material: background}
  - {name: coating, type: sphere, radius: 0.754, truncation: 90, center: [0, 0, 0.2], material: parylene}
  - {name: dome, type: sphere, radius: 0.6, truncation: 90, center: [0, 0, 0.2], material: silicon}
  - {name: extension, type: cylinder, radius: 0.6, height: 0.2, center: [0, 0, 0.1], material: silicon}
ports:
  # A bridge across the middle of the slot.
  - {name: feed, size: [0.05, 0, 0], direction: x, impedance: 50}
outputs:
  far_field: {theta: {start: -180, stop: 180, points: 361}, phi: [0, 90]}
