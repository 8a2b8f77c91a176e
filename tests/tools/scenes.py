"""Small scenes for the tests of the tools. Some names are what markup would take for its own."""

SPHERE = """\
# A small lossy ball, off centre in a grid of three different sizes.
units: {length: mm, frequency: GHz}   # as ever
frequencies: [280, 300]
grid: {step: 0.05, size: [0.5, 0.6, 0.7], center: [0.1, 0, 0.2]}
materials:
  glass: {eps: 4, sigma: 1.0e0}
shapes:
  - {name: ball, type: sphere, radius: 0.2, center: [0.1, 0.05, 0.2], material: glass}
plane_wave: {theta: 180, phi: 0, e_theta: 1}
outputs:
  far_field: {theta: {start: 0, stop: 180, points: 19}, phi: [0, 90]}
  lines: [{name: a/b, from: [0.125, 0.075, 0.075], to: [0.125, 0.075, 0.325], points: 6}]
"""

MARKUP = "<img src=x onerror=alert(1)> $\\bad{$"

DIPOLES = f"""\
units: {{length: mm, frequency: GHz}}
frequencies: {{start: 250, stop: 350, points: 3}}
grid: {{step: 0.05}}
shapes:
  - {{name: '{MARKUP}', type: cuboid, size: [0.5, 0.05, 0.05], center: [0, 0.025, 0.025],
     material: pec}}
  - {{name: wire, type: cuboid, size: [0.4, 0, 0], center: [0, 0.3, 0], material: pec}}
ports:
  - {{name: '{MARKUP}', size: [0.1, 0.05, 0.05], center: [0, 0.025, 0.025], direction: x}}
  - {{name: =second, size: [0.1, 0, 0], center: [0, 0.3, 0], direction: x,
     reference_impedance: 75}}
outputs:
  far_field:
    theta: {{start: 0, stop: 180, points: 19}}
    phi: {{start: 0, stop: 345, points: 24}}
"""

WARM_CUBE = """\
units: {length: um, frequency: THz}
frequencies: [0.2, 0.3, 0.4]
grid: {step: 50}
materials:
  doped: {silicon: {electrons: 8.8e21}}
shapes:
  - {type: cuboid, size: [200, 200, 200], material: doped}
thermal: {temperature: 300, method: monte_carlo, realizations: 8}
outputs:
  far_field: {theta: {start: 0, stop: 180, points: 19}, phi: [0, 90]}
"""

ENDLESS = WARM_CUBE.replace("[0.2, 0.3, 0.4]", "0.3").replace("realizations: 8",
                                                              "realizations: 900000")
