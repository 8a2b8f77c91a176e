# quick: --set grid.step=0.2 --set frequencies=100
#
# A plastic ball lens focuses a Gaussian beam onto its far side.
units: {length: mm, frequency: GHz}
frequencies: 300

grid: {step: 0.05}

materials:
  plastic: {eps: 2.34, tan_delta: 0.001}

shapes:
  - {name: ball, type: sphere, radius: 1.5, material: plastic}

# From below, with its waist at the ball's lower pole.
gaussian_beam: {theta: 180, e_theta: 1, waist: 1.2, focus: [0, 0, -1.5]}

outputs:
  lines:
    - {name: axis, from: [0, 0, -3], to: [0, 0, 5], points: 161}
    - {name: spot, from: [-2, 0, 1.55], to: [2, 0, 1.55], points: 81}
