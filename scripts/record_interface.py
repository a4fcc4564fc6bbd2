#!/usr/bin/env python3
"""Records the public Rust interface of a release as a crate that compiles only while that interface holds.

Run it once, at the release's commit: scripts/record_interface.py tests/released/VERSION/rust
"""

import itertools
import json
import os
import re
import subprocess
import sys
import tomllib
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path
from typing import Any

Json = Any

ROOT = Path(__file__).resolve().parent.parent
# Rustdoc's JSON is unstable. This is the format of Rust 1.95.
FORMAT_VERSION = 57
# Stable Rust cannot name the first three, and no caller can depend on the last.
IGNORED_TRAITS = {"Freeze", "StructuralPartialEq", "UnsafeUnpin", "Drop"}
# The dependencies whose types or traits appear in the interface.
PUBLIC_DEPENDENCIES = ["bytemuck", "num-complex"]

MANIFEST = """\
[package]
name = "ulphy-released"
version = "{version}"
edition = "2024"
publish = false

[workspace]

[lib]
path = "lib.rs"

[features]
{features}

[dependencies]
{dependencies}
ulphy = {{ path = "{root}", default-features = false }}
"""

HEADER = """\
//! The public interface of ulphy {version}. This crate compiles for as long as that interface holds.
//!
//! `scripts/record_interface.py` generated it from the release. Do not edit it.

#![allow(warnings)]
"""


def tagged(value: Json) -> tuple[str, Json]:
    """The variant and the content of an enum in rustdoc's JSON."""
    return (value, None) if isinstance(value, str) else next(iter(value.items()))


def angled(words: list[str]) -> str:
    return f"<{', '.join(words)}>" if words else ""


class Crate:
    """Rustdoc's description of the library, with the public paths of each item."""

    def __init__(self, *cargo_flags: str) -> None:
        target = Path(os.environ.get("CARGO_TARGET_DIR", ROOT / "target")).resolve()
        command = ["cargo", "rustdoc", "--quiet", "--locked", "--lib", "--target-dir", str(target), *cargo_flags]
        command += ["--", "-Zunstable-options", "--output-format=json"]
        subprocess.run(command, cwd=ROOT, env={**os.environ, "RUSTC_BOOTSTRAP": "1"}, check=True)
        document = json.loads((target / "doc/ulphy.json").read_text())
        if document["format_version"] != FORMAT_VERSION:
            print(f"warning: rustdoc's format is {document['format_version']}, not {FORMAT_VERSION}", file=sys.stderr)
        self.items = {int(key): item for key, item in document["index"].items() if item["crate_id"] == 0}
        self.definitions = {int(key): summary for key, summary in document["paths"].items()}
        self.paths: dict[int, list[str]] = defaultdict(list)
        self.visit(document["root"], "ulphy")
        for paths in self.paths.values():
            paths.sort(key=lambda path: (path.count("::"), path))

    def visit(self, key: int, path: str) -> None:
        self.paths[key].append(path)
        if key in self.items and "module" in self.items[key]["inner"]:
            self.visit_members(key, path)

    def visit_members(self, module: int, path: str) -> None:
        for key in self.content(module)["items"]:
            use = self.items[key]["inner"].get("use")
            if not use:
                self.visit(key, f"{path}::{self.items[key]['name']}")
            elif use["is_glob"]:
                self.visit_members(use["id"], path)
            else:
                self.visit(use["id"], f"{path}::{use['name']}")

    def content(self, key: int) -> Json:
        return tagged(self.items[key]["inner"])[1]

    def is_private(self, key: int) -> bool:
        return self.definitions[key]["crate_id"] == 0 and key not in self.paths

    def name(self, key: int) -> str:
        """A path by which a user can name the item."""
        crate, *modules, name = self.definitions[key]["path"]
        if crate == "ulphy":
            if key not in self.paths:
                raise LookupError(f"{name} appears in the interface, but has no public path")
            return self.paths[key][0]
        # Rustdoc gives the place of the definition, which is often a private module.
        if crate in ("alloc", "core", "std"):
            return "::".join(["std", *modules[: 2 if "atomic" in modules else 1], name])
        return f"{crate}::{name}"


