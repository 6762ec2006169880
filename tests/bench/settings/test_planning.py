import pytest

from fecgbench.bench.settings import methods as method_config
from fecgbench.bench.settings.planning import plan_experiment
from fecgbench.bench.settings.request import experiment_files
from fecgbench.errors import InputError
from fecgbench.methods.registry import METHOD_NAMES, default_params


def labels(plan):
    return [method.label for method in plan.methods]


def test_no_settings_mean_matched_on_synthetic_pairs(lab):
    plan = lab.plan()
    assert (plan.name, labels(plan), plan.selections, plan.out) == ("synthetic", ["matched"], (2,), None)


def test_a_parameter_goes_to_the_methods_that_have_it(lab):
    proposed, finder = lab.plan("method=[proposed,finder]", "method.noise_factor=2").methods
    assert proposed.params == default_params("proposed") | {"noise_factor": 2.0}
    assert finder.params == {}


def test_a_method_whose_library_is_missing_is_left_out_before_any_work(lab, monkeypatch):
    monkeypatch.setattr(method_config, "find_spec", lambda name: None)
    with pytest.warns(UserWarning, match=r"unet needs torch.*fecgbench\[unet\].*left out"):
        assert labels(lab.plan("method=[unet,proposed]")) == ["proposed"]
    with pytest.raises(InputError, match="unet needs torch"):
        lab.plan("method=unet")


def test_a_method_can_join_all_the_built_in_ones(lab):
    assert labels(lab.plan("method=all", "+method=finder")) == [*METHOD_NAMES, "finder"]


def test_a_users_file_can_be_a_variant_of_a_built_in_method(lab, monkeypatch):
    monkeypatch.setenv("FACTOR", "3")
    lab.write("method/strict.yaml", "\ufeffname: proposed\r\nnoise_factor: ${oc.decode:${oc.env:FACTOR}}\r\n")
    (strict,) = lab.plan("method=strict").methods
    assert (strict.label, strict.name, strict.params["noise_factor"]) == ("strict", "proposed", 3)


def test_the_command_line_overrides_an_experiment_but_not_its_results(lab):
    lab.write(
        "experiments/mine.yaml",
        "dataset: {name: spikes, count: 3}\ngrid: {dataset.height: [1, 2]}\n"
        "method: [finder, {name: finder, label: late, late_ms: 9}]\n",
    )
    plan = lab.plan("experiment=mine", "engine.workers=1", "data_dir=données (1)")
    assert (labels(plan), plan.out, plan.data_dir) == (["finder", "late"], "results/mine", "données (1)")
    assert [(condition.columns, len(records)) for condition, records in plan.conditions] == [
        ({"height": h}, 3) for h in (1, 2)
    ]
    changed = lab.plan("experiment=mine", "dataset.height=5", "records=[t2]")
    assert ([records for _, records in changed.conditions], changed.out) == ([("t2",)], None)
    assert lab.plan("experiment=mine", "dataset=synthetic").conditions[0][0].name == "synthetic"
    limited = lab.plan("experiment=mine", "engine.timeout_s=2")  # A case that runs out of time scores 0.
    assert (limited.out, limited.config["timeout_s"]) == (None, 2)


@pytest.mark.parametrize(
    ("settings", "count", "trim_s"),
    [([], 74, 2), (["protocol=paper"], 74, 2), (["protocol=whole"], 75, 0), (["protocol=sound"], 68, 0)],
)
def test_protocols_on_set_a(lab, data_dir, settings, count, trim_s):
    ((condition, records),) = lab.plan(
        "dataset=cinc2013", "method=finder", f"data_dir={data_dir}", *settings
    ).conditions
    assert (len(records), condition.trim_s) == (count, trim_s)


@pytest.mark.parametrize("name", experiment_files())
def test_every_shipped_experiment_can_be_planned(lab, data_dir, name):
    out = plan_experiment(name, f"data_dir={data_dir}").out
    assert out.startswith("outputs/") if name == "demo" else out == f"results/{name}"


@pytest.mark.parametrize(
    ("file", "text", "setting"),
    [
        ("method/mine.yml", "function: toy_methods.finder", "mine"),
        ("method/mine.YAML", "defaults: [finder]\nlabel: mine", "mine"),
        ("methods/mine.yaml", "function: toy_methods.finder", "mine"),
        ("Methods/mine.yml", "function: toy_methods.finder", "mine.yml"),
        ("é (1)/mine.yml", "function: toy_methods.py:finder", "my conf/é (1)/mine.yml"),
        ("é (1)/code_of_mine.py", "def mine(signals, fs): ...", "my conf/é (1)/code_of_mine.py:mine"),
        ("code_of_mine.py", "def mine(signals, fs): ...", "code_of_mine.mine"),
    ],
)
def test_a_users_method_is_found_however_it_was_saved(lab, file, text, setting):
    lab.write(file, text)
    plan = lab.plan(f"method={setting}", "+method=proposed", "out=${method.name}")
    assert labels(plan) == ["mine", "proposed"]


def test_functions_of_one_name_are_told_apart_from_each_other_and_from_ours(lab):
    for name in ("first", "second"):
        lab.write(f"{name}.py", "def detect(signals, fs): ...\nproposed = detect")
    plan = lab.plan("method=[first.py:detect,second.py:detect,first.py:proposed]")
    assert labels(plan) == ["first.detect", "second.detect", "first.proposed"]


