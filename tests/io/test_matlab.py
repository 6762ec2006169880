"""MATLAB workspaces: objects beside the signal, and recordings in several parts."""

import struct
import zlib

import h5py
import numpy as np
import pytest
from scipy import sparse
from scipy.io import savemat

from fecgbench import InputError, SignalWarning, read

pytestmark = pytest.mark.filterwarnings("error::fecgbench.SignalWarning")

FS = 250
SIGNALS = np.random.default_rng(0).normal(0, 50, (3, 1800))
NAMES = ("Direct", "Abd1", "Abd2")
TIMES_S = np.arange(1800) / FS
BESIDE = {"ecg": SIGNALS, "fs": FS, "labels": list(NAMES)}


def save_5(path, content):
    def converted(value):
        if isinstance(value, dict):
            return {key: converted(item) for key, item in value.items()}
        if not isinstance(value, list):
            return value
        is_struct = isinstance(value[0], dict)
        array = np.empty(len(value), [(field, object) for field in value[0]] if is_struct else object)
        for place, item in enumerate(value):
            array[place] = tuple(converted(item).values()) if is_struct else converted(item)
        return array

    savemat(path, converted(content), do_compression=True)


def save_73(path, content):
    def put(group, name, value):
        if isinstance(value, dict):
            node, kind = group.create_group(name), "struct"
            for field, item in value.items():
                put(node, field, item)
        elif isinstance(value, list) and isinstance(value[0], dict):
            node, kind = group.create_group(name), "struct"
            for field in value[0]:
                del put(node, field, [item[field] for item in value]).attrs["MATLAB_class"]
        elif isinstance(value, list):
            items = [[put(held, f"n{next(numbers)}", item).ref] for item in value]
            node, kind = group.create_dataset(name, data=items, dtype=h5py.ref_dtype), "cell"
        elif isinstance(value, str):
            node, kind = group.create_dataset(name, data=[[ord(c)] for c in value], dtype="u2"), "char"
        else:
            node, kind = group.create_dataset(name, data=np.atleast_2d(value).T), "double"
        node.attrs["MATLAB_class"] = np.bytes_(kind)
        return node

    with h5py.File(path, "w", userblock_size=512) as file:
        held, numbers = file.create_group("#refs#"), iter(range(10**6))
        for name, value in content.items():
            put(file, name, value)
    with path.open("r+b") as file:
        file.write(b"MATLAB 7.3 MAT-file".ljust(124) + b"\0\2IM")


@pytest.fixture(params=[save_5, save_73])
def saved(request, tmp_path):
    def save(content):
        request.param(tmp_path / "x.mat", content)
        return tmp_path / "x.mat"

    return save


def check(path, expected=SIGNALS):
    recording = read(path)
    assert (recording.fs, recording.channel_names) == (FS, NAMES)
    np.testing.assert_array_equal(recording.signals, expected)


def element(kind, content):
    return struct.pack("<2I", kind, len(content)) + content + bytes(-len(content) % 8)


def matlab_object(name, kind):
    """As MATLAB writes one: its name, its class, and a handle to its insides."""
    handle = [element(6, struct.pack("<2I", 13, 0)), element(5, struct.pack("<2i", 6, 1)), element(1, b"")]
    texts = [element(1, text.encode()) for text in (name, "MCOS", kind)]
    parts = [
        element(6, struct.pack("<2I", 17, 0)),
        *texts,
        element(14, b"".join(handle) + element(6, bytes(24))),
    ]
    packed = zlib.compress(element(14, b"".join(parts)))
    return struct.pack("<2I", 15, len(packed)) + packed


def with_objects(path, *objects):
    save_5(path, BESIDE)
    content = path.read_bytes()
    path.write_bytes(content[:128] + b"".join(matlab_object(*one) for one in objects) + content[128:])
    return path


def test_objects_beside_the_signal_are_passed_over(tmp_path):
    check(with_objects(tmp_path / "x.mat", ("who", "string"), ("when", "datetime")))


@pytest.mark.parametrize(
    ("name", "kind", "advice"), [("T", "table", "table2array"), ("leads", "string", r"cellstr\(leads\)")]
)
def test_an_object_that_may_matter_is_named(tmp_path, name, kind, advice):
    with pytest.warns(SignalWarning, match=f"{name} in x.mat is a MATLAB {kind}.*{advice}"):
        check(with_objects(tmp_path / "x.mat", (name, kind), ("when", "datetime")))


