# quick: --set grid.step=0.1 --set frequencies=150
#
# An elementary dipole just inside the flat face of a quartz hemisphere: its power and its pattern,
# far away and at 10 mm.
units: {length: mm, frequency: GHz}
frequencies: 300

grid: {step: 0.04}

materials:
  quartz: {eps: 3.8}

shapes:
  - {name: lens, type: sphere, radius: 0.8, truncation: 90, material: quartz}

dipoles:
  - {position: [0, 0, 0.02], direction: x, moment: 1.0e-6}   # 10 mA over 0.1 mm

outputs:
  far_field:
    theta: {start: 0, stop: 180, step: 2}
    phi: {start: 0, stop: 355, step: 5}
    distance: 10
