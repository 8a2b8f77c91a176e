# Made the files beside it, with `vmom precompute scene.yaml -o grid.h5` and `vmom run`.
units: {length: mm, frequency: GHz}
frequencies: 20
grid: {step: 0.5, size: [1, 1, 1.5]}
materials: {glass: {eps: 3, eps_loss: 0.5}}
shapes: [{name: block, type: cuboid, size: [1, 1, 1.5], material: glass}]
plane_wave: {theta: 150, phi: 20, e_theta: 1}
solver: {tolerance: 1.0e-8}
outputs:
  far_field: {theta: [0, 60], phi: [0]}
  lines: [{name: axis, from: [0, 0, 0], to: [0, 0, 4], points: 3}]
