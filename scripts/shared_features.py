"""A workspace whose dependencies have the features of the real one, so that Cargo checks none of them again."""

import shutil
from pathlib import Path

from released import ROOT
from released_workspace import DEPENDENCY_TABLES, dependencies, members, read, write, write_stand_in


def assemble(tree: Path) -> None:
    """Writes a workspace of the published crates, and a stand-in with each package's outside dependencies."""
    shutil.rmtree(tree, ignore_errors=True)
    tree.mkdir(parents=True)
    root = read(ROOT)
    packages = members(ROOT)
    folders = []
    for member in packages:
        folder = write_stand_in(member, tree)
        stand_in = read(tree / folder)
        for table in DEPENDENCY_TABLES:
            with_optional = dependencies(read(ROOT / member), table, tree / member, root, tree)
            stand_in[table] = {name: entry for name, entry in with_optional.items() if "path" not in entry}
        write(tree / folder, stand_in)
        folders.append(folder)
    for member, is_published in packages.items():
        if is_published:
            (tree / member).symlink_to(ROOT / member)
            folders.append(member)
    write(tree, {"workspace": {**root["workspace"], "members": folders}, "profile": root["profile"]})
    shutil.copy(ROOT / "Cargo.lock", tree)
