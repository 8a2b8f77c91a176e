"""How the solves converged."""

import numpy as np

from .._display import solved_results
from .common import Figures, Subject, panels

MOST_HISTORIES = 6


def figures(subject: Subject) -> Figures:
    results = subject.results
    solved = [index for index in solved_results(results) if results[index]["iterations"] > 0]
    traced = [index for index in solved if "residual_history" in results[index]]
    if not traced and len(solved) < 2:
        return
    count = bool(traced) + (len(solved) > 1)
    figure, row = panels(count, width=7 if count == 1 else 5.4)
    if traced:
        for index in traced[::-(-len(traced) // MOST_HISTORIES)]:
            row[0].semilogy(results[index]["residual_history"], label=subject.labels[index])
        row[0].set(xlabel="Iteration", ylabel="Relative residual")
        row[0].locator_params(axis="x", integer=True)
        row[0].legend()
    converged = np.asarray(results["converged"], dtype=bool)[solved]
    if len(solved) > 1:
        x, iterations = subject.frequencies[solved], np.asarray(results["iterations"])[solved]
        for which, style, label in ((converged, "oC0", "converged"),
                                    (~converged, "xC1", "not converged")):
            if which.any():
                row[-1].plot(x[which], iterations[which], style, label=label)
        row[-1].set(xlabel=subject.frequency_axis, ylabel="Iterations of the worst solve",
                    ylim=(0, 1.1 * iterations.max()))
        row[-1].locator_params(axis="y", integer=True)
        row[-1].legend()
    yield "convergence", "Convergence" if converged.all() else "Convergence: not reached", figure
