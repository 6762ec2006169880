"""From a method's settings to a MATLAB function or a command."""

import os
import re
import shlex
import shutil
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from fecgbench.bench.beat_files import check_counting
from fecgbench.bench.plugins import MISSING, SettingType, as_list, find_path, located
from fecgbench.bench.programs import PLACEHOLDER, Command, MatlabFunction, filled, is_matlab
from fecgbench.errors import InputError

MATLAB_SETTINGS = {"path": None, "packages": None, "interpreter": None, "unit": None, "first_sample": 1}
_COMMAND_SETTINGS = {"files": None, "suffix": ".txt", "unit": None, "first_sample": 0}
_FILLED_FOR_EACH_CASE = ("signals", "fs", "beats")
_OCTAVES = ("octave-cli", "octave")
_COMMENTS = re.compile(r"^\s*[%#]\{\s*$.*?^\s*[%#]\}\s*$|[%#][^\n]*|\.\.\.[^\n]*\n", re.MULTILINE | re.DOTALL)
_SIGNATURE = re.compile(r"\s*function\b(?P<outputs>[^=(\n]*=)?[ \t]*[\w.]+[ \t]*(\((?P<inputs>[^\n]*?)\))?")


def is_matlab_file(reference: object) -> bool:
    return isinstance(reference, str) and reference.endswith(".m")


class MatlabCode:
    """A function in a .m file, with the parameters that its first line names."""

    learns = False

    def __init__(self, method: Mapping[str, Any], folders: Sequence[Path]) -> None:
        self._folders = folders
        self._file = find_path(method["function"], folders)
        inputs = _inputs(self._file)
        self.takes_any = "varargin" in inputs
        self.parameter_names = [name for name in inputs[2:] if name != "varargin"]
        self.defaults: dict[str, Any] = {
            name: None for name in self.parameter_names if name != "~"
        } | MATLAB_SETTINGS
        further = dict.fromkeys(method) if self.takes_any else {}
        self.kinds = _kinds(self.defaults | further, method, ("path", "packages"))

    def method(self, label: str, settings: dict[str, Any]) -> MatlabFunction:
        check_counting(label, settings["unit"], settings["first_sample"])
        files: list[str] = []
        given = {key: one for key, one in settings.items() if key not in MATLAB_SETTINGS and one is not None}
        # The function runs in its own folder, so it gets whole paths.
        params = located(given, [Path.cwd(), *self._folders, self._file.parent], files, absolute=True)
        named = [params.get(name) for name in self.parameter_names]
        pairs = [part for pair in params.items() if pair[0] not in self.parameter_names for part in pair]
        while named and named[-1] is None and not pairs:  # The function can then fill them in by `nargin`.
            named.pop()
        path = [find_path(str(one), [*self._folders, self._file.parent]) for one in as_list(settings["path"])]
        if file := next((one for one in path if not one.is_dir()), None):
            raise InputError(f"{label}: path must list folders, and {file} is a file.")
        packages = None if settings["packages"] is None else tuple(map(str, as_list(settings["packages"])))
        return MatlabFunction(
            label,
            self._file,
            params,
            (*named, *pairs),
            tuple(files),
            tuple(path),
            packages,
            _interpreter(settings["interpreter"], self._file, self._folders),
            settings["unit"],
            settings["first_sample"],
        )


class CommandCode:
    """A command, whose parameters are the names that stand in braces in it."""

    learns = takes_any = False

    def __init__(self, method: Mapping[str, Any], folders: Sequence[Path]) -> None:
        self._folders = folders
        self._words = _words(method["command"], method["label"])
        # Braces inside a longer word may be the program's own, as in a script that is given as text.
        lone = (match[1] for word in self._words if (match := PLACEHOLDER.fullmatch(word.split("=")[-1])))
        given = (name for word in self._words for name in PLACEHOLDER.findall(word) if name in method)
        names = [name for name in (*lone, *given) if name not in _FILLED_FOR_EACH_CASE]
        self.defaults: dict[str, Any] = dict.fromkeys(names, MISSING) | _COMMAND_SETTINGS
        self.kinds = _kinds(self.defaults, method, ("files",))

    def method(self, label: str, settings: dict[str, Any]) -> Command:
        check_counting(label, settings["unit"], settings["first_sample"])
        files = [str(find_path(str(one), self._folders)) for one in as_list(settings["files"])]
        given = {key: one for key, one in settings.items() if key not in _COMMAND_SETTINGS}
        params = located(given, [Path.cwd(), *self._folders], files, absolute=True)
        texts = {key: ",".join(map(_as_argument, as_list(value))) for key, value in params.items()}
        program, *arguments = (filled(word, texts) for word in self._words)
        program = _program(program, self._folders, label)
        files += [program] if Path(program).is_absolute() else []
        words = (program, *(self._with_whole_path(word, files) for word in arguments))
        suffix = "." + str(settings["suffix"]).lstrip(".")
        if not suffix[1:].isalnum():
            raise InputError(f"{label}: suffix={settings['suffix']} is not allowed; give one such as .mat.")
        return Command(label, words, params, tuple(files), suffix, settings["unit"], settings["first_sample"])

    def _with_whole_path(self, word: str, files: list[str]) -> str:
        option, equals, value = word.partition("=") if word.startswith("-") else ("", "", word)
        return option + equals + str(located(value, self._folders, files, absolute=True))


