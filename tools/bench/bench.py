"""Prints one table of speed and memory figures. Each ratio's two sides are taken in this run, one
after the other, and each is the quickest of a few tries. It needs two idle cores."""

import argparse
import math
import sys
import tempfile
from collections.abc import Callable
from pathlib import Path

from measure import Bench, number_after, ratio, row

SIDES = (80, 128)
PEER_SPHERE = "-m 2 0 -lambda 1 -size 1"
TWO_WALLS = "symmetry={x: electric, y: magnetic}"
# From the Mie series, for a sphere of permittivity 11.9 and half a wavelength across.
SILICON_EXTINCTION = 4.718018


def step(across: int, diameter: float = 1) -> str:
    return f"grid.step={diameter / across!r}"


def seconds_per_product(bench: Bench, *settings: str, ranks: int = 1) -> float:
    summary = bench.solve(*settings, "outputs.fields=false", ranks=ranks)[1]
    return float(summary["timing_s"]["operator"] / summary["operator_products"])


def peer_seconds_per_product(bench: Bench, side: int) -> float:
    log = bench.peer(f"{PEER_SPHERE} -grid {side} -maxiter 9 -scat_matr none").output
    return number_after("matvec products:", log) / number_after("vector products:", log)


def against_peer(bench: Bench, side: int) -> None:
    """The mean product of a whole run on the sphere, on both sides."""
    theirs = math.inf
    ours = {"double": math.inf, "mixed": math.inf}
    for _ in range(3 if side < 100 else 1):
        theirs = min(theirs, peer_seconds_per_product(bench, side))
        for precision, best in ours.items():
            each = seconds_per_product(bench, step(side), f"solver.precision={precision}")
            ours[precision] = min(best, each)
    for precision, target in (("double", "≥ 2.5"), ("mixed", "≥ 4")):
        ratio(f"{side}³ sphere, {precision}: ADDA / product", theirs, ours[precision], target)


