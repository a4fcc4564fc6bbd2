"""Has SigMF's own package write a signal in each complex datatype and as each archive, and decodes them all.

write_recordings.py ULPHY
"""

import json
import pathlib
import subprocess
import sys
import tempfile

import numpy
import sigmf
from numpy.typing import NDArray

JOB = {"channel": "nr-pusch", "carrier": {"n_prb": 11}, "mcs": {"index": 16}, "data": "c0ffee" * 100}
RATE, CARRIER_HZ, LEAD = 7.68e6, 3_489_420_000, 1234
WIDE = [kind + order for kind in ("cf32", "cf64", "ci16", "ci32", "cu16", "cu32") for order in ("_le", "_be")]


def write(name: pathlib.Path, datatype: str, parts: NDArray[numpy.float64]) -> sigmf.SigMFFile:
    kind, bits = datatype[1], int(datatype[2:].split("_")[0])
    if kind != "f":
        parts = numpy.round((parts + (kind == "u")) * 2 ** (bits - 1))
    data = name.with_suffix(".sigmf-data")
    parts.astype(f"{'>' if datatype.endswith('_be') else '<'}{kind}{bits // 8}").tofile(data)
    recording = sigmf.SigMFFile(data_file=data, global_info={"core:datatype": datatype, "core:sample_rate": RATE})
    recording.add_capture(0, metadata={"core:frequency": CARRIER_HZ})
    recording.tofile(name.with_suffix(".sigmf-meta"))
    return recording


def check(ulphy: str, folder: pathlib.Path) -> None:
    sent = json.dumps(JOB | {"carrier_hz": CARRIER_HZ}).encode()
    slot = subprocess.run([ulphy, "generate", "-", "-o", "-"], input=sent, capture_output=True, check=True).stdout
    parts = numpy.pad(numpy.frombuffer(slot, "<f4").astype(numpy.float64), 2 * LEAD)
    paths = []
    for datatype in [*WIDE, "ci8", "cu8"]:
        recording = write(folder / datatype, datatype, parts)
        paths.append(folder / f"{datatype}.sigmf-meta")
    for extension in (".sigmf", ".sigmf.gz", ".sigmf.xz", ".sigmf.zip"):
        paths.append(folder / f"packed{extension}")
        recording.archive(paths[-1])
    for path in paths:
        line = subprocess.check_output([ulphy, "decode", path, "--job", "-"], input=json.dumps(JOB).encode())
        result = json.loads(line)
        assert (result["data"], result["sample_start"]) == (JOB["data"], LEAD), f"{path.name} gives {result}"
    print(f"decoded {len(paths)} recordings that sigmf {sigmf.__version__} wrote")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        check(sys.argv[1], pathlib.Path(scratch))
