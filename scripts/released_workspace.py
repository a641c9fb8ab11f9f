"""Joins the released commit's tests, examples and documented code to the working tree's crates.

In the released files, the folder of each published crate becomes a link to the working tree's, and
the released folder moves to `released-<name>`. Only manifests are rewritten, beyond the upgrade steps
in .ci/released/upgrade.patch.
"""

import json
import os
import re
import shutil
import tomllib
from pathlib import Path
from typing import Any

from released import COMMIT, ROOT, extract, metadata, upgrade

Manifest = dict[str, Any]

RUNTIME = "error-runtime"
# It is not promised. Its own tests do not run, and other tests get its released copy as a helper.
LOCALE = "error-locale"
DEPENDENCY_TABLES = ("dependencies", "dev-dependencies", "build-dependencies")


def read(folder: Path) -> Manifest:
    return tomllib.loads((folder / "Cargo.toml").read_text())


def inline(value: Any) -> str:
    if isinstance(value, dict):
        return "{ " + ", ".join(f"{json.dumps(key)} = {inline(item)}" for key, item in value.items()) + " }"
    if isinstance(value, list):
        return "[" + ", ".join(map(inline, value)) + "]"
    return json.dumps(value)


def write(folder: Path, manifest: Manifest) -> None:
    (folder / "Cargo.toml").write_text("".join(f"{key} = {inline(value)}\n" for key, value in manifest.items()))


def members(workspace: Path) -> dict[str, bool]:
    """Each package's folder, and whether the package is published."""
    packages = metadata(workspace)["packages"]
    return {os.path.relpath(Path(each["manifest_path"]).parent, workspace): each["publish"] != [] for each in packages}


def released_name(name: str) -> str:
    """A name of its own keeps Cargo from taking a working package's build for a released one's."""
    return f"{name}-{COMMIT[:7]}"


def dependencies(manifest: Manifest, table: str, folder: Path, root: Manifest, tree: Path) -> Manifest:
    """A table of dependencies with nothing inherited or optional, and with absolute paths."""
    resolved: Manifest = {}
    for name, value in manifest.get(table, {}).items():
        entry = {"version": value} if isinstance(value, str) else dict(value)
        entry.pop("optional", None)
        base = folder
        if entry.pop("workspace", False):
            inherited = root["workspace"]["dependencies"][name]
            inherited = {"version": inherited} if isinstance(inherited, str) else inherited
            entry = {**inherited, "features": inherited.get("features", []) + entry.get("features", [])}
            base = tree
        if "path" in entry:
            entry["path"] = os.path.normpath(base / entry["path"])
            entry.pop("version", None)
        resolved[name] = entry
    return resolved


def released_manifest(manifest: Manifest, folder: Path, root: Manifest, tree: Path) -> Manifest:
    """The manifest of a released package, which now depends on the working tree's crates."""
    package = {"name": released_name(manifest["package"]["name"]), "edition": root["workspace"]["package"]["edition"]}
    for key in ("metadata", "autotests", "autobenches"):
        if key in manifest["package"]:
            package[key] = manifest["package"][key]
    # A test of the tool compares `--version` with its own package's.
    new: Manifest = {"package": {**package, "version": {"workspace": True}}}
    for key in ("lib", "test", "example"):
        if key in manifest:
            new[key] = manifest[key]
    for table in DEPENDENCY_TABLES:
        new[table] = dependencies(manifest, table, folder, root, tree)
        if LOCALE in new[table]:
            new[table][LOCALE] = {"package": released_name(LOCALE), "path": str(tree / f"released-{LOCALE}")}
    return new


def keep_name_and_features(manifest: Manifest, old: Manifest) -> None:
    """Tests name the unpublished packages, so a version of their own tells them from the working ones."""
    manifest["package"] |= {"name": old["package"]["name"], "version": "0.0.0-released"}
    manifest["features"] = old.get("features", {})


def keep_tests_alone(folder: Path) -> None:
    shutil.rmtree(folder / "src")
    (folder / "src").mkdir()
    (folder / "src" / "lib.rs").write_text("")


