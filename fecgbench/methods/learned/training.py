"""Fitting the network and running it, seeded and on one thread so that a result can be repeated."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager

import numpy as np
import torch

from fecgbench.methods.learned.examples import TrainingCase, draw
from fecgbench.methods.learned.network import LENGTH_MULTIPLE, Network
from fecgbench.values import Floats

_EXAMPLES_BY_LEADS = {1: 8, 2: 2, 4: 1}  # In each step. One lead is the hardest, and the cheapest.
_SIMULATED_START = 0.1  # The share of the steps that see simulated cases alone…
_SIMULATED_LATER = 0.1  # …and their share of the examples afterwards.
_WEIGHT_DECAY = 0.05


def train_network(sources: Sequence[TrainingCase], steps: int, learning_rate: float, seed: int) -> Network:
    """Fit a new network on random stretches of the cases, and return it ready to predict."""
    rng = np.random.default_rng(seed)
    simulated, real = ([one for one in sources if one.simulated is kind] for kind in (True, False))

    def pick(step: int) -> TrainingCase:
        wants_simulated = step < _SIMULATED_START * steps or rng.random() < _SIMULATED_LATER
        pool = (simulated if wants_simulated else real) or sources
        return pool[int(rng.integers(len(pool)))]

    with _one_thread(), torch.random.fork_rng(devices=[]):
        torch.manual_seed(seed)
        network = Network()
        optimiser = torch.optim.AdamW(network.parameters(), weight_decay=_WEIGHT_DECAY, fused=True)
        schedule = torch.optim.lr_scheduler.OneCycleLR(
            optimiser, learning_rate, steps, pct_start=0.1, anneal_strategy="linear"
        )
        for step in range(steps):
            groups = [
                [draw(pick(step), leads, rng) for _ in range(count)]
                for leads, count in _EXAMPLES_BY_LEADS.items()
            ]
            log_odds = network([_tensor([example[0] for example in group]) for group in groups])
            targets, known = (_tensor([one[part] for group in groups for one in group]) for part in (1, 2))
            optimiser.zero_grad()
            torch.nn.functional.binary_cross_entropy_with_logits(log_odds, targets, known).backward()
            optimiser.step()
            schedule.step()
    network.zero_grad()
    network.eval()
    return network


def beat_log_odds(network: Network, leads: Floats) -> Floats:
    """The mean of the outputs for the leads and for their inverse, so that the sign does not matter."""
    length = leads.shape[1]
    padded = np.pad(leads, ((0, 0), (0, -length % LENGTH_MULTIPLE)))
    with _one_thread(), torch.no_grad():
        both = [network([_tensor([sign * padded])])[0].numpy() for sign in (1, -1)]
    return np.asarray(np.mean(both, axis=0)[: (length + 1) // 2], dtype=float)


def _tensor(arrays: Sequence[np.ndarray]) -> torch.Tensor:
    return torch.from_numpy(np.array(arrays, dtype=np.float32))


@contextmanager
def _one_thread() -> Iterator[None]:
    threads = torch.get_num_threads()
    torch.set_num_threads(1)
    try:
        yield
    finally:
        torch.set_num_threads(threads)
