"""Usage: raster.py [VMOM]

Times `vmom check` and the share of rasterising in a run, on a sphere 80 voxels across: as a shape,
and as a mesh of a million triangles. It prints Markdown rows."""

import sys
import tempfile
from pathlib import Path

import numpy as np

from measure import Bench, ratio, row

RINGS = 708


def write_sphere(path: Path) -> None:
    theta, phi = np.meshgrid(np.linspace(0, np.pi, RINGS + 1),
                             np.arange(RINGS) * 2 * np.pi / RINGS, indexing="ij")
    across = np.sin(theta).round(12)
    points = np.stack([across * np.cos(phi), across * np.sin(phi), np.cos(theta)], axis=-1)
    beside = np.roll(points, -1, axis=1)
    triangles = np.stack([np.stack([points[:-1], points[1:], beside[1:]], axis=2),
                          np.stack([points[:-1], beside[1:], beside[:-1]], axis=2)])
    records = np.zeros(2 * RINGS ** 2,
                       [("normal", "<f4", 3), ("corners", "<f4", 9), ("tag", "<u2")])
    records["corners"] = triangles.reshape(-1, 9)
    path.write_bytes(bytes(80) + len(records).to_bytes(4, "little") + records.tobytes())


def main() -> None:
    build = Path(sys.argv[1]).parent if len(sys.argv) > 1 else Path(__file__).parents[2] / "build"
    with tempfile.TemporaryDirectory(prefix="vmom-bench-") as folder:
        bench = Bench(build.resolve(), Path(folder), None, 0)
        write_sphere(bench.folder / "sphere.stl")
        mesh = "shapes=[{type: stl, file: sphere.stl, scale: 0.5, material: {eps: 4}}]"
        cases: dict[str, list[str]] = {"80³ sphere": [], "80³ mesh of a million triangles": [mesh]}
        for name, settings in cases.items():
            seconds = bench.execute(bench.on_sphere("check", settings)).seconds
            row(f"{name}: check", f"{seconds:.2f} s")
            timing = bench.solve(*settings)[1]["timing_s"]
            ratio(f"{name}: rasterising / whole run", timing["raster"], timing["total"],
                  "" if settings else "≤ 0.1")


if __name__ == "__main__":
    main()
