import os

from threadpoolctl import threadpool_info


def peak(case, channels, extraction):
    return {"peak": extraction.fetal_ecg.max(), "first_row": channels[0]}


def threads(case, channels, extraction):
    pools = [pool["num_threads"] for pool in threadpool_info()]
    return {"threads": max(*pools, int(os.environ["NUMBA_NUM_THREADS"]), 1)}


def broken(case, channels, extraction):
    raise KeyError("qt")


def count_beats(beats, folder, name="beats.csv"):
    beats.to_csv(folder / name)
    return {"wrong 1+2": (~beats["correct"]).sum()}


def draw(dataset, folder):
    (folder / "names.txt").write_text(" ".join(dataset.names()), encoding="utf-8")
