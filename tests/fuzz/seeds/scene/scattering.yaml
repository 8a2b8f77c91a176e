units: {length: {wavelength_at: 300}, frequency: GHz}
frequencies: [100, 300]
grid: {step: 0.25, size: [1, 1, 1], center: [0, 0, 0], scheme: voxel}
background: {eps: [2, -0.1]}
shapes:
  - {type: sphere, radius: 0.5, truncation: 120, material: {file: f}}
  - {type: ellipsoid, semi_axes: [0.1, 0.2, 0.3], material: background}
plane_wave: [{theta: 180, phi: 0, e_theta: 1, e_phi: [0, 1]}]
outputs:
  far_field: {theta: {start: 0, stop: 180, step: 45}, phi: [0, 90]}
  lines: [{name: axis, from: [0, 0, 0], to: [0, 0, 1], points: 5}]
  points: [[0, 0, 2]]
gaussian_beam: {theta: 180, waist: 2, focus: [0, 0, 0]}
dipoles: [{position: [0, 0, 1], direction: x, moment: [0, 1]}]
