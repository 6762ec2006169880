"""The paper's illustrations, which `experiment=paper` draws beside its tables."""

import pytest

from fecgbench.bench.settings.request import experiment_files
from fecgbench.report import figures


def test_the_figures_that_need_only_set_a_are_drawn(tmp_path, data_dir, monkeypatch):
    drawn = {}
    monkeypatch.setattr(
        figures, "save_figure", lambda stem, draw, *data: drawn.update({stem.name: draw(*data)})
    )
    figures.write_paper_figures(tmp_path, str(data_dir))
    panels = {name: len(figure.axes) for name, figure in drawn.items()}
    assert panels == {"figure_1": 7, "figure_2": 7, "figure_4_a06": 2, "figure_4_a59": 2}
    assert all(axes.lines for figure in drawn.values() for axes in figure.axes)


def test_without_their_records_the_run_goes_on_and_still_names_the_other_figures(tmp_path):
    shown = []
    with pytest.warns(UserWarning, match="Figures 1, 2 and 4 are left out"):
        figures.write_paper_figures(tmp_path, str(tmp_path / "no data"), shown.append)
    named = {row[-1].removeprefix("fecgbench run experiment=") for row in shown[0].rows}
    assert len(named) == 3 and named <= set(experiment_files())
