"""Label the mother's beats in set A, so that fetal beats under her QRS complex can be scored.

python tools/label_mothers.py      rewrites fecgbench/datasets/cinc2013_maternal_beats.txt

It finds them in all four leads once the labelled fetus is taken out, with no code of any method.
"""

from fecgbench.datasets.cinc2013 import MATERNAL_BEATS_FILE, Cinc2013
from fecgbench.datasets.simulation.removal import remove_fetus
from fecgbench.files import write_text


def main() -> None:
    lines = ["# A record of set A, and the samples of the mother's beats in it. Model-labelled."]
    for name in Cinc2013().names():
        case = Cinc2013().load(name)
        assert case.fetal_beats is not None
        beats = remove_fetus(case.recording.signals, case.fetal_beats).maternal_beats
        lines.append(" ".join([name, *map(str, beats)]))
    write_text(MATERNAL_BEATS_FILE, "\n".join(lines) + "\n")


if __name__ == "__main__":
    main()