@pytest.mark.parametrize(
    "other",
    [
        np.full((2, 3, 4), "ab"),
        sparse.eye(9).tocsc(),
        np.ones(9) * 1j,
        np.zeros((30, 40, 3)),
        np.zeros((0, 3)),
    ],
)
def test_arrays_that_are_no_signal_are_passed_over(tmp_path, other):
    save_5(tmp_path / "x.mat", {"other": other, "nested": {"in": [other, 3.0]}, **BESIDE})
    check(tmp_path / "x.mat")


def test_version_73_objects_and_circles_are_passed_over(tmp_path):
    save_73(path := tmp_path / "x.mat", BESIDE | {"when": np.arange(5000), "text": "ab", "loop": [1.0]})
    with h5py.File(path, "r+") as file:
        file["when"].attrs.update({"MATLAB_class": np.bytes_("datetime"), "MATLAB_object_decode": 3})
        file.create_dataset("cube", data=np.full((2, 3, 4), 97, "u2")).attrs["MATLAB_class"] = "char"
        file["loop"][0, 0] = file["loop"].ref
    check(path)


def fieldtrip(cuts, restart=False):
    spans = [slice(*cut) for cut in cuts]
    times = [TIMES_S[span] - TIMES_S[span.start if restart else 0] for span in spans]
    return {"label": list(NAMES), "fsample": FS, "trial": [SIGNALS[:, s] for s in spans], "time": times}


CUTS = [
    [(0, 1800)],
    [(0, 900), (900, 1800)],
    [(0, 600), (600, 1200), (1200, 1800)],
    [(1000, 1800), (0, 500)],
    [(start, start + 150) for start in range(0, 1800, 150)],
]


@pytest.mark.parametrize("by_sampleinfo", [False, True])
@pytest.mark.parametrize("cuts", CUTS)
def test_trials_are_placed_at_their_times(saved, cuts, by_sampleinfo):
    expected = np.full(SIGNALS.shape, np.nan)
    for start, stop in cuts:
        expected[:, start:stop] = SIGNALS[:, start:stop]
    info = {"sampleinfo": np.add(cuts, [1, 0])} if by_sampleinfo else {}
    check(saved({"data": fieldtrip(cuts, by_sampleinfo) | info}), expected)


def test_the_trials_of_one_lead_keep_its_name(saved):
    trials = {"label": ["Abd1"], "trial": [SIGNALS[1, :900], SIGNALS[1, 900:]]}
    recording = read(saved({"data": fieldtrip(CUTS[1]) | trials}))
    assert (recording.channel_names, recording.signals.tolist()) == (("Abd1",), [SIGNALS[1].tolist()])


HALVES = [slice(900), slice(900, None)]
ABOUT = {"fs": FS, "labels": list(NAMES)}


@pytest.mark.parametrize(
    "content",
    [
        {"part": [{"x": SIGNALS[:, half], "t": TIMES_S[half], **ABOUT} for half in HALVES]},
        {"x1": SIGNALS[:, :900], "t1": TIMES_S[:900], "x2": SIGNALS[:, 900:], "t2": TIMES_S[900:], **ABOUT},
        {"c": [np.vstack([TIMES_S, SIGNALS])[:, half].T for half in HALVES], "labels": ["time", *NAMES]},
        {"ch": [{"name": n, "time": TIMES_S, "values": row} for n, row in zip(NAMES, SIGNALS, strict=True)]},
        {"ecg": list(SIGNALS), **ABOUT},
    ],
)
def test_times_tell_parts_from_leads(saved, content):
    check(saved(content))


@pytest.mark.parametrize(
    "content",
    [
        {"data": fieldtrip(CUTS[1], restart=True)},
        {"data": fieldtrip(CUTS[3], restart=True)},
        {"data": fieldtrip([(0, 1000), (800, 1800)])},
        {"x": [SIGNALS[:, half] for half in HALVES], "fs": FS},
        {"woman": [{"ecg": SIGNALS, "fs": FS}] * 2},
        {"epochs": list(SIGNALS), "fs": FS},
        {"block1": SIGNALS, "block2": SIGNALS, "fs": FS},
    ],
)
def test_parts_that_cannot_be_placed_never_become_leads(saved, content):
    with pytest.raises(InputError, match="trials, epochs or recordings"):
        read(saved(content))