ProgramCode = MatlabCode | CommandCode


def _kinds(
    defaults: Mapping[str, Any], method: Mapping[str, Any], lists: Sequence[str]
) -> dict[str, SettingType]:
    """A program states no types, so each parameter is read as one that takes a number.

    A list is then a sweep, and 1/6 is a fraction. That does not hold where its file gives a list.
    """
    return {
        key: SettingType(method[key] if isinstance(method.get(key), list | dict) else 0.0)
        for key in defaults
        if key not in (*lists, "name", "label", "citation", "function", "trained_on")
    }


def _inputs(file: Path) -> list[str]:
    """Return the names of the inputs of the file's function."""
    if not (file.stem.isidentifier() and file.stem.isascii()):
        raise InputError(f"Rename {file}: a function's name has only letters, digits and underscores.")
    try:
        source = file.read_text(encoding="utf-8-sig", errors="replace")
    except OSError as error:
        raise InputError(f"{file} cannot be read: {error.strerror}.") from error
    wanted = f"function beats = {file.stem}(signals, fs)"
    if not (signature := _SIGNATURE.match(_COMMENTS.sub("", source))):
        raise InputError(f"{file.name} is a script, not a function. Let it begin with `{wanted}`.")
    listed = re.sub(r"\[.*?\]|\{.*?\}|'.*?'", "", signature["inputs"] or "")  # Octave allows default values.
    inputs = [one.partition("=")[0].strip() for one in listed.split(",") if one.strip()]
    if not signature["outputs"] or (len(inputs) < 2 and "varargin" not in inputs):
        raise InputError(f"{file.name} must take the signals and their rate, and return beats: `{wanted}`.")
    return inputs


def _interpreter(given: object, file: Path, folders: Sequence[Path]) -> str:
    if given not in (None, "octave"):
        advice = " Give its whole path as method.interpreter." if is_matlab(str(given)) else ""
        return _program(str(given), folders, file.name, advice)
    if found := next((name for name in _OCTAVES if shutil.which(name)), None):
        return found
    raise InputError(
        f"{file.name} needs GNU Octave, which is not installed. On Debian or Ubuntu, run "
        "`sudo apt install octave octave-signal`; for other systems, see https://octave.org/download. "
        "To use MATLAB, add method.interpreter=matlab."
    )


def _program(name: str, folders: Sequence[Path], label: str, advice: str = "") -> str:
    """Return a program's whole path, or its bare name if the system's PATH has it."""
    is_bare = Path(name).name == name
    if is_bare and shutil.which(name):
        return name
    # A link is not followed, since the Python of a virtual environment is one.
    candidates = (folder.absolute() / Path(name).expanduser() for folder in folders)
    if not (path := next((one for one in candidates if one.is_file()), None)):
        places = ", ".join(dict.fromkeys([*(["PATH"] if is_bare else []), *map(str, folders)]))
        raise InputError(f"{label}: the program {name} was not found. Looked in: {places}.{advice}")
    if not os.access(path, os.X_OK):
        raise InputError(f"{label}: {path} is not executable. Use chmod +x, or name its interpreter first.")
    return str(path)


def _words(command: object, label: object) -> list[str]:
    try:
        given = shlex.split(command) if isinstance(command, str) else as_list(command)
    except ValueError as error:
        raise InputError(f"{label}: its command cannot be read ({error}). Give a list of words.") from error
    # Without quotes, YAML reads {fs} as a mapping.
    words = [
        f"{{{next(iter(one))}}}" if isinstance(one, dict) and one else _as_argument(one) for one in given
    ]
    if operator := next((word for word in words if word in ("|", ">", "<", "&&", ";")), None):
        raise InputError(f"{label}: no shell reads its command, so {operator} has no effect. Use a script.")
    if not all(any(name in word for word in words[1:]) for name in ("{signals}", "{beats}")):
        raise InputError(
            f"{label}: its command must say where the program reads and writes, as in "
            'command: [./mine, "{signals}", "{fs}", "{beats}"].'
        )
    return words


def _as_argument(value: object) -> str:
    return str(value).lower() if isinstance(value, bool) else str(value)