class Scope:
    """Spells types as Rust source, and gathers the generic parameters that they need."""

    def __init__(self, crate: Crate, *generics: Json, self_type: Json = None) -> None:
        self.crate, self.self_type = crate, self_type
        self.parameters: dict[str, str] = {}
        self.predicates: list[str] = []
        for each in generics:
            self.declare(each)

    def declare(self, generics: Json) -> None:
        for parameter in generics["params"]:
            name, (kind, content) = parameter["name"], tagged(parameter["kind"])
            if kind == "const":
                self.parameters[name] = f"const {name}: {self.type(content['type'])}"
            elif not content.get("is_synthetic"):
                self.parameters[name] = name
                self.require(name, content["outlives"] if kind == "lifetime" else self.bounds(content["bounds"]))
        for kind, content in map(tagged, generics["where_predicates"]):
            if kind == "lifetime_predicate":
                self.require(content["lifetime"], content["outlives"])
            else:
                subject = self.binder(content["generic_params"]) + self.type(content["type"])
                self.require(subject, self.bounds(content["bounds"]))

    def require(self, subject: str, bounds: list[str]) -> None:
        predicate = f"{subject}: {' + '.join(bounds)}"
        if bounds and predicate not in self.predicates:
            self.predicates.append(predicate)

    def add_parameter(self, bounds: list[str]) -> str:
        name = f"P{len(self.parameters)}"
        self.parameters[name] = name
        self.require(name, bounds)
        return name

    def name_lifetimes(self, type_: str) -> str:
        """Makes a parameter of each `'_`, which would mean any lifetime inside a function pointer."""
        while "'_" in type_:
            name = f"'p{len(self.parameters)}"
            self.parameters[name] = name
            type_ = type_.replace("'_", name, 1)
        return type_

    def generics(self) -> str:
        return angled(sorted(self.parameters.values(), key=lambda parameter: not parameter.startswith("'")))

    def where(self) -> str:
        return f" where {', '.join(self.predicates)}" if self.predicates else ""

    def binder(self, parameters: Json) -> str:
        return f"for{angled([parameter['name'] for parameter in parameters])} " if parameters else ""

    def bounds(self, bounds: Json) -> list[str]:
        words = []
        for kind, content in map(tagged, bounds):
            if kind == "outlives":
                words.append(content)
            elif kind == "use":
                words.append(f"use<{', '.join(tagged(captured)[1] for captured in content)}>")
            else:
                maybe = "?" if content["modifier"] == "maybe" else ""
                words.append(self.binder(content["generic_params"]) + maybe + self.path(content["trait"]))
        return words

    def path(self, path: Json, constraints: tuple[str, ...] = ()) -> str:
        name = self.crate.name(path["id"])
        kind, content = tagged(path["args"] or {"angle_bracketed": {"args": [], "constraints": []}})
        if kind == "parenthesized":
            return f"{name}({', '.join(map(self.type, content['inputs']))}){self.returns(content['output'])}"
        words = [
            self.type(value) if kind == "type" else value["expr"] if kind == "const" else value
            for kind, value in map(tagged, content["args"])
        ]
        words += [
            f"{each['name']} = {self.type(each['binding']['equality']['type'])}" for each in content["constraints"]
        ]
        return name + angled([*words, *constraints])

    def returns(self, output: Json) -> str:
        return f" -> {self.type(output)}" if output else ""

    def argument(self, type_: Json) -> str:
        """Gives an `impl Trait` argument a name, which a function pointer needs."""
        kind, content = tagged(type_)
        if kind == "impl_trait":
            return self.add_parameter(self.bounds(content))
        if kind == "borrowed_ref":
            return self.reference(content) + self.argument(content["type"])
        return self.type(type_)

    def reference(self, content: Json) -> str:
        lifetime = f"{content['lifetime']} " if content["lifetime"] else ""
        return "&" + lifetime + ("mut " if content["is_mutable"] else "")

    def type(self, type_: Json) -> str:
        kind, content = tagged(type_)
        match kind:
            case "generic" if content == "Self" and self.self_type:
                return self.type(self.self_type)
            case "generic" | "primitive":
                return "!" if content == "never" else str(content)
            case "resolved_path":
                return self.path(content)
            case "tuple":
                return f"({', '.join(map(self.type, content))}{',' * (len(content) == 1)})"
            case "slice":
                return f"[{self.type(content)}]"
            case "array":
                return f"[{self.type(content['type'])}; {content['len']}]"
            case "borrowed_ref":
                return self.reference(content) + self.type(content["type"])
            case "raw_pointer":
                return f"*{'mut' if content['is_mutable'] else 'const'} {self.type(content['type'])}"
            case "impl_trait":
                return f"impl {' + '.join(self.bounds(content))}"
            case "dyn_trait":
                words = [self.binder(each["generic_params"]) + self.path(each["trait"]) for each in content["traits"]]
                return f"(dyn {' + '.join(filter(None, [*words, content['lifetime']]))})"
            case "qualified_path":
                return f"<{self.type(content['self_type'])} as {self.path(content['trait'])}>::{content['name']}"
            case "function_pointer":
                inputs = ", ".join(self.type(each) for _, each in content["sig"]["inputs"])
                return f"{self.binder(content['generic_params'])}fn({inputs}){self.returns(content['sig']['output'])}"
        raise NotImplementedError(f"a type of the kind {kind}")


