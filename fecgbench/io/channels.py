from fecgbench.io.source import NO_HEARTBEAT

__all__ = ["NO_HEARTBEAT"]
