"""The files that a scene names, found with libyaml, which is the program's parser too."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass

import yaml

from .._text import decode
from ..errors import InputError
from .folder import Folder

MOST_DEPTH = 100
parse: Callable[..., Iterator[yaml.Event]] = yaml.parse
compose_all: Callable[..., Iterator[yaml.Node]] = yaml.compose_all


@dataclass(frozen=True)
class NamedFile:
    name: str
    key: str  # such as shapes[0].file
    line: int


def named_files(text: str, scene_name: str) -> list[NamedFile]:
    loader = getattr(yaml, "CBaseLoader", yaml.BaseLoader)
    try:
        depth = 0
        for event in parse(text, Loader=loader):  # the composer recurses without a limit
            depth += isinstance(event, yaml.CollectionStartEvent)
            depth -= isinstance(event, yaml.CollectionEndEvent)
            if depth > MOST_DEPTH:
                raise InputError(f"{scene_name}: nested more than {MOST_DEPTH} deep")
        seen: set[int] = set()
        return [found for root in compose_all(text, Loader=loader)
                for found in _search(root, "", seen)]
    except yaml.MarkedYAMLError as error:
        line = error.problem_mark.line + 1 if error.problem_mark else 1
        raise InputError(f"{scene_name}:{line}: not YAML: {error.problem}") from None
    except yaml.YAMLError as error:
        raise InputError(f"{scene_name}: not YAML: {error}") from None


def _search(node: yaml.Node, path: str, seen: set[int]) -> Iterator[NamedFile]:
    if id(node) in seen:  # an alias
        return
    seen.add(id(node))
    if isinstance(node, yaml.SequenceNode):
        for index, item in enumerate(node.value):
            yield from _search(item, f"{path}[{index}]", seen)
    elif isinstance(node, yaml.MappingNode):
        for key, value in node.value:
            word = key.value if isinstance(key, yaml.ScalarNode) else "?"
            below = f"{path}.{word}" if path else word
            if word.strip().lower() == "file" and isinstance(value, yaml.ScalarNode):
                yield NamedFile(value.value, below, value.start_mark.line + 1)
            else:
                yield from _search(value, below, seen)


def require_inside(text: str, scene_name: str, folder: Folder) -> list[NamedFile]:
    """Refuses a scene that would make the program read outside `folder`."""
    files = named_files(decode(text.encode()), scene_name)
    for file in files:
        # The program accepts the backslashes of a scene that was typed on Windows.
        if not all(map(folder.holds, (file.name, file.name.replace("\\", "/")))):
            raise InputError(f"{scene_name}:{file.line}: {file.key}: {file.name} is outside the "
                             "project folder; import a copy of it")
    return files
