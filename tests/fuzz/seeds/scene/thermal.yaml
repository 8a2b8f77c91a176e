units: {length: um, frequency: THz}
frequencies: 1
grid: {step: 10}
shapes: {type: cuboid, size: [20, 20, 30], temperature: 77, material: {silicon: {electrons: 8.8e21}}}
thermal: {temperature: [4, 300], method: monte_carlo, realizations: 10, seed: 1, target_error: 0.1}
