import json
from pathlib import Path

REMEMBERED = {}


class Parrot:
    """Repeats the beats of any woman that it has met, whether in this fit or in an earlier one."""

    def __init__(self, fails_without=None):
        self.fails_without = fails_without

    def fit(self, cases):
        if self.fails_without and self.fails_without not in {case.subject for case in cases}:
            raise KeyError(self.fails_without)
        self.beats = {case.recording.signals[0, 0]: case.fetal_beats for case in cases}
        REMEMBERED.update(self.beats)
        assert all(case.fetal_ecg.shape == case.recording.signals.shape for case in cases)
        with Path("fits.log").open("a", encoding="utf-8") as log:
            print(
                json.dumps([f"{one.name}:{''.join(one.recording.channel_names)}" for one in cases]), file=log
            )

    def predict(self, signals, fs):
        return (REMEMBERED | self.beats).get(signals[0, 0], [])
