"""How `prepare` combines many leads. It loads this module by name, so few leads need no `matched`."""

from fecgbench.methods.matched.api import reducing_weights

__all__ = ["reducing_weights"]
