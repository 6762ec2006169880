import numpy as np
import pytest

from fecgbench.methods.diagnosis import diagnose
from fecgbench.values import Extraction

TRUE = np.arange(200, 60_000, 420)
CLEAN = np.zeros((2, 60_000))
WITH_GAP = np.where(np.arange(60_000) == 9000, np.nan, CLEAN)


@pytest.mark.parametrize(
    ("beats", "signals", "cause"),
    [
        (TRUE[:0], CLEAN, "channels × samples"),
        (TRUE[:0], WITH_GAP, "NaN"),
        (TRUE[TRUE < 9000], WITH_GAP, "NaN"),
        (TRUE // 4, CLEAN, "scale the indices back"),
        (TRUE // 4, WITH_GAP, "scale the indices back"),
        (TRUE // 2, CLEAN, "scale the indices back"),
        (TRUE[-30:], CLEAN, "only in a part"),
        (np.arange(0, 60_000, 30), CLEAN, "over 400 bpm"),
        (TRUE[::10], CLEAN, "under 30 bpm"),
    ],
)
def test_a_common_mistake_is_named(beats, signals, cause):
    assert cause in diagnose(Extraction(beats), signals, 1000, TRUE)


@pytest.mark.parametrize("step_ms", [200, 420, 1200])
def test_a_heart_at_any_rate_is_no_mistake(step_ms):
    assert diagnose(Extraction(np.arange(100, 60_000, step_ms)), WITH_GAP, 1000, TRUE) is None


def test_finding_nothing_is_right_without_a_fetus_and_a_withdrawn_guess_is_no_mistake():
    assert diagnose(Extraction(TRUE[:0]), CLEAN, 1000, TRUE[:0]) is None
    assert diagnose(Extraction(TRUE[:9], fetal_detected=False), CLEAN, 1000, TRUE) is None
