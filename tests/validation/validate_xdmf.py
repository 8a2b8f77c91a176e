"""Opens result.xdmf with ParaView's two XDMF readers, on a grid of three sizes with an offset."""

import sys
import tempfile
from pathlib import Path

import h5py
import numpy as np
from vtkmodules.vtkIOXdmf2 import vtkXdmfReader
from vtkmodules.vtkIOXdmf3 import vtkXdmf3Reader

from support.scenes import run_small

# Of the small scene, in mm.
LOW, HIGH, STEP, BEAD = np.array([8.5, 18, 27.5]), np.array([11.5, 22, 32.5]), 0.5, [10, 20.5, 29]


def read(reader, path, time):
    reader.SetFileName(str(path))
    reader.UpdateInformation()
    reader.UpdateTimeStep(time)
    data = reader.GetOutputDataObject(0)
    while data.IsA("vtkMultiBlockDataSet"):
        data = data.GetBlock(0)
    return data


def errors(grid, field):
    """Of the box and the bead's centre in mm, and of the field in V/m, cell by cell."""
    arrays, bounds, inside, worst = grid.GetCellData(), [0.0] * 6, [], 0.0
    for cell in range(grid.GetNumberOfCells()):
        grid.GetCellBounds(cell, bounds)
        centre = np.reshape(bounds, (3, 2)).mean(axis=1) * 1e3
        expected = field[tuple(((centre - LOW) / STEP).astype(int))]
        real, imaginary, size = (np.array(arrays.GetArray(name).GetTuple(cell))
                                 for name in ("e_re", "e_im", "e_abs"))
        worst = max(worst, abs(real + 1j * imaginary - expected).max(),
                    abs(size[0] - np.linalg.norm(expected)))
        if arrays.GetArray("body").GetTuple1(cell) == 0:
            inside.append(centre)
    box = np.reshape(grid.GetBounds(), (3, 2)).T * 1e3
    return abs(box - [LOW, HIGH]).max(), abs(np.mean(inside, axis=0) - BEAD).max(), worst


def main():
    print("| Reader | Result | Corners | Box error, mm | Centre error, mm | Field error, V/m |")
    print("|---|---|---|---|---|---|")
    passed = True
    for frequencies in [30], [20, 30]:
        with tempfile.TemporaryDirectory() as name:
            out = Path(name) / "out"
            run_small(out.parent, "--set", f"frequencies={frequencies}", "--groups", 1, ranks=2)
            with h5py.File(out / "result.h5") as file:
                fields = [file[f"results/{i}/fields/e"][:] for i in range(len(frequencies))]
            for kind in vtkXdmfReader, vtkXdmf3Reader:
                for index, field in enumerate(fields):
                    reader = kind()  # which owns the grid's arrays
                    grid = read(reader, out / "result.xdmf", frequencies[index])
                    found = errors(grid, field)
                    passed &= grid.GetDimensions() == (7, 9, 11) and max(found) < 1e-6
                    cells = [kind.__name__, f"{index + 1} of {len(fields)}",
                             str(grid.GetDimensions()), *(f"{error:.0e}" for error in found)]
                    print(f"| {' | '.join(cells)} |")
    return 0 if passed else 1


if __name__ == "__main__":
    sys.exit(main())
