"""Methods that are other programs, in real Octave and as commands. MATLAB itself is not tested."""

import shutil
import sys
from pathlib import Path

import numpy as np
import psutil
import pytest

from fecgbench.bench.program_files import files_in_reach
from fecgbench.bench.programs import close_interpreters, literal
from fecgbench.bench.settings.methods import own_method
from fecgbench.cli.main import main
from fecgbench.datasets.synthetic import Synthetic
from fecgbench.errors import InputError

needs_octave = pytest.mark.skipif(not shutil.which("octave-cli"), reason="needs octave and octave-signal")
EXAMPLES = Path(__file__).parents[2] / "examples"
BEATS = np.arange(250, 10_000, 500)
SPIKES = np.isin(np.arange(10_000), BEATS) * np.ones((2, 1))


@pytest.fixture(autouse=True)
def no_interpreter_is_left():
    yield
    close_interpreters()


def method(lab, name, text):
    lab.write(name, text)
    return own_method(str(lab.conf / name))[1]


def has_ended(pid):
    try:
        return psutil.Process(pid).status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True


@needs_octave
def test_a_function_may_have_an_ordinary_name(lab):
    report = method(lab, "report.m", "function beats = report(x, fs)\n  beats = find(x(:, 1));\nend")
    assert report(SPIKES, 1000).fetal_beats.tolist() == BEATS.tolist()


UNRULY = """% Each channel of the toy records has its own tag in the first sample.
function beats = unruly(signals, ...
                        fs)
  disp(repmat('noise ', 1, 20000)); fprintf(2, 'more\\n'); cd('..'); fclose('all');
  system(sprintf('echo %d >> "PIDS"', getpid()));
  switch signals(1)
    case -2, beats = helper();
    case -3, exit(3);
    case -11, system('sleep 600 & echo $! >> "PIDS"'); while true, end
    case -12, try, helper(); catch, disp('oh well'); end, beats = [];
    otherwise, beats = find(signals > 0.5);
  end
end
"""


@needs_octave
def test_a_function_that_prints_raises_exits_or_hangs_costs_only_its_own_rows(lab):
    lab.write("unruly.m", UNRULY.replace("PIDS", str(lab.folder / "pids")))
    lab.write("helper.m", "function x = helper()\n\n  error('no fetus here');\nend")
    results = lab.grid("method=unruly.m", "channels=1", "engine.timeout_s=4", "method.packages=[]")
    assert results.table.tp.tolist() == [20, 0, 0, 0, 0, 20] and results.table.mae_ms[0] == 0
    _, raised, exited, hung, caught, _ = results.table.error
    assert raised == "no fetus here (helper.m, line 3)"
    assert exited.startswith("unruly.m did not return: Octave exited with status 3.")
    assert hung == "It was stopped after 4 s (engine.timeout_s)."
    assert caught == "It returned no beats, after catching this error: no fetus here (helper.m, line 3)"
    assert "unruly.m, line 7" in next(iter(results.tracebacks.values()))
    pids = [int(pid) for pid in Path("pids").read_text(encoding="utf-8").split()]
    assert len(set(pids[:3])) == 1 and len(set(pids)) == 4  # Three interpreters, and the sleeper.
    lab.wait_until(lambda: all(map(has_ended, pids)))


@needs_octave
def test_parameters_are_swept_and_a_helper_on_the_path_is_watched(lab):
    lab.write("late.m", "function b = late(x, fs, unset, ms)\nb = find(x(:, 1) > 0.5) + ms + lag();\n")
    lab.write("method/late.yaml", "function: late.m\npath: [stand-ins]\npackages: []")
    lab.write("stand-ins/lag.m", "function ms = lag()\nms = 0;\n")
    settings = ("method=late", "method.ms=[2,10/2]", "records=1", "channels=[1]")
    assert lab.inline(*settings).table.bias_ms.tolist() == [2, 5]
    function = lab.plan(*settings).methods[0]
    before = function.identity()
    lab.write("notes.txt", "Nothing reads this.")
    assert function.identity() == before
    lab.edit("stand-ins/lag.m", "= 0", "= 10")
    assert function.identity() != before


