"""Validates a SigMF recording of NR slots, and checks its annotations against its samples.

read_recording.py NAME SLOTS TRANSMISSIONS
"""

import sys

import numpy
import sigmf
from numpy.typing import ArrayLike


def energy(values: ArrayLike) -> float:
    return float(numpy.sum(numpy.abs(values) ** 2))


def check(name: str, slots: int, transmissions: int) -> None:
    recording = sigmf.sigmffile.fromfile(name)
    recording.validate()
    samples, annotations = recording.read_samples(), recording.get_annotations()
    rate = recording.get_global_field("core:sample_rate")
    centre = recording.get_captures()[0].get("core:frequency", 0)

    assert numpy.iscomplexobj(samples) and numpy.isfinite(samples).all()
    slot_ms = 1e3 * len(samples) / rate / slots
    assert numpy.isclose(slot_ms, [1, 0.5, 0.25, 0.125]).any(), f"a slot lasts {slot_ms} ms"
    assert len(annotations) == transmissions, f"there are {len(annotations)} annotations"

    # Cutting out each annotation's box must remove some energy, and in the end nearly all.
    rest = samples.astype(complex)
    for annotation in annotations:
        box = rest[annotation["core:sample_start"] :][: annotation["core:sample_count"]]
        spectrum, hertz = numpy.fft.fft(box), centre + numpy.fft.fftfreq(len(box), 1 / rate)
        inside = (hertz >= annotation["core:freq_lower_edge"]) & (hertz <= annotation["core:freq_upper_edge"])
        assert energy(spectrum[inside]) > 0.01 * energy(spectrum) > 0, f"nothing is in {annotation}"
        box[:] = numpy.fft.ifft(numpy.where(inside, 0, spectrum))
    assert energy(rest) < 0.01 * energy(samples), "the annotations miss some of the signal"
    print(f"sigmf {sigmf.__version__} read {slots} slots of {slot_ms} ms, with {transmissions} transmissions")


if __name__ == "__main__":
    check(sys.argv[1], int(sys.argv[2]), int(sys.argv[3]))