def product(bench: Bench) -> None:
    for side in SIDES:
        ours = bench.program("product", side, 1200 // side)
        for scheme in ("edge", "voxel"):
            ratio(f"{side}³ {scheme}: six plain transforms / product", ours["plain"],
                  ours[f"{scheme}_double"], "≥ 3")
        for precision in ("double", "single"):
            for body, name in (("cube", "edge"), ("sphere", "sphere")):
                ratio(f"{side}³ {body}, {precision}: product / bare line transforms",
                      ours[f"{name}_{precision}"], ours[f"lines_{precision}"], "≤ 1.5")
        if bench.adda:
            against_peer(bench, side)


def two_ranks(bench: Bench) -> None:
    for side in SIDES:
        times = bench.program("ranks", side, 1200 // side, ranks=2)
        for precision in ("double", "single"):
            alone = times[f"alone_{precision}"]
            ratio(f"{side}³ sphere, {precision}: one rank / two", alone,
                  times[f"shared_{precision}"], "≥ 1.6")
            ratio(f"{side}³ sphere, {precision}: the same for products that share nothing", alone,
                  times[f"each_{precision}"] / 2)


def whole(bench: Bench) -> None:
    def quickest(*settings: str, ranks: int = 1) -> float:
        return min(bench.solve(*settings, ranks=ranks)[0].seconds for _ in range(3))

    ours, folded = quickest(), quickest(TWO_WALLS)
    ratio("80³ sphere, whole run: one rank / two", ours, quickest(ranks=2))
    ratio("80³ sphere, whole run: no walls / two", ours, folded)
    ratio("80³ sphere, whole run: no coarse grid / one", quickest("solver.preconditioner=none"),
          ours)
    if bench.adda:
        theirs = min(bench.peer(f"{PEER_SPHERE} -grid 80 -eps 3").seconds for _ in range(2))
        ratio("80³ sphere, whole run: ADDA / vmom", theirs, ours, "≥ 4")
        ratio("80³ sphere, whole run: ADDA / vmom with two walls", theirs, folded, "≥ 10")


def phases(bench: Bench) -> None:
    """What surrounds the iteration, in products of the same run."""
    thin = ["shapes[0]={type: cuboid, size: [40, 0.05, 0.05], material: {eps: 2}}"]
    sphere = ["outputs.far_field={theta: {start: 0, stop: 180, step: 1}, "
              "phi: {start: 0, stop: 359, step: 1}}"]
    cases: list[tuple[str, list[str], list[str]]] = [
        ("80³ sphere: tables and their spectrum", [], ["VmomKernel"]),
        ("3200 × 4 × 4 rod: tables and their spectrum", thin, ["VmomKernel"]),
        ("80³ sphere: a full pattern at 1°", sphere, ["VmomFarField", "VmomFields"])]
    for name, settings, events in cases:
        brief = ["solver.max_iterations=8", "outputs.fields=false"]
        words = bench.on_sphere("run", settings + brief)
        log = bench.execute([*words, "-o", "out", "--force", "--", "-log_view"], allowed=3).output
        columns = {line.split()[0]: line.split() for line in log.splitlines() if line.strip()}
        each = float(columns["VmomProduct"][3]) / float(columns["VmomProduct"][1])
        ratio(f"{name} / product", sum(float(columns[event][3]) for event in events), each, "≤ 20")


def silicon(bench: Bench) -> None:
    """The coarsest grid from which on the extinction stays within 1 %."""
    found = None
    for across in range(40, 10, -2):
        done, summary = bench.solve(step(across, 0.5), "shapes[0].radius=0.25",
                                    "shapes[0].material.eps=11.9")
        area = math.pi * (across * summary["grid"]["step_m"] / 2) ** 2
        extinction = summary["results"][0]["cross_sections_m2"]["extinction"]
        error = extinction / area / SILICON_EXTINCTION - 1
        if abs(error) > 0.01:
            break
        found = across, error, done.seconds
    if not found:
        raise SystemExit("the silicon sphere's extinction is more than 1 % off at 40 voxels across")
    row(f"silicon sphere, {found[0]} across: error of the extinction", f"{found[1]:+.2%}", "≤ 1 %")
    if bench.adda:
        theirs = bench.peer(f"-m {11.9 ** 0.5} 0 -lambda 1 -size 0.5 -grid 80 -eps 3 "
                            "-int fcd -pol fcd")
        error = number_after("Qext\t=", theirs.output) / SILICON_EXTINCTION - 1
        ratio(f"silicon sphere: ADDA, {error:+.1%} off / vmom", theirs.seconds, found[2], "≥ 30")


def memory(bench: Bench) -> None:
    cases: list[tuple[int, int, list[str]]] = [
        (128, 1, []), (128, 1, ["solver.precision=double"]), (128, 2, []), (128, 8, []),
        (80, 1, ["grid.scheme=voxel"]), (128, 1, [TWO_WALLS])]
    for side, ranks, more in cases:
        settings = [step(side), "solver.max_iterations=3", *more]
        peak = bench.solve(*settings, ranks=ranks)[0].peak_bytes
        used = peak - bench.solve(step(4), ranks=ranks)[0].peak_bytes
        name = ", ".join([f"{side}³ sphere", f"{ranks} rank" + "s" * (ranks > 1), *more])
        if ranks == 1:
            row(f"{name}: bytes a cell above an idle run", f"{used / side ** 3:.0f}",
                "" if more else "≤ 300")
        predicted = bench.check(*settings, ranks=ranks)["memory"]["bytes_per_rank"]
        row(f"{name}: predicted memory / measured", f"{predicted / peak:.2f}", "0.8 to 1.2")


def size(bench: Bench) -> None:
    for side in (side for side in (40, 80, 128, 200, 280, 400) if side <= bench.largest):
        done, summary = bench.solve(step(side), "solver.max_iterations=6", "outputs.fields=false",
                                    "solver.precision=mixed")
        cells = side ** 3
        each = summary["timing_s"]["solve"] / summary["results"][0]["iterations"]
        row(f"{side}³ sphere in {done.peak_bytes / 2 ** 30:.2f} GiB: ns a step / (N log₂ N)",
            f"{1e9 * each / (cells * math.log2(cells)):.1f}", "level")


def traffic(bench: Bench) -> None:
    for ranks in (2, 4, 8, 16, 32):
        sent = bench.program("traffic", 128, ranks=ranks)
        row(f"128³ on {ranks} ranks: a rank's messages and MB in a product, measured (model)",
            f"{sent['messages']:.0f} ({sent['model_messages']:.0f}), "
            f"{sent['bytes'] / 1e6:.1f} ({sent['model_bytes'] / 1e6:.1f})")


def script(name: str) -> Callable[[Bench], None]:
    def run(bench: Bench) -> None:
        path = Path(__file__).resolve().with_name(name)
        done = bench.execute([sys.executable, path, bench.build / "vmom"])
        print(done.output, end="", flush=True)
    return run


PARTS = {"product": product, "ranks": two_ranks, "whole": whole, "phases": phases,
         "silicon": silicon, "memory": memory, "size": size, "traffic": traffic,
         "raster": script("raster.py"), "campaign": script("campaign.py"),
         "modal": script("modal.py")}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--build", type=Path, default=Path("build"))
    parser.add_argument("--adda", type=Path, help="ADDA's sequential program")
    parser.add_argument("--largest", type=int, default=200, help="cells across the largest grid")
    parser.add_argument("parts", nargs="*", help=f"of {', '.join(PARTS)}; all by default")
    options = parser.parse_args()
    if unknown := set(options.parts) - set(PARTS):
        parser.error(f"there is no part {', '.join(sorted(unknown))}")
    print("| What | Figure | Target |\n|---|---|---|")
    with tempfile.TemporaryDirectory(prefix="vmom-bench-") as folder:
        bench = Bench(options.build.resolve(), Path(folder),
                      options.adda and options.adda.resolve(), options.largest)
        for name in options.parts or PARTS:
            PARTS[name](bench)


if __name__ == "__main__":
    main()