@needs_octave
def test_a_challenge_entry_may_return_seconds_or_samples(lab):
    entry = method(
        lab,
        "physionet2013.m",
        "function [beats, QT] = physionet2013(tm, ECG)\nbeats = find(ECG(:, 1))';\n"
        "if size(ECG, 2) == 2, beats = tm(beats); else, beats(end + 1) = 10400; end\n",
    )
    for signals in (SPIKES, SPIKES[:1]):
        assert entry(signals, 500).fetal_beats.tolist() == BEATS.tolist()


@needs_octave
def test_a_wrong_kind_of_result_is_named_in_matlabs_words(lab):
    results = ["x(:, 1) > 0", "find(x(:, 1)) / 1000", "[0, 500, 1000]", "{1}", "[1, 2; 3, 4]", "input('?')"]
    results += ["1; pause; keyboard", "1; disp('so sorry'); clear b"]
    cases = "".join(f"case {number}, b = {result};\n" for number, result in enumerate(results, 100))
    wrong = method(lab, "wrong.m", f"function b = wrong(x, fs)\nswitch fs\n{cases}end\n")
    messages = ["as find", "look like seconds", "counted from 1", "1x1 cell", "2x2 double", "input"]
    messages += ["without a terminal", "without setting its beats. Its last line was: so sorry"]
    for fs, message in enumerate(messages, 100):
        with pytest.raises(InputError, match=message):
            wrong(SPIKES, fs)


@needs_octave
def test_the_example_finds_the_beats_of_its_python_twin(lab):
    signals = Synthetic(seconds=10).load("s01").recording.signals[:2]
    lab.write("twin.yaml", f"function: {EXAMPLES}/own_method/subtract_template.py:detect")
    example = own_method(str(EXAMPLES / "matlab/subtract_median.m"))[1]
    assert not len(example(0 * signals, 1000).fetal_beats)
    theirs = example(signals, 1000).fetal_beats
    ours = own_method(str(lab.conf / "twin.yaml"))[1](signals, 1000).fetal_beats
    assert len(ours) > 15 and len(np.setxor1d(ours, theirs)) <= 2  # Their filters begin differently.


@needs_octave
def test_matlab_is_started_in_batch_mode_and_gets_every_kind_of_value(lab):
    lab.write("matlab", '#!/bin/sh\n[ "$2" = -batch ] && exec octave-cli --eval "$3"\n')
    (lab.conf / "matlab").chmod(0o755)
    lab.write(
        "given.m",
        "function b = given(x, fs, opts, varargin)\n"
        "assert(opts, struct('band', [1, 2.5], 'names', {{'it''s', 'ł'}}, 'on', true));\n"
        "assert(varargin, {'gain', [1, 2; 3, 4]});\nb = 700;\n",
    )
    settings = "opts: {band: [1, 2.5], names: [\"it's\", ł], 'on': true}\ngain: [[1, 2], [3, 4]]"
    given = method(lab, "given.yaml", f"function: given.m\ninterpreter: ./matlab\npackages: []\n{settings}")
    assert given(SPIKES, 1000).fetal_beats.tolist() == [699]


def test_text_cannot_leave_its_quotes():
    assert literal("a'); exit %\nb") == "['a''); exit %', char(10), 'b']"


@pytest.mark.parametrize(
    ("name", "text", "message"),
    [
        ("mine.m", "x = 1;\nfunction b = f(x, fs)", "is a script"),
        ("mine.m", "%{\nfunction b = old(x, fs)\n%}\nfunction b = mine(x)", "must take the signals"),
        ("my-method.m", "function b = f(x, fs)", "Rename"),
        ("mine.m", "function b = mine(x, fs)", "apt install octave octave-signal"),
        ("mine.yaml", "command: [nowhere, '{signals}', '{beats}']", "nowhere was not found"),
        ("mine.yaml", "command: [./toy_data.py, '{signals}', '{beats}']", "not executable"),
        ("mine.yaml", "command: mine {signals} > {beats}", "no shell"),
        ("mine.yaml", "command: [mine, '{signals}']", "where the program reads and writes"),
        ("mine.yaml", "command: [mine, {signals}, {beats}, '--gain={gain}']", "Give a value for method.gain"),
        ("mine.yaml", "command: [mine, {signals}, {beats}]\ngain: 1", "no parameter 'gain'"),
    ],
)
def test_a_mistake_is_named_before_anything_runs(lab, monkeypatch, name, text, message):
    monkeypatch.setenv("PATH", "")
    with pytest.raises(InputError, match=message):
        method(lab, name, text)


