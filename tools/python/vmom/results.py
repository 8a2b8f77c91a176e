"""What a run wrote. Nothing is read until it is asked for, and of a volume only the cut."""

from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any, overload

import numpy as np

from . import _store
from .errors import InputError
from .quantity import Quantity
from .scene import PathLike, Scene

if TYPE_CHECKING:
    import skrf

FORMAT = "vmom result"
FORMAT_VERSION = 1
AXES = ("x", "y", "z")


@dataclass(frozen=True)
class Cut:
    """One plane of voxels. `values[i, j, component]` lies at `u[i]` and `v[j]` along `axes`."""

    values: Quantity
    axes: tuple[str, str]
    u: Quantity
    v: Quantity
    position: float  # of the voxels' centres along the third axis, in metres


class Result:
    """One frequency, or one plane wave at one frequency. Its paths are those of result.h5."""

    def __init__(self, run: "Results", group: Any) -> None:
        self._run = run
        self._group = group

    def __getitem__(self, path: str) -> Quantity:
        return _store.read(_store.dataset(self._group, path))

    def __contains__(self, path: str) -> bool:
        return _store.find(self._group, path) is not None

    def keys(self) -> list[str]:
        return [path for path, _ in _store.datasets(self._group)]

    def first_index(self, path: str) -> Quantity:
        """The grid's index of a volume's first voxel, which is negative if it has a margin."""
        return Quantity(_store.dataset(self._group, path).attrs["first_index"])

    def cut(self, axis: str, position: float | None = None, path: str = "fields/e",
            stride: int = 1) -> Cut:
        """The voxels of a volume nearest to a plane across `axis`, at `position` metres or else
        through the middle, and of those every `stride`-th."""
        volume = _store.dataset(self._group, path)
        if axis not in AXES or stride < 1 or not _store.is_volume(volume):
            raise InputError(f"cannot cut {path} across {axis!r} with a stride of {stride}")
        step = float(self._run["grid/step_m"])
        corner = self._run["grid/origin_m"] + step * self.first_index(path)
        centres = [corner[a] + step * (np.arange(volume.shape[a]) + 0.5) for a in range(3)]
        normal = AXES.index(axis)
        count = volume.shape[normal]
        cells = count / 2 if position is None else (position - corner[normal]) / step
        if not -1e-6 <= cells <= count + 1e-6:
            raise InputError(f"{axis} = {position} m is outside the grid, which spans "
                             f"{corner[normal]:.6g} to {corner[normal] + count * step:.6g} m")
        index = min(int(cells + 1e-6), count - 1)
        where = tuple(index if a == normal else slice(None, None, stride) for a in range(3))
        u, v = (a for a in range(3) if a != normal)
        return Cut(_store.read(volume, where), (AXES[u], AXES[v]),
                   Quantity(centres[u][::stride], "m"), Quantity(centres[v][::stride], "m"),
                   float(centres[normal][index]))


class Results:
    """An output folder, or its result.h5.

    `results[2]` is one `Result`. `results["z_ohm"]` is that entry of every result, stacked along
    the first axis, or else an entry of the run such as "grid/step_m". The file stays open, so a
    later run that replaces it changes nothing here.
    """

    def __init__(self, path: PathLike) -> None:
        self.path = Path(path) / "result.h5" if Path(path).is_dir() else Path(path)
        self._file = _store.open_file(self.path)
        version = self._file.attrs.get("format_version", 0)
        if _store.text(self._file.attrs.get("format", "")) != FORMAT:
            self.close()
            raise InputError(f"{self.path}: not a result of vmom")
        if version > FORMAT_VERSION:
            self.close()
            raise InputError(f"{self.path}: has format version {version}, and these tools read "
                             f"up to {FORMAT_VERSION}")
        self._count: int = _store.dataset(self._file, "frequency_hz").size

    def close(self) -> None:
        self._file.close()

    def __enter__(self) -> "Results":
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def __len__(self) -> int:
        return self._count

    def __iter__(self) -> Iterator[Result]:
        return (self[index] for index in range(len(self)))

    @overload
    def __getitem__(self, key: int) -> Result: ...

    @overload
    def __getitem__(self, key: str) -> Quantity: ...

    def __getitem__(self, key: int | str) -> Result | Quantity:
        if not isinstance(key, str):
            return Result(self, _store.find(self._file, f"results/{range(len(self))[key]}"))
        if _store.find(self._file, key) is not None:
            return _store.read(_store.dataset(self._file, key))
        return self._stack(key)

    def __contains__(self, path: str) -> bool:
        """Whether the run itself has an entry or a group at a path."""
        return _store.find(self._file, path) is not None

    def keys(self) -> list[str]:
        """The run's own entries. Each `Result` lists its own."""
        return [path for path, _ in _store.datasets(self._file, skip=("results", "xdmf"))]

    def _stack(self, path: str) -> Quantity:
        rows = [result[path] if path in result else None for result in self]
        found = [row for row in rows if row is not None]
        if not found:
            raise KeyError(path)
        if len({row.shape for row in found}) > 1:
            raise InputError(f"{path} differs in shape from result to result: read each by itself")
        gap = np.full(found[0].shape, complex(np.nan, np.nan) if np.iscomplexobj(found[0])
                      else np.nan)
        return Quantity(np.stack([gap if row is None else row for row in rows]), found[0].units)

    @property
    def study(self) -> str:
        return str(self["scene/study"].item())

    @property
    def scene(self) -> Scene:
        """The scene as it was run, with every override."""
        return Scene._parse(self["scene/text"].item(), Path(self["scene/path"].item()))

    @property
    def port_names(self) -> list[str]:
        return str(self[0]["port_names"].item()).split("\n") if self.study == "ports" else []

    def network(self) -> "skrf.Network":
        """The ports' S parameters, with their reference impedances and names."""
        import skrf

        if self.study != "ports":
            raise InputError(f"{self.path}: a {self.study} study has no network")
        frequency = skrf.Frequency.from_f(np.asarray(self["frequency_hz"]), unit="hz")
        frequency.unit = "ghz"
        network = skrf.Network(frequency=frequency, s=np.asarray(self["s"]),
                               z0=np.asarray(self["reference_ohm"]), name=self.path.parent.name)
        network.port_names = self.port_names
        return network
