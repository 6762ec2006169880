"""BSS_ICA: the fetal beats are sought in the leads' independent components, with no cancellation."""

from dataclasses import dataclass
from itertools import combinations, pairwise

import numpy as np

from fecgbench.dsp.cycles import paste_median_cycle
from fecgbench.dsp.sampling import WORKING_FS
from fecgbench.methods.paper.beats import agreement, bsqi
from fecgbench.methods.paper.pipeline import (
    BeatParams,
    Candidate,
    combine,
    find_maternal_beats,
    is_slower,
    preprocess,
    track_fetus,
)
from fecgbench.methods.separation import MAX_LEADS, Separation
from fecgbench.values import Floats, Indices

# Independent components by joint diagonalisation of fourth-order cumulants (Cardoso and Souloumiac 1993).

_NEGLIGIBLE = 1e-10  # A direction with this share of the largest variance is a lead repeated.
_SMALLEST_TURN = 1e-6
_MOST_SWEEPS = 100


def jade_unmixing(signals: Floats) -> Floats:
    """Components × channels. The components have unit variance; dependent channels give fewer of them."""
    centred = signals - signals.mean(axis=1, keepdims=True, dtype=float)
    variances, directions = np.linalg.eigh(centred @ centred.T / centred.shape[1])
    kept = variances > _NEGLIGIBLE * variances[-1]
    if not kept.any():
        return np.eye(1, len(signals))
    whitening = (directions[:, kept] / np.sqrt(variances[kept])).T
    return np.asarray(_diagonalising_rotation(_cumulant_matrices(whitening @ centred)).T @ whitening)


def _cumulant_matrices(white: Floats) -> Floats:
    """The fourth-order cumulants of n white signals, as n² matrices of n × n."""
    count, length = white.shape
    products = (white[:, None] * white).reshape(count**2, length)
    moments = (products @ products.T / length).reshape((count,) * 4)
    pairs = np.multiply.outer(np.eye(count), np.eye(count))
    gaussian_part = pairs + pairs.transpose(0, 2, 1, 3) + pairs.transpose(0, 2, 3, 1)
    return np.asarray((moments - gaussian_part).reshape(-1, count, count))


def _diagonalising_rotation(matrices: Floats) -> Floats:
    """Jacobi sweeps: turn each plane by the angle that makes all the matrices most nearly diagonal."""
    count = matrices.shape[1]
    rotation = np.eye(count)
    for _ in range(_MOST_SWEEPS):
        largest_turn = 0.0
        for p, q in combinations(range(count), 2):
            on, off = matrices[:, p, p] - matrices[:, q, q], 2 * matrices[:, p, q]
            angle = float(np.arctan2(2 * on @ off, on @ on - off @ off)) / 4
            turn = np.eye(count)
            turn[[p, p, q, q], [p, q, p, q]] = np.cos(angle), -np.sin(angle), np.sin(angle), np.cos(angle)
            matrices, rotation = turn.T @ matrices @ turn, rotation @ turn
            largest_turn = max(largest_turn, abs(angle))
        if largest_turn < _SMALLEST_TURN:
            break
    return rotation


@dataclass(frozen=True)
class Params(BeatParams):
    # The mother is still in every component. So the rate may move more freely than a canceller's, and
    # the beats must keep to it more strictly. Both values are the best that we found on set A.
    curve_penalty: float = 1.0
    rhythm_penalty: float = 1000.0
    block_s: float = 60.0
    component: int = 1
    """Which component is taken for the fetus, counted from the most fetal. Beyond the last, the last."""

    def __post_init__(self) -> None:
        super().__post_init__()
        self._require("block_s", 5, 3600)
        self._require("component", 1, MAX_LEADS)


def separate(signals: Floats, params: Params) -> Separation:
    leads = preprocess(signals, params)
    length = signals.shape[1]
    edges = np.linspace(0, length, max(1, round(length / (params.block_s * WORKING_FS))) + 1).astype(int)

    def rank_components(maternal_beats: Indices) -> list[list[Candidate]]:
        return [_components(leads.for_beats[:, a:b], maternal_beats - a, params) for a, b in pairwise(edges)]

    maternal_beats = find_maternal_beats(leads.for_beats, params)
    blocks = rank_components(maternal_beats)
    if params.faster_is_fetal and is_slower(_beats_of_rank(0, blocks, edges), maternal_beats):
        maternal_beats = _beats_of_rank(0, blocks, edges)
        blocks = rank_components(maternal_beats)
    series = [_beats_of_rank(rank, blocks, edges) for rank in range(max(map(len, blocks)))]
    rank = min(params.component, len(series)) - 1
    chosen = _of_rank(rank, blocks)

    # A result has one combination, so the best block's stands for all.
    weights = max(chosen, key=lambda component: component.quality).weights
    lead = combine(weights, leads.for_waves)
    # What still repeats with the mother has leaked into the component.
    leak = paste_median_cycle(lead, maternal_beats)
    return Separation(series[rank], maternal_beats, lead - leak, leak, weights, tuple(series))


def _components(leads: Floats, maternal_beats: Indices, params: Params) -> list[Candidate]:
    """One block's components, the most fetal first: clear beats that are not the mother's."""
    maternal_beats = maternal_beats[(maternal_beats >= 0) & (maternal_beats < leads.shape[1])]
    components = []
    for row in jade_unmixing(leads):
        weights = row / np.linalg.norm(row)
        lead = combine(weights, leads)
        beats = track_fetus(lead, maternal_beats, params)
        components.append(
            Candidate(weights, lead, beats, bsqi(lead, beats) - agreement(beats, maternal_beats))
        )
    return sorted(components, key=lambda component: -component.quality)


def _of_rank(rank: int, blocks: list[list[Candidate]]) -> list[Candidate]:
    return [block[min(rank, len(block) - 1)] for block in blocks]


def _beats_of_rank(rank: int, blocks: list[list[Candidate]], edges: Indices) -> Indices:
    ranked = _of_rank(rank, blocks)
    return np.concatenate([one.fetal_beats + start for one, start in zip(ranked, edges[:-1], strict=True)])
