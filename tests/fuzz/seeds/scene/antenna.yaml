units: {length: mm, frequency: GHz}
frequencies: {start: 250, stop: 350, points: 3, adaptive: true, tolerance: 0.01}
grid: {step: 0.5, scheme: edge, smoothing: true}
symmetry: {x: electric, y: magnetic}
materials:
  a: &a {eps: 2.3, tan_delta: 0.001}
  b: {<<: *a, drude: {sigma_dc: 170, tau: 2e-13}}
shapes:
  - {type: lens, diameter: 1, truncation: 63, material: a}
  - {type: cuboid, size: [2, 0.5, 0], material: pec}
  - {type: cylinder, radius: 0.5, height: 1, rotate: [{axis: x, angle: 60}], material: b}
ports:
  - {name: feed, size: [1, 0.5, 0], direction: x, impedance: [50, 1], voltage: 1}
solver: {tolerance: 1e-4, max_iterations: 20, preconditioner: metal, precision: mixed}
--set shapes[0].center=[0, 0, 0.1]
--set ports.feed.voltage=null
