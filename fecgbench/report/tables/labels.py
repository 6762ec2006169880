"""One name for each method, in plain text, as the papers give it."""

from fecgbench.methods.registry import METHODS


def base_method(method: str) -> str:
    """Return `proposed` for a variant such as `proposed(voters=3)`, and any other label as it is."""
    return method.partition("(")[0]


def method_label(method: str) -> str:
    """Return the name to show. A variant keeps its settings."""
    name = base_method(method)
    return f"{METHODS[name].label} {method.removeprefix(name)}".strip() if name in METHODS else method


def tuned_on(method: str) -> tuple[str, ...]:
    """Return the datasets on which a built-in method was tuned, and none for any other."""
    name = base_method(method)
    return METHODS[name].tuned_on if name in METHODS else ()
