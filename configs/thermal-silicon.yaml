# quick: --set frequencies=[100,187] --set grid.step=100
#
# Figs. 7.3 to 7.6 of the thesis: a cube of doped silicon, 500 um on 25^3 voxels. The maps of
# Fig. 7.6 are those at 187 and 917 GHz. For the lighter doping add
#   --set materials.wafer.silicon.electrons=8.8e20
units: {length: um, frequency: GHz}
frequencies: [50, 100, 187, 300, 450, 650, 917]

grid:
  step: 20
  size: [500, 500, 500]

materials:
  wafer: {silicon: {electrons: 8.8e21}}   # per cubic metre

shapes:
  - {name: cube, type: cuboid, size: [500, 500, 500], material: wafer}

thermal: {temperature: 300, method: modal}
