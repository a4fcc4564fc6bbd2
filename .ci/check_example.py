"""check_example.py FILE ID COMMAND...: the command must save the vector's grid, and print its data and HARQ-ACK."""

import array
import base64
import gzip
import json
import subprocess
import sys
import tempfile


def check(name: str, wanted: str, *command: str) -> None:
    with gzip.open(f"tests/vectors/{name}.jsonl.gz") as lines:
        vector = next(vector for vector in map(json.loads, lines) if vector["id"] == wanted)

    with tempfile.NamedTemporaryFile() as saved:
        output = subprocess.check_output([*command, saved.name], text=True, timeout=300)
        grid = array.array("f", saved.read())

    printed = dict(line.split() for line in output.splitlines())
    sent = {field: vector["job"][field] for field in ("ack", "data") if field in vector["job"]}
    assert printed == sent, f"printed {printed}, not {sent}"
    expected = array.array("f", base64.b64decode(vector["expect"]["grid"]))
    assert len(grid) == len(expected), f"the grid has {len(grid)} floats, not {len(expected)}"
    assert all(abs(ours - theirs) < 5e-4 for ours, theirs in zip(grid, expected, strict=True)), "the grid differs"
    print(f"{name} {wanted}: ok")


if __name__ == "__main__":
    check(*sys.argv[1:])
