"""Usage: check_schema.py SCHEMA FILE...

The schema must accept each job, and refuse it with any one field misspelt.
"""

import gzip
import json
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from jsonschema import Draft7Validator


def jobs(path: Path) -> list[dict[str, Any]]:
    if path.suffix == ".gz":
        with gzip.open(path, "rt") as lines:
            return [json.loads(line)["job"] for line in lines]
    if path.suffix == ".jobs":
        return [json.loads(line) for line in path.read_text().splitlines() if line.startswith("{")]
    return [json.loads(path.read_text())]


def misspelt(value: object) -> Iterator[object]:
    """The value with each of its keys in turn misspelt, at any depth."""
    if isinstance(value, dict):
        for key, inner in value.items():
            yield {name + "x" * (name == key): field for name, field in value.items()}
            yield from ({**value, key: changed} for changed in misspelt(inner))
    elif isinstance(value, list) and value:
        yield from ([changed, *value[1:]] for changed in misspelt(value[0]))


def main() -> None:
    schema = json.loads(Path(sys.argv[1]).read_text())
    Draft7Validator.check_schema(schema)
    validator = Draft7Validator(schema)
    accepted = refused = 0
    for path in map(Path, sys.argv[2:]):
        own = jobs(path)
        for error in validator.iter_errors(own):
            sys.exit(f"{path}: {error.json_path}: {error.message[:200]}")
        accepted += len(own)
        for job in own[:1] if path.suffix == ".gz" else own:
            for wrong in misspelt(job):
                if validator.is_valid(wrong):  # type: ignore[arg-type, unused-ignore]
                    sys.exit(f"{path}: accepted {json.dumps(wrong)[:400]}")
                refused += 1
    if not accepted or not refused:
        sys.exit("no job was checked")
    print(f"schema: {accepted} jobs accepted, {refused} misspellings refused")


if __name__ == "__main__":
    main()
