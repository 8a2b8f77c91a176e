# checkpoint/ is what a run of this scene left with --set thermal.realizations=8.
units: {length: mm, frequency: GHz}
frequencies: 300
grid: {step: 0.05}
materials: {lossy: {eps: 4, eps_loss: 1}}
shapes: [{type: cuboid, size: [0.1, 0.1, 0.1], material: lossy}]
thermal: {temperature: 300, method: monte_carlo, realizations: 12, seed: 1}
solver: {tolerance: 1.0e-8}
