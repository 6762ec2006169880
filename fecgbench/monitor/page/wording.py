"""A recording's summary in words, for the terminal and the pages."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from fecgbench.analysis.rhythm.events import BIGEMINY, EARLY_BEAT, KINDS, PAUSE
from fecgbench.monitor.messages import counted, duration, percent
from fecgbench.monitor.summary import count_key

Summary = Mapping[str, Any]

_MOSTLY = 0.8  # Cardiotocography guidelines accept a fifth of signal loss.
# Most hearts drop or hasten a beat now and then. Fewer than these are counted, but make no headline.
_NOTABLE_BEATS, _NOTABLE_SHARE = 3, 0.01


class Verdict(NamedTuple):
    grade: str
    """found, rhythm, partial or absent."""
    headline: str
    basis: list[str]


def fetuses(summary: Summary) -> dict[str, Summary]:
    """The part of the summary that tells of each fetus, by its name on the page."""
    if summary["twin"]:
        return {"Fetus 1": summary, "Fetus 2": summary["twin"]}
    return {"Fetus": summary} if summary["fetal_detected"] else {}


def verdict(summary: Summary) -> Verdict:
    each = fetuses(summary)
    if not each and summary["hearts_may_be_swapped"]:
        caution = (
            "A heart is seen, but it may be hers or the fetus's, so no fetal rate or intervals are given."
        )
        return Verdict("absent", "No fetal heartbeat found that can be told from the mother's", [caution])
    if not each:
        caution = (
            "No fetal rate or intervals are given. This says nothing about the fetus's health: its signal "
            "is often too faint to find on the abdomen."
        )
        return Verdict("absent", "No fetal heartbeat found", [caution])
    whose = {name: f"{name}: " if len(each) > 1 else "" for name in each}
    mostly = all(fetus["trusted_share"] >= _MOSTLY for fetus in each.values())
    found = _found(list(each.values()), mostly)
    basis = [whose[name] + _trust(fetus) for name, fetus in each.items()]
    if summary["hearts_may_be_swapped"]:
        caution = (
            "The rates given as the fetus's and the mother's may be swapped. Compare them with her pulse."
        )
        return Verdict("partial", "It cannot be told which heart is the mother's", [caution, *basis])
    if odd := [whose[name] + rhythm(fetus) for name, fetus in each.items() if _is_notable(fetus)]:
        headline = "; ".join(odd) if len(each) > 1 else f"{odd[0]} in the fetal rhythm"
        return Verdict("rhythm", headline, [f"{found}.", *basis])
    return Verdict("found" if mostly else "partial", found, basis)


def _found(each: Sequence[Summary], mostly: bool) -> str:
    rates = [f"{fetus['fetal_rate_bpm']['median']:.0f}" for fetus in each if fetus["fetal_rate_bpm"]]
    return (
        ("Two fetal heartbeats found" if len(each) > 1 else "Fetal heartbeat found")
        + ("" if mostly else " in part of the recording")
        + (f", median {' and '.join(rates)} bpm" if len(rates) == len(each) else "")
    )


def _trust(fetus: Summary) -> str:
    return (
        f"{counted(fetus['fetal_beats'], 'fetal beat')}, {fetus['doubtful_fetal_beats']:,} of them doubtful. "
        f"The fetal rate can be trusted for {percent(fetus['trusted_share'])} of the recording."
    )


def _is_notable(fetus: Summary) -> bool:
    found = fetus["rhythm"]
    if not found:
        return False
    single = found["early_beats"] + found["pauses"]
    return bool(
        len(found["events"]) > single or single >= max(_NOTABLE_BEATS, _NOTABLE_SHARE * found["judged_beats"])
    )


def rhythm(fetus: Summary) -> str:
    found = fetus["rhythm"]
    parts = [_events(kind, found) for kind in KINDS if found and found[count_key(kind)]]
    if not parts:
        return (
            "too short to tell"
            if not found or "rhythm" in fetus["too_short_for"]
            else "no early beat, pause or run found"
        )
    return " and ".join(filter(None, [", ".join(parts[:-1]), parts[-1]]))


def _events(kind: str, found: Summary) -> str:
    count = found[count_key(kind)]
    if kind == EARLY_BEAT:
        return f"{counted(count, kind)} ({percent(count / found['judged_beats'])})"
    if kind == PAUSE:
        return counted(count, kind)
    seconds = sum(event["stop_s"] - event["start_s"] for event in found["events"] if event["kind"] == kind)
    return (
        f"{counted(count, 'run')} of bigeminy ({duration(seconds)})"
        if kind == BIGEMINY
        else f"{counted(count, kind)} ({duration(seconds)})"
    )


def summary_lines(summary: Summary) -> list[str]:
    grade, headline, basis = verdict(summary)
    mother, each = summary["maternal_rate_bpm"], fetuses(summary)
    lines = [f"{summary['file']}: {headline}.", *basis]
    if each and grade != "rhythm":
        lines.append(f"Rhythm: {'; '.join(map(rhythm, each.values()))}.")
    lines += [
        f"Mother: median {mother['median']:.0f} bpm." if mother else "No maternal heartbeat found.",
        f"{duration(summary['duration_s'])} at {summary['fs']:g} Hz.",
        "Channels used: " + ", ".join(f"{c['number']} {channel_name(c)}" for c in summary["channels"]),
    ]
    left_out = defaultdict(list)
    for channel in summary["channels_left_out"]:
        left_out[channel["reason"]].append(f"{channel['number']} {channel['name']}")
    if left_out:
        lines.append(
            "Left out: " + "; ".join(f"{', '.join(names)} ({why})" for why, names in left_out.items())
        )
    if losses := lost_time(summary["unusable"]):
        lines.append(f"Unusable: {losses}")
    return lines


def channel_name(channel: Summary) -> str:
    return str(
        channel["name"] + (f" ({percent(channel['usable_share'])} usable)" if channel["unusable"] else "")
    )


def untrusted_time(fetus: Summary, summary: Summary) -> str:
    """Why the fetal rate has gaps."""
    causes = {"without_fetus": "no fetus found", "doubtful": "doubtful beats"}
    own = [{**stretch, "cause": cause} for key, cause in causes.items() for stretch in fetus[key]]
    return lost_time([*summary["unusable"], *own])


def lost_time(stretches: Sequence[Summary]) -> str:
    seconds: dict[str, float] = {}
    for stretch in stretches:
        seconds[stretch["cause"]] = seconds.get(stretch["cause"], 0) + stretch["stop_s"] - stretch["start_s"]
    return ", ".join(f"{duration(total)} ({cause})" for cause, total in seconds.items())