class Recorder:
    """Writes, for each item, the lines of Rust that depend on all that the item promises."""

    def __init__(self, crate: Crate) -> None:
        self.crate = crate
        self.numbers = itertools.count()

    def check(self, scope: Scope, arguments: str, body: str, returns: str = "") -> str:
        return f"fn check{next(self.numbers)}{scope.generics()}({arguments}){returns}{scope.where()} {{ {body} }}"

    def has_type(self, scope: Scope, value: str, type_: str) -> str:
        return (
            self.check(scope, "", f"let _: {type_} = {value};") if scope.parameters else f"const _: {type_} = {value};"
        )

    def implements(self, scope: Scope, type_: str, bounds: list[str]) -> str:
        return self.check(scope, f"x: {type_}", "x", f" -> impl {' + '.join(bounds)}")

    def item(self, key: int) -> Iterator[str]:
        paths = self.crate.paths[key]
        yield from (f"use {path} as _;" for path in paths)
        if key not in self.crate.items:
            yield from self.foreign(key)
            return
        kind, content = tagged(self.crate.items[key]["inner"])
        match kind:
            case "module":
                pass
            case "function":
                for path in paths:
                    yield from self.function(Scope(self.crate), path, content)
            case "constant":
                scope = Scope(self.crate)
                yield from (self.has_type(scope, path, scope.type(content["type"])) for path in paths)
            case "type_alias":
                scope = Scope(self.crate, content["generics"])
                for path in paths:
                    yield self.same_type(scope, path + angled(list(scope.parameters)), scope.type(content["type"]))
            case "struct" | "enum":
                yield from self.data_type(key)
            case "trait":
                yield from self.trait(key)
            case _:
                raise NotImplementedError(f"an item of the kind {kind}")

    def foreign(self, key: int) -> Iterator[str]:
        """A re-export must remain the dependency's item: two glob imports of one name clash unless they agree."""
        for index, path in enumerate([self.crate.name(key), *self.crate.paths[key]]):
            yield f"mod path{index} {{ pub use {path} as Item; }} use path{index}::*;"
        yield "use Item as _;"

    def same_type(self, scope: Scope, one: str, other: str) -> str:
        return self.check(scope, f"x: *mut {one}", "x", f" -> *mut {other}")

    def function(self, scope: Scope, path: str, function: Json) -> Iterator[str]:
        signature, header, outer = function["sig"], function["header"], set(scope.parameters)
        scope.declare(function["generics"])
        if explicit := [name for name in scope.parameters if name not in outer and not name.startswith("'")]:
            path += f"::{angled(explicit)}"
        inputs, returns = [scope.argument(each) for _, each in signature["inputs"]], scope.returns(signature["output"])
        # Only a method takes its result's elided lifetimes from `self`, so here they need a name.
        binder = ""
        if inputs and signature["inputs"][0][0] == "self" and re.match("&(?!')", inputs[0]):
            named = re.sub(r"&(?!')", "&'this ", re.sub(r"'_\b", "'this", returns))
            if named != returns or "impl " in returns:
                inputs[0], returns, binder = f"&'this {inputs[0][1:]}", named, "for<'this> "
        unsafe = "unsafe " * header["is_unsafe"]
        if "impl " not in returns:
            yield self.has_type(scope, path, f"{binder}{unsafe}fn({', '.join(inputs)}){returns}")
        # A function pointer can have neither of these, so a function that passes its arguments on stands in for it.
        if "impl " in returns or header["is_const"]:
            if binder:
                scope.parameters["'this"] = "'this"
            names = [f"a{index}" for index in range(len(inputs))]
            arguments = ", ".join(f"{name}: {type_}" for name, type_ in zip(names, inputs, strict=True))
            yield (
                "const " * header["is_const"]
                + unsafe
                + self.check(scope, arguments, f"{path}({', '.join(names)})", returns)
            )

    def data_type(self, key: int) -> Iterator[str]:
        item, content = self.crate.items[key], self.crate.content(key)
        scope = Scope(self.crate, content["generics"])
        (path, *other_paths), parameters = self.crate.paths[key], angled(list(scope.parameters))
        yield from (self.same_type(scope, other + parameters, path + parameters) for other in other_paths)
        if "variants" in content:
            variants = [self.crate.items[variant] for variant in content["variants"]]
            arms = [self.arm(scope, f"{path}::{variant['name']}", variant) for variant in variants]
            if "non_exhaustive" in item["attrs"] or content["has_stripped_variants"]:
                arms.append("_ => {}")
            yield from self.discriminants(path, item, variants)
        else:
            arms = [self.arm(scope, path, item)]
        body = "match x {\n" + "".join(f"    {arm}\n" for arm in arms) + "}"
        yield self.check(scope, f"x: &mut {path}{parameters}", body)
        # Rustdoc also lists here the impls of other types that mention this one, such as `From<Self>`.
        impls = [impl for impl in content["impls"] if self.owner(impl) in (key, None)]
        yield from self.impls(impls, content["generics"])

    def owner(self, impl: int) -> int | None:
        """The public type of this crate that an impl is for, if any."""
        key = self.crate.content(impl)["for"].get("resolved_path", {}).get("id")
        return key if key in self.crate.items and key in self.crate.paths else None

    def arm(self, scope: Scope, path: str, item: Json) -> str:
        """Matches a struct or variant, with `..` only where its user needs that, and gives each field its type."""
        kind, content = tagged(tagged(item["inner"])[1]["kind"])
        keys = content if kind == "tuple" else content["fields"] if content else []
        fields = [self.crate.items[key] for key in keys if key is not None]
        is_open = "non_exhaustive" in item["attrs"] or len(fields) < len(keys)
        is_open |= isinstance(content, dict) and content["has_stripped_fields"]
        if not is_open and content is None:
            return f"{path} => {{}}"
        if not is_open and kind == "tuple":
            pattern = f"({', '.join('f_' + field['name'] for field in fields)})"
        else:
            words = [f"{field['name']}: f_{field['name']}" for field in fields] + [".."] * is_open
            pattern = f" {{ {', '.join(words)} }}"
        # A raw pointer allows neither the coercion of `Deref` nor another lifetime.
        lines = [f"let _: *mut {scope.type(field['inner']['struct_field'])} = f_{field['name']};" for field in fields]
        return f"{path}{pattern} => {{" + "".join(f"\n        {line}" for line in lines) + "\n    " * bool(lines) + "}"

    def discriminants(self, path: str, item: Json, variants: list[Json]) -> Iterator[str]:
        """What `as` gives. An enum that may gain variants promises it only by stating the values."""
        contents = [variant["inner"]["variant"] for variant in variants]
        if any(content["kind"] != "plain" for content in contents):
            return
        if "non_exhaustive" in item["attrs"] and not any(content["discriminant"] for content in contents):
            return
        value = -1
        for variant, content in zip(variants, contents, strict=True):
            value = int(content["discriminant"]["value"]) if content["discriminant"] else value + 1
            yield f"const _: () = assert!({path}::{variant['name']} as i128 == {value});"

    def impls(self, keys: list[int], *type_generics: Json) -> Iterator[str]:
        # The traits that a type has under the same conditions share a line.
        groups: dict[tuple[str, str], tuple[Scope, list[str]]] = {}
        for impl in map(self.crate.content, keys):
            trait = impl["trait"]
            if not trait:
                yield from self.inherent(impl)
                continue
            if impl["blanket_impl"] or impl["is_negative"] or self.crate.is_private(trait["id"]):
                continue
            if self.crate.definitions[trait["id"]]["path"][-1] in IGNORED_TRAITS:
                continue
            # Rustdoc leaves the type's own bounds out of the impls of auto traits.
            scope = Scope(self.crate, *type_generics * impl["is_synthetic"], impl["generics"], self_type=impl["for"])
            members = [self.crate.items[key] for key in impl["items"]]
            types = [(each["name"], each["inner"]["assoc_type"]) for each in members if "assoc_type" in each["inner"]]
            bound = scope.path(trait, tuple(f"{name} = {scope.type(content['type'])}" for name, content in types))
            groups.setdefault((scope.type(impl["for"]), scope.where()), (scope, []))[1].append(bound)
        yield from (self.implements(scope, type_, sorted(bounds)) for (type_, _), (scope, bounds) in groups.items())

    def inherent(self, impl: Json) -> Iterator[str]:
        for member in (self.crate.items[key] for key in impl["items"]):
            scope = Scope(self.crate, impl["generics"])
            owner = scope.name_lifetimes(scope.type(impl["for"]))
            scope.self_type = {"generic": owner}
            path, (kind, content) = f"<{owner}>::{member['name']}", tagged(member["inner"])
            if kind == "function":
                yield from self.function(scope, path, content)
            else:
                yield self.has_type(scope, path, scope.type(content["type"]))

    def trait(self, key: int) -> Iterator[str]:
        path, trait = self.crate.name(key), self.crate.content(key)
        if trait["generics"]["params"]:
            raise NotImplementedError("a generic trait")

        def generic_user() -> Scope:
            scope = Scope(self.crate, self_type={"generic": "P0"})
            scope.add_parameter([path])
            return scope

        scope, supertraits = generic_user(), list(self.public_bounds(trait["bounds"]))
        yield self.implements(scope, "P0", [*self.crate.paths[key], *scope.bounds(supertraits)])
        members = [self.crate.items[member] for member in trait["items"]]
        for member in members:
            name, (kind, content) = f"<P0 as {path}>::{member['name']}", tagged(member["inner"])
            if kind == "function":
                yield from self.function(generic_user(), name, content)
            elif kind == "assoc_type":
                yield self.implements(scope, name, ["Sized", *scope.bounds(content["bounds"])])
            else:
                yield self.has_type(scope, name, scope.type(content["type"]))
        if trait["is_dyn_compatible"]:
            yield self.check(Scope(self.crate), f"_: &dyn {path}", "")
        if supertraits == trait["bounds"]:
            yield from self.implementation(path, trait, members)
        yield from self.impls(trait["implementations"])

    def public_bounds(self, bounds: Json) -> Iterator[Json]:
        """Puts in place of a sealing trait the traits that it implies."""
        for bound in bounds:
            if "trait_bound" in bound and self.crate.is_private(key := bound["trait_bound"]["trait"]["id"]):
                yield from self.public_bounds(self.crate.content(key)["bounds"])
            else:
                yield bound

    def implementation(self, path: str, trait: Json, members: list[Json]) -> Iterator[str]:
        """A user's own implementation of a trait, with no more than the release required."""
        scope, lines = Scope(self.crate), []
        scope.add_parameter([])
        scope.require("Self", scope.bounds(trait["bounds"]))
        for member in members:
            name, (kind, content) = member["name"], tagged(member["inner"])
            if kind == "assoc_type":
                lines.append(f"type {name} = {scope.add_parameter(scope.bounds(content['bounds']))};")
            elif kind == "assoc_const":
                lines.append(f"const {name}: {scope.type(content['type'])} = panic!();")
            elif not content["has_body"]:
                own, signature = Scope(self.crate, content["generics"]), content["sig"]
                inputs = ", ".join(f"{argument}: {own.type(type_)}" for argument, type_ in signature["inputs"])
                returns = own.returns(signature["output"])
                lines.append(f"fn {name}{own.generics()}({inputs}){returns}{own.where()} {{ panic!() }}")
        user = f"User{scope.generics()}"
        yield f"struct {user}({', '.join(scope.parameters)});"
        body = "".join(f"    {line}\n" for line in lines)
        yield f"{'unsafe ' * trait['is_unsafe']}impl{scope.generics()} {path} for {user}{scope.where()} {{\n{body}}}"


