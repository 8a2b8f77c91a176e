# quick: --set frequencies=[30,75] --set grid.step=0.25
#
# Fig. 7.1 of the thesis: the emissivity of a cube of permittivity 12 - j against its edge in
# wavelengths, here 0.05 to 1. The thesis's 11^3 voxels and scheme give 1.2020 at 0.25 and 0.8881
# at 1, on a grid that is coarse for this material. For converged values add
#   --set grid.scheme=edge --set grid.step=0.025
units: {length: {wavelength_at: 300}, frequency: GHz}
frequencies: {start: 15, stop: 300, points: 39}

grid:
  step: 0.09090909090909091   # 1/11
  size: [1, 1, 1]
  scheme: voxel

materials:
  absorber: {eps: 12, eps_loss: 1}

shapes:
  - {name: cube, type: cuboid, size: [1, 1, 1], material: absorber}

thermal: {temperature: 300}
