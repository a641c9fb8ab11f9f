"""Lists a crate's public interface from rustdoc's JSON, one promise to a line.

An item has its public path, and another crate's item has that crate's name and its own. No private
module's name appears, nor an argument's. Adding to the interface only adds lines.
"""

from typing import Any

Json = dict[str, Any]

STABLE_AUTO_TRAITS = ("Send", "Sync", "Unpin", "UnwindSafe", "RefUnwindSafe")
STANDARD_CRATES = ("core", "alloc")


def variant_of(value: Json | str) -> tuple[str, Any]:
    """The name and the contents of one of the format's enums."""
    if isinstance(value, str):
        return value, None
    [(name, contents)] = value.items()
    return name, contents


class Listing:
    """`known` holds the paths to prefer where an item has several."""

    def __init__(self, crate: Json, known: set[str]) -> None:
        self.crate = crate
        self.self_type = "Self"
        self.lines: set[str] = set()
        self.paths: dict[int, list[str]] = {}
        root = self.item(crate["root"])
        self.find_paths(root, root["name"])
        for paths in self.paths.values():
            paths.sort(key=lambda path: (path not in known, path.count("::"), path))
        for number, paths in self.paths.items():
            self.add_item(self.item(number), paths[0])
            self.lines.update(f"use {path} = {paths[0]}" for path in paths[1:])
        for item in crate["index"].values():
            if item["crate_id"] == 0 and "impl" in item["inner"]:
                self.add_impl(item["inner"]["impl"])

    def item(self, number: int) -> Json:
        return dict(self.crate["index"][str(number)])

    def is_local(self, number: int) -> bool:
        return bool(self.crate["index"].get(str(number), {}).get("crate_id") == 0)

    def find_paths(self, module: Json, path: str) -> None:
        for child in map(self.item, module["inner"]["module"]["items"]):
            name = child["name"]
            if "use" in child["inner"]:
                use = child["inner"]["use"]
                name = use["name"]
                if not self.is_local(use["id"]):
                    self.lines.add(f"use {path}::{name} = {self.name(use['id'])}")
                    continue
                child = self.item(use["id"])
                if use["is_glob"]:
                    self.find_paths(child, path)
                    continue
            self.paths.setdefault(child["id"], []).append(f"{path}::{name}")
            if "module" in child["inner"]:
                self.find_paths(child, f"{path}::{name}")

    def name(self, number: int) -> str:
        if number in self.paths:
            return self.paths[number][0]
        summary = self.crate["paths"].get(str(number))
        if summary is None or summary["crate_id"] == 0:
            return "_"
        crate, *rest = summary["path"]
        # The standard library's modules are public, and tell `fmt::Error` from `io::Error`.
        if crate in ("std", *STANDARD_CRATES):
            return "::".join(["std", *rest[:-1][:1], rest[-1]])
        return "::".join([crate, *rest[-1:]])

    def path(self, path: Json) -> str:
        return self.name(path["id"]) + self.arguments(path["args"])

    def arguments(self, arguments: Json | None) -> str:
        if arguments is None:
            return ""
        kind, inner = variant_of(arguments)
        if kind == "parenthesized":
            return f"({self.types(inner['inputs'])}){self.output(inner)}"
        parts = []
        for kind, value in map(variant_of, inner["args"]):
            parts.append(value if kind == "lifetime" else self.type(value) if kind == "type" else value["expr"])
        for constraint in inner["constraints"]:
            kind, value = variant_of(constraint["binding"])
            parts.append(constraint["name"] + (f" = {self.type(value['type'])}" if kind == "equality" else f": {self.bounds(value)}"))
        return f"<{', '.join(parts)}>" if parts else ""

    def types(self, types: list[Json]) -> str:
        return ", ".join(map(self.type, types))

    def output(self, signature: Json) -> str:
        return f" -> {self.type(signature['output'])}" if signature["output"] else ""

    def type(self, value: Json) -> str:
        kind, inner = variant_of(value)
        match kind:
            case "resolved_path":
                return self.path(inner)
            case "generic" | "primitive":
                return self.self_type if inner == "Self" else str(inner)
            case "tuple":
                return f"({self.types(inner)})"
            case "slice":
                return f"[{self.type(inner)}]"
            case "array":
                return f"[{self.type(inner['type'])}; {inner['len']}]"
            case "borrowed_ref":
                lifetime = f"{inner['lifetime']} " if inner["lifetime"] else ""
                return f"&{lifetime}{'mut ' if inner['is_mutable'] else ''}{self.type(inner['type'])}"
            case "impl_trait":
                return f"impl {self.bounds(inner)}"
            case "dyn_trait":
                traits = sorted(self.path(each["trait"]) for each in inner["traits"])
                return "dyn " + " + ".join(traits + ([inner["lifetime"]] if inner["lifetime"] else []))
            case "qualified_path":
                return f"<{self.type(inner['self_type'])}>::{inner['name']}"
            case "function_pointer":
                return f"fn{self.signature(inner['sig'])}"
        raise SystemExit(f"{__file__} cannot list a type of the kind `{kind}` yet")

    def bounds(self, bounds: list[Json]) -> str:
        parts = []
        for kind, inner in map(variant_of, bounds):
            if kind == "trait_bound":
                parts.append(("?" if inner["modifier"] == "maybe" else "") + self.path(inner["trait"]))
            elif kind == "outlives":
                parts.append(inner)
            else:
                parts.append(f"use<{', '.join(variant_of(captured)[1] for captured in inner)}>")
        return " + ".join(sorted(parts))

    def generics(self, generics: Json) -> tuple[str, str]:
        """The parameters, and a `where` clause with all their bounds, wherever those were written."""
        names = []
        predicates = []
        for parameter in generics["params"]:
            kind, inner = variant_of(parameter["kind"])
            if inner.get("is_synthetic"):
                continue
            default = f" = {self.type(inner['default'])}" if kind == "type" and inner["default"] else ""
            names.append(parameter["name"] + default)
            if inner.get("bounds"):
                predicates.append(f"{parameter['name']}: {self.bounds(inner['bounds'])}")
            if inner.get("outlives"):
                predicates.append(f"{parameter['name']}: {' + '.join(inner['outlives'])}")
        for kind, inner in map(variant_of, generics["where_predicates"]):
            if kind == "bound_predicate":
                predicates.append(f"{self.type(inner['type'])}: {self.bounds(inner['bounds'])}")
            else:
                predicates.append(f"{inner['lifetime']}: {' + '.join(inner['outlives'])}")
        parameters = f"<{', '.join(names)}>" if names else ""
        return parameters, f" where {', '.join(sorted(predicates))}" if predicates else ""

    def signature(self, signature: Json) -> str:
        inputs = [("self: " if name == "self" else "") + self.type(value) for name, value in signature["inputs"]]
        return f"({', '.join(inputs)}){self.output(signature)}"

    def add_item(self, item: Json, path: str) -> None:
        kind, inner = variant_of(item["inner"])
        parameters, where = "", ""
        if isinstance(inner, dict) and "generics" in inner:
            parameters, where = self.generics(inner["generics"])
        rest = ""
        match kind:
            case "function":
                kind = "async fn" if inner["header"]["is_async"] else "fn"
                rest = self.signature(inner["sig"])
                if inner["header"]["is_const"]:
                    self.lines.add(f"const fn {path}")
            case "constant" | "static" | "assoc_const":
                rest = f": {self.type(inner['type'])}"
            case "type_alias" | "assoc_type":
                rest = f" = {self.type(inner['type'])}" if inner["type"] else f": {self.bounds(inner['bounds'])}"
            case "struct_field":
                rest = f": {self.type(inner)}"
            case "struct" | "variant":
                self.add_fields(item, inner["kind"], path)
            case "enum":
                self.add_members(item, inner["variants"], not inner["has_stripped_variants"], path)
            case "trait":
                rest = f": {self.bounds(inner['bounds'])}" if inner["bounds"] else ""
                self.add_trait_items(inner, path)
        self.lines.add(f"{kind} {path}{parameters}{rest}{where}")

    def add_fields(self, item: Json, shape: Json | str, path: str) -> None:
        kind, inner = variant_of(shape)
        if inner is None:
            self.add_members(item, [], True, path)
        elif kind == "tuple":
            self.add_members(item, [field for field in inner if field is not None], None not in inner, path)
        else:
            self.add_members(item, inner["fields"], not inner["has_stripped_fields"], path)

    def add_members(self, item: Json, numbers: list[int], are_all_public: bool, path: str) -> None:
        """A program may build or match the whole of an exhaustive type, so it may gain no member."""
        members = [self.item(number) for number in numbers]
        for member in members:
            self.add_item(member, f"{path}::{member['name']}")
        if are_all_public and "non_exhaustive" not in item["attrs"]:
            self.lines.add(f"exhaustive {path} {{{', '.join(member['name'] for member in members)}}}")

    def add_trait_items(self, trait: Json, path: str) -> None:
        required = []
        for member in map(self.item, trait["items"]):
            self.add_item(member, f"{path}::{member['name']}")
            kind, inner = variant_of(member["inner"])
            has_default = inner[{"function": "has_body", "assoc_type": "type", "assoc_const": "value"}[kind]]
            if not has_default:
                required.append(member["name"])
        self.lines.add(f"required {path} {{{', '.join(sorted(required))}}}")
        if trait["is_dyn_compatible"]:
            self.lines.add(f"dyn {path}")

    def add_impl(self, impl: Json) -> None:
        if impl["blanket_impl"] or impl["is_negative"]:
            return
        target = self.type(impl["for"])
        trait = self.path(impl["trait"]) if impl["trait"] else ""
        if target.startswith("_") or trait.startswith("_") or trait.endswith("StructuralPartialEq"):
            return
        if impl["is_synthetic"] and trait.split("::")[-1] not in STABLE_AUTO_TRAITS:
            return
        self.self_type = target
        parameters, where = self.generics(impl["generics"])
        if trait:
            self.lines.add(f"impl{parameters} {trait} for {target}{where}")
        for member in map(self.item, impl["items"]):
            if not trait:
                self.add_item(member, f"{target}{f' ({where.strip()}) ' if where else ''}::{member['name']}")
            elif "assoc_type" in member["inner"]:
                self.add_item(member, f"<{target} as {trait}>::{member['name']}")
        self.self_type = "Self"