def keep_tests_and_documentation(folder: Path) -> None:
    """Replaces each source file with its doc comments, at their lines, and gives them to rustdoc."""
    source = folder / "src"
    pages = sorted(source.rglob("*.rs")) + sorted(source.rglob("*.md"))
    library = ""
    for number, page in enumerate(pages):
        if page.suffix == ".rs":
            comments = [re.match(r"\s*//[/!] ?(.*)", line) for line in page.read_text().splitlines()]
            page.write_text("\n".join(comment[1] if comment else "" for comment in comments) + "\n")
        library += f'#[cfg(doctest)]\n#[doc = include_str!("{page.relative_to(folder)}")]\nmod page_{number} {{}}\n'
    (folder / "pages.rs").write_text(library)


def move_released_crate(name: str, manifest: Manifest, features: list[str], tree: Path) -> str:
    """Moves a published crate aside with what is to run of it, and returns its new folder's name."""
    folder = (tree / name).rename(tree / f"released-{name}")
    if name == LOCALE:
        shutil.rmtree(folder / "tests")
        manifest["lib"] = {"test": False, "doctest": False}
        manifest["dev-dependencies"] = {}
    elif name == RUNTIME:
        keep_tests_and_documentation(folder)
        public = [feature for feature in features if feature != "default" and not feature.startswith("__")]
        manifest["lib"] = {"path": "pages.rs", "test": False}
        manifest["features"] = {"default": public, **{feature: [] for feature in public}}
        manifest["dependencies"][RUNTIME] = {"path": str(tree / RUNTIME), "features": public}
    else:
        keep_tests_alone(folder)
        manifest["lib"] = {**manifest.get("lib", {}), "test": False, "doctest": False}
        # Its tests could name its own dependencies.
        if not manifest["lib"].get("proc-macro"):
            manifest["dev-dependencies"] = manifest["dependencies"] | manifest["dev-dependencies"]
        manifest["dependencies"] = {}
    write(folder, manifest)
    return folder.name


def write_stand_in(member: str, tree: Path) -> str:
    """Writes an empty package with a working package's dependencies, and returns its folder's name.

    With these, each dependency has the features that it has in the working tree, and is not built again.
    """
    manifest = read(ROOT / member)
    folder = tree / f"features-of-{manifest['package']['name']}"
    folder.mkdir()
    (folder / "empty.rs").write_text("")
    stand_in: Manifest = {"package": {"name": folder.name, "edition": "2024"}}
    if manifest.get("lib", {}).get("proc-macro"):
        stand_in["lib"] = {"path": "empty.rs", "proc-macro": True, "test": False}
    else:
        # A package needs a target, and no command here builds a benchmark.
        stand_in["bench"] = [{"name": "empty", "path": "empty.rs"}]
    for table in DEPENDENCY_TABLES:
        required = {name: value for name, value in manifest.get(table, {}).items() if "optional" not in value}
        stand_in[table] = {}
        for name, entry in dependencies({table: required}, table, tree / member, read(ROOT), tree).items():
            # A package of tests or examples is not in this tree, and has a stand-in of its own.
            if "path" not in entry or Path(entry["path"]).is_symlink():
                stand_in[table][name] = entry
    write(folder, stand_in)
    return folder.name


def assemble(tree: Path) -> None:
    """Writes the workspace into a new folder."""
    extract(tree)
    upgrade(tree)
    released_root = read(tree)
    folders: list[str] = []
    root: Manifest = {}
    for member, is_published in members(tree).items():
        old = read(tree / member)
        manifest = released_manifest(old, tree / member, released_root, tree)
        if is_published:
            folders.append(move_released_crate(member, manifest, list(old.get("features", {})), tree))
            continue
        keep_name_and_features(manifest, old)
        if member == "tests":
            # Two of them read a stored catalog with what was hidden in the runtime, and is now this crate.
            manifest["dev-dependencies"]["error-catalog"] = {"path": str(tree / "error-catalog"), "features": ["page"]}
        if member == ".":
            root = manifest
        else:
            write(tree / member, manifest)
            folders.append(member)
    working_members = members(ROOT)
    for member, is_published in working_members.items():
        if is_published:
            (tree / member).symlink_to(ROOT / member)
            folders.append(member)
    for member in working_members:
        folders.append(write_stand_in(member, tree))
    working_root = read(ROOT)
    root["workspace"] = {**working_root["workspace"], "members": folders}
    root["profile"] = working_root["profile"]
    write(tree, root)
    shutil.copy(ROOT / "Cargo.lock", tree)