@pytest.mark.parametrize(
    ("file", "advice"),
    [
        ("conf/methods/mine.yml", "add --config-dir conf"),
        ("mine.yaml", "write method=mine.yaml"),
        ("mine.py", "write method=mine.py:FUNCTION"),
    ],
)
def test_a_method_in_a_place_that_was_not_named_is_pointed_out(lab, file, advice):
    lab.write(f"../{file}", "")
    with pytest.raises(InputError, match=f"Unknown method 'mine'.*{advice}"):
        lab.plan("method=mine")


def test_a_method_from_the_command_line_is_the_only_one_in_each_part(lab, data_dir):
    plan = lab.plan("experiment=leaderboard", "method=toy_methods.py:finder", f"data_dir={data_dir}")
    assert [labels(part) for part in plan.parts.values()] == [["finder"]] * len(plan.parts) != []
    assert plan.out is None


def test_a_window_in_seconds_gets_a_question(lab):
    with pytest.warns(UserWarning, match=r"Did you mean window_ms=50\?"):
        lab.plan("method=finder", "window_ms=0.05")


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ("proposed", "write key=value"),
        ("methd=proposed", "no setting methd.*method"),
        ("method=nope", "Unknown method 'nope'.*finder"),
        ("method=finder,chooser", r"add -m.*\[finder,chooser\]"),
        ("method=[finder", "Cannot read"),
        ("method=[]", "no method"),
        ("method.late=1", "no setting method.late.*late_ms"),
        ("method=proposed method.noise_factor=big", "noise_factor='big'"),
        ("method=[finder,{name:finder,late_ms:1}]", "Two methods are called finder"),
        ("method={name:finder,late:1}", "no parameter 'late'"),
        ("method={name:x,function:toy_methods.absent}", "Cannot load toy_methods.absent"),
        ("method={name:x,function:'absent.py:f'}", "absent.py was not found"),
        ("method={name:x,function:toy_methods.py}", "file.py:name"),
        ("method={name:x,function:toy_reports.peak}", "Give a value for method.extraction"),
        ("method={name:x,beats_dir:nowhere}", "nowhere was not found"),
        ("dataset=cinc2013 data_dir=nowhere", "fecgbench data download cinc2013"),
        ("dataset=folder", "Give a value for dataset.path"),
        ("dataset.snr=1", "no setting dataset.snr.*dataset.snr_db"),
        ("dataset.snr_db=loud", "give a number"),
        ("dataset.ratio=1/0", "give a number"),
        ("method=absent.yml", "no file absent.yml"),
        ("method=toy_methods.py", "file.py:name"),
        ("protocol.trim_s=-1", "give seconds"),
        ("channels=0", "from 1"),
        ("channels=[1,1]", "different channel numbers"),
        ("window_ms=0", "above 0"),
        ("records=0", "from 1"),
        ("records=[a01]", "no record 'a01'"),
        ("experiment=nope", "Unknown experiment.*two_channels"),
        ("cache=false", "cache.enabled=false"),
        ("cache.size=1", "cache.max_gb"),
        ("-m engine=local,dask", "cannot be swept"),
        ("report={function:toy_reports.draw,colour:red}", "colour"),
        ("mlflow.log_page=no", "mlflow.log_page=false"),
    ],
)
def test_a_mistake_is_named(lab, settings, message):
    with pytest.raises(InputError, match=message):
        lab.plan("method=finder", *settings.split())


@pytest.mark.parametrize(
    ("group", "name", "text"),
    [("dataset", "spikes", "_target_: toy_data.py:Spikes\nheight: 2"), ("protocol", "whole", "trim_s: 3")],
)
def test_two_choices_of_one_name_are_not_averaged_together(lab, group, name, text):
    lab.write(f"{group}/copy.yaml", f"name: {name}\n{text}")
    with pytest.raises(InputError, match="different `name`"):
        lab.plan("-m", "method=finder", f"{group}={name},copy")


@pytest.mark.parametrize(
    ("name", "text", "setting", "message"),
    [
        ("method/bad.yaml", "function: [", "method=bad", "bad.yaml cannot be read"),
        ("method/bad.yaml", "", "method=bad", "needs a `function`"),
        ("method/proposed.yaml", "name: proposed", "method=proposed", "Rename"),
        ("experiments/bad.yaml", "- a", "experiment=bad", "must hold settings"),
        ("experiments/bad.yaml", "methods: [proposed]", "experiment=bad", "no setting methods"),
        ("experiments/bad.yaml", "grid: {channels: 2}", "experiment=bad", "a list of values"),
        ("random.py", "def f(x, fs): ...", "method={name:x,function:'random.py:f'}", "Rename"),
        ("bug.py", "x = 1\nx = y", "method={name:x,function:bug.f}", "NameError.*bug.py, line 2"),
        ("typo.py", "def f(:", "method={name:x,function:typo.f}", "SyntaxError.*line 1"),
    ],
)
def test_a_mistake_in_a_users_file_is_named(lab, name, text, setting, message):
    lab.write(name, text)
    with pytest.raises(InputError, match=message):
        lab.plan(setting)


@pytest.mark.parametrize(
    "settings",
    [
        "dataset.seed=range(100000000)",
        "-m dataset.seed=shuffle(range(100000000))",
        "-m dataset.ratio=range(0,1,1e-9)",
        "-m dataset.seed=range(101) dataset.snr_db=range(100)",
        "-m dataset.seed=range(101) window_ms=range(1,101)",
        "-m method=finder method.late_ms=range(101) dataset.seed=range(100)",
        "-m method=proposed method.detrend_ms=range(100,999) method.rhythm_penalty=range(999)",
    ],
)
def test_a_sweep_past_the_limit_is_refused(lab, settings):
    with pytest.raises(InputError, match="more than 10,000 combinations"):
        lab.plan(*settings.split())