def source(crate: Crate, featureless: Crate) -> Iterator[str]:
    """A module for each item, named after its path so that an error tells which item broke."""
    unconditional = {path for paths in featureless.paths.values() for path in paths}
    for key, paths in sorted(crate.paths.items(), key=lambda entry: entry[1]):
        if paths == ["ulphy"]:
            continue
        condition = '#[cfg(any(feature = "default", feature = "job"))]\n' * (paths[0] not in unconditional)
        lines = "\n".join(Recorder(crate).item(key)).splitlines()
        body = "".join(f"    {line}\n" for line in lines)
        yield f"\n{condition}mod {paths[0].replace('::', '_')} {{\n{body}}}\n"


def main() -> None:
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    folder = Path(sys.argv[1])
    package = tomllib.loads((ROOT / "Cargo.toml").read_text())
    version = package["package"]["version"]
    text = HEADER.format(version=version) + "".join(source(Crate(), Crate("--no-default-features")))
    manifest = MANIFEST.format(
        version=version,
        features="\n".join(f'{name} = ["ulphy/{name}"]' for name in package["features"] if name != "internals"),
        dependencies="\n".join(
            f'{name} = "{package["dependencies"][name]["version"]}"' for name in PUBLIC_DEPENDENCIES
        ),
        root=os.path.relpath(ROOT, folder),
    )
    # This fails if the folder exists, since a release's record never changes.
    folder.mkdir(parents=True)
    (folder / "lib.rs").write_text(text)
    (folder / "Cargo.toml").write_text(manifest)
    (folder / ".gitignore").write_text("Cargo.lock\ntarget\n")


if __name__ == "__main__":
    main()
