# quick: --set grid.step=0.0666666666667 --set outputs.lines[0].points=15
#
# The sphere of the thesis: permittivity 4, one wavelength in diameter, 81 voxels across. The Mie
# series gives an extinction efficiency of 2.459745. For the thesis's own discretisation add
#   --set grid.scheme=voxel --set grid.smoothing=false
units: {length: {wavelength_at: 300}, frequency: GHz}
frequencies: 300

grid:
  step: 0.012345679012345678   # 1/81
  size: [1, 1, 1]

materials:
  glass: {eps: 4}

shapes:
  - {name: sphere, type: sphere, radius: 0.5, material: glass}

# From below, so it travels along +z, polarised along x.
plane_wave: {theta: 180, phi: 0, e_theta: 1, e_phi: 0}

outputs:
  # The E plane and the H plane.
  far_field: {theta: {start: 0, stop: 180, points: 181}, phi: [0, 90]}
  # Through the centres of the 81 voxels on the axis.
  lines:
    - {name: axis, from: [0, 0, -0.49382716049382713], to: [0, 0, 0.49382716049382713], points: 81}
