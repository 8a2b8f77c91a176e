# quick: --set grid.step=0.05 --set frequencies.points=2
#
# A doped silicon bead with a quarter-wave coat, over a band and under two waves. Each frequency and
# wave gives a result, and spectrum.csv lists their cross-sections.
units: {length: mm, frequency: GHz}
frequencies: {start: 150, stop: 300, points: 7}

grid: {step: 0.02}

materials:
  silicon: {eps: 11.9, sigma: 10}
  coat: {eps: 3.45}

shapes:   # the core overwrites the middle of the coat
  - {name: coat, type: sphere, radius: 0.38, material: coat}
  - {name: core, type: sphere, radius: 0.2, material: silicon}

plane_wave:
  - {theta: 180, e_theta: 1}                               # linear, along +z
  - {theta: 60, phi: 30, e_theta: 0.707, e_phi: [0, 0.707]}   # circular, from above

outputs:
  fields: false   # a sweep needs no volumes
  far_field: {theta: {start: 0, stop: 180, step: 2}, phi: [0, 90]}
