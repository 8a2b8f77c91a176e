# quick: --set frequencies.points=5
#
# Fig. 7.7 of the thesis: a current of 6 A/m^2 along x, in a cube of 5 um, inside a lossless slab of
# silicon at the shorted end of a square guide. The first mode propagates from 600 GHz. For the
# thermal emission of a doped slab add
#   --set waveguide.slab.material=wafer
units: {length: um, frequency: GHz}
frequencies: {start: 550, stop: 1190, points: 641}

materials:
  silicon: {eps: 11.9}
  wafer: {silicon: {electrons: 8.8e21}}

waveguide:
  width: 250
  height: 250
  slab: {thickness: 250, material: silicon}
  temperature: 300
  sources:   # from the slab's centre; the short is at z = -125
    - {name: x, position: [50, 0, 0], moment: [7.5e-16, 0, 0]}   # in A m
    - {name: y, position: [0, 100, 0], moment: [7.5e-16, 0, 0]}
    - {name: z, position: [0, 0, -40], moment: [7.5e-16, 0, 0]}