SCRIPT = """import sys, time
from lag import LAG
signals, fs, beats, late = sys.argv[1:]
rows = [float(line.split(",")[0]) for line in open(signals)]
if rows[0] == -2:
    sys.exit("it gave up")
while time.process_time() < 0.2:
    pass
print(*(n + int(late) + LAG for n, value in enumerate(rows) if value > 0.5), sep="\\n", file=open(beats, "w"))
"""


def test_a_command_is_timed_cached_by_its_files_and_fails_by_rows(lab):
    lab.write("tool/find beats.py", SCRIPT)
    lab.write("tool/lag.py", "LAG = 1")
    words = f"['{sys.executable}', -BS, tool/find beats.py, '{{signals}}', '{{fs}}', '{{beats}}', '{{late}}']"
    lab.write("method/tool.yaml", f"command: {words}\nlate: 3\nfirst_sample: 1")
    settings = ("method=tool", "records=1", "channels=[[1],[2]]")
    found, failed = lab.grid(*settings).table.itertuples()
    assert (found.tp, found.bias_ms) == (20, 3) and found.cpu_s > 0.15
    assert failed.error.endswith("exited with status 1. Its last line was: it gave up")
    before = lab.plan(*settings).methods[0].identity()
    lab.write("tool/lag.py", "LAG = 2")
    assert lab.plan(*settings).methods[0].identity() != before


def test_a_command_depends_on_a_package_that_it_only_names(lab):
    Path("mine").mkdir()
    lab.write("mine.yaml", f"command: ['{sys.executable}', -m, mine, '{{signals}}', '{{beats}}']")
    command, identities = own_method(str(lab.conf / "mine.yaml"))[1], set()
    for name in ("mine/__main__.py", "mine/__init__.py", "unrelated.py"):
        Path(name).touch()
        identities.add(command.identity())
    assert len(identities) == 2


def test_a_program_depends_on_what_it_names_and_not_on_what_it_writes_or_what_lies_beside_it(lab):
    source = (
        "addpath('steps'); w = csvread('w.csv'); b = step(w);\nlog = fopen('log.txt', 'a');\nsave out.mat"
    )
    others = (
        "steps/step.m",
        "private/p.m",
        "net.mat",
        "w.csv",
        "log.txt",
        "out.mat",
        "outputs/old.m",
        "x.db",
    )
    for name, text in {"mine.m": source, **dict.fromkeys(others, "")}.items():
        lab.write(f"entry/{name}", text)
    program = [lab.conf / "entry/mine.m"]
    assert set(files_in_reach(program, every_function=True)) == {"mine.m", *others[:4]}
    assert set(files_in_reach(program, only_code=True)) == {"mine.m", "steps/step.m"}


HANGS = """[ "$1" = 200 ] && { (sleep 600 & echo $! > pid); sleep 600; }
seq 20 110 1990 > "$3"
"""


def test_in_extract_a_hung_program_costs_one_recording_and_leaves_no_process(lab, capsys):
    lab.write("hangs.sh", HANGS)
    lab.write("hangs.yaml", "command: [sh, hangs.sh, '{fs}', '{signals}', '{beats}']")
    signals = Synthetic(seconds=8, fs=250).load("s01").recording.signals[:1]
    for fs in (200, 250):
        np.savez(f"at{fs}.npz", x=signals, fs=fs)
    limited = ["--method", str(lab.conf / "hangs.yaml"), "--timeout", "2"]
    assert main(["extract", "at200.npz", "at250.npz", "--out", "out", *limited]) == 2
    assert "It was stopped after 2 s (--timeout)." in capsys.readouterr().err
    assert [path.parent.name for path in Path("out").glob("*/summary.json")] == ["at250"]
    lab.wait_until(lambda: has_ended(int(Path("pid").read_text(encoding="utf-8"))))
