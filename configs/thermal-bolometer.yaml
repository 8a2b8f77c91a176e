# quick: --set frequencies=300 --set grid.step=0.1 --set thermal.realizations=4
#
# A warm absorber under a plastic lens, by Monte Carlo: each shape's share, the RMS field and the
# pattern. The absorber keeps its own temperature while the lens takes each of the list in turn.
units: {length: mm, frequency: GHz}
frequencies: {start: 200, stop: 400, points: 5}

grid: {step: 0.05}

materials:
  plastic: {eps: 2.34, tan_delta: 0.01}
  absorber: {eps: 4, eps_loss: 3}

shapes:
  - {name: lens, type: sphere, radius: 0.6, truncation: 120, material: plastic}
  - {name: absorber, type: cuboid, size: [0.4, 0.4, 0.1], center: [0, 0, -0.35],
     material: absorber, temperature: 500}

thermal:
  temperature: [300, 77, 4]
  method: monte_carlo
  realizations: 100
  seed: 1

outputs:
  far_field: {theta: {start: 0, stop: 180, points: 61}, phi: [0, 90]}
