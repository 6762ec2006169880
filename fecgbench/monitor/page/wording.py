"""A recording's summary in words, for the terminal and the pages."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from fecgbench.analysis.baseline import MIN_BASELINE_S, USUAL_BPM
from fecgbench.analysis.ctg import PROLONGED_S
from fecgbench.analysis.rhythm import BIGEMINY, EARLY_BEAT, KINDS, PAUSE, SLOW_RUN
from fecgbench.methods.extraction import RULE_OUT_S
from fecgbench.monitor.messages import clock, duration, percent
from fecgbench.monitor.summary import count_key
from fecgbench.report.entries import counted

Summary = Mapping[str, Any]

_MOSTLY = 0.8  # Cardiotocography guidelines accept a fifth of signal loss.
# Most hearts drop or hasten a beat now and then. Fewer than these are counted, but make no headline.
_NOTABLE_BEATS, _NOTABLE_SHARE = 3, 0.01
# FIGO reads a baseline over ten minutes, and Dawes-Redman needs an hour before a low variation means much.
_HEADLINE_CTG_S, _HEADLINE_STV_S = 600, 3600
_MIN_TRUSTED = 0.5  # The share of that time that must be trusted. Dawes-Redman drops a minute with less.
_GIVEN = "The fetal beats were given, not found."
_GIVEN_PAUSES = "A gap among them counts as a pause, unless it is marked as unreadable."
_MOVED_BPM = 15  # A baseline that moves by as much as an event is not told by one number.


class Conclusion(NamedTuple):
    """What the page and the terminal say first."""

    grade: str
    """found, rate, rhythm, partial, unsure or absent."""
    headline: str
    basis: list[str]


def fetuses(summary: Summary) -> dict[str, Summary]:
    """Return the part of the summary that tells of each fetus, by its name on the page."""
    if summary["twin"]:
        return {"Fetus 1": summary, "Fetus 2": summary["twin"]}
    return {"Fetus": summary} if summary["fetal_detected"] else {}


def verdict(summary: Summary) -> Conclusion:
    """Choose the headline. Doubt about the hearts comes first, then a long slow or fast time, then rhythm."""
    each = fetuses(summary)
    if not each:
        return _without_fetus(summary)
    whose = {name: f"{name}: " if len(each) > 1 else "" for name in each}
    mostly = all(fetus["trusted_share"] >= _MOSTLY for fetus in each.values())
    found = _found(summary, mostly)
    basis = [*_origin(summary), *(whose[name] + _trust(fetus) for name, fetus in each.items())]
    lasting = "; ".join(whose[name] + words for name, fetus in each.items() if (words := _lasting(fetus)))
    if summary["hearts_may_be_swapped"]:
        caution = (
            "The rates given as the fetus's and the mother's may be swapped. Compare them with her pulse."
        )
        basis = [caution, *([f"{lasting}."] if lasting else []), *basis]
        return Conclusion("partial", "It cannot be told which heart is the mother's", basis)
    if lasting:
        return Conclusion("rate", lasting, ["This is a measurement, not a diagnosis.", f"{found}.", *basis])
    if odd := [whose[name] + rhythm(fetus) for name, fetus in each.items() if _is_notable(fetus, summary)]:
        headline = "; ".join(odd) if len(each) > 1 else f"{odd[0]} in the fetal rhythm"
        return Conclusion("rhythm", headline, [f"{found}.", *basis])
    return Conclusion("found" if mostly else "partial", found, basis)


def _lasting(fetus: Summary) -> str:
    """Name the longest slow time and the longest fast time, of those that last for minutes."""
    ctg = fetus["ctg"] or {"stretches": [], "events": []}
    long = [span for span in (*ctg["stretches"], *ctg["events"]) if _length_s(span) >= PROLONGED_S]
    slow = [span for span in long if span["kind"] in ("slow", "deceleration")]
    # An active fetus keeps its rate up for minutes, so a rise counts only if it leaves the usual range.
    fast = [
        span
        for span in long
        if span["kind"] == "fast" or (span["kind"] == "acceleration" and span["median_bpm"] > USUAL_BPM[1])
    ]
    words = "; ".join(_longest(spans, word) for spans, word in ((slow, "slow"), (fast, "fast")) if spans)
    return words[:1].upper() + words[1:]


def _longest(spans: Sequence[Summary], word: str) -> str:
    span = max(spans, key=_length_s)
    what = {"slow": "slow fetal rate", "fast": "fast fetal rate"}.get(span["kind"], f"long {span['kind']}")
    return (
        f"{what}: {duration(_length_s(span))} at {span['median_bpm']:.0f} bpm, from {clock(span['start_s'])}"
        + (" to the end of the trace" if span["under_way"] else "")
        + (f" (the longest of {len(spans)} {word} times)" if len(spans) > 1 else "")
    )


def _length_s(span: Summary) -> float:
    return float(span["stop_s"] - span["start_s"])


def ctg_rows(fetus: Summary) -> list[dict[str, Any]]:
    """Return the long stretches, and then the accelerations and decelerations, each with its words."""
    names = {"slow": f"Baseline below {USUAL_BPM[0]} bpm", "fast": f"Baseline above {USUAL_BPM[1]} bpm"}
    ways = {"acceleration": "up", "deceleration": "down"}
    return [
        {
            **span,
            "name": names.get(span["kind"], span["kind"].capitalize()),
            "length": duration(round(_length_s(span))) + (", not over at the end" * span["under_way"]),
            "size": f"{span['size_bpm']:.0f} bpm {ways[span['kind']]}" if span["kind"] in ways else "",
        }
        for key in (("stretches", "events") if fetus["ctg"] else ())
        for span in fetus["ctg"][key]
    ]


def baseline_range(fetus: Summary) -> str:
    """Return words such as "70 to 141" for a baseline that moves, and none for one that stays."""
    low, high = fetus["ctg"]["baseline_range_bpm"]
    return f"{low:.0f} to {high:.0f}" if high - low >= _MOVED_BPM else ""


def _without_fetus(summary: Summary) -> Conclusion:
    if summary["hearts_may_be_swapped"]:
        caution = (
            "A heart is seen, but it may be hers or the fetus's, so no fetal rate or intervals are given."
        )
        return Conclusion("unsure", "No fetal heartbeat found that can be told from the mother's", [caution])
    caution = (
        "No fetal rate or intervals are given. This says nothing about the fetus's health: its signal "
        "is often too faint to find on the abdomen."
    )
    basis = [*_origin(summary), caution]
    if summary["cannot_tell"]:
        return Conclusion("unsure", "It cannot be told whether there is a fetal heartbeat", basis)
    return Conclusion("absent", "No fetal heartbeat found", basis)


def _origin(summary: Summary) -> list[str]:
    """Say how far the beats can be believed to be a fetus's."""
    if summary["beats_given"]:
        return [_GIVEN, _GIVEN_PAUSES] if summary["rhythm"]["pauses"] else [_GIVEN]
    if summary["too_short_to_rule_out"]:  # The probability would be low for want of signal.
        usable_s = summary["usable_share"] * summary["duration_s"]
        little = (
            f"There is only {duration(usable_s)} of usable signal"
            if usable_s < RULE_OUT_S
            else "Part of the usable signal comes in short pieces"
        )
        return [f"{little}, and it takes {RULE_OUT_S} s in a row to show that there is no fetal heartbeat."]
    if summary["fetal_probability"] is None:
        return []
    return [f"The probability that the signal shows a fetus is {probability(summary['fetal_probability'])}."]


def probability(chance: float) -> str:
    """Format a probability without claiming certainty."""
    return "over 99 %" if chance > 0.99 else "under 1 %" if chance < 0.01 else percent(chance)


def _found(summary: Summary, mostly: bool) -> str:
    each = fetuses(summary).values()
    rates = [f"{fetus['fetal_rate_bpm']['median']:.0f}" for fetus in each if fetus["fetal_rate_bpm"]]
    found = "Two fetal heartbeats found" if len(each) > 1 else "Fetal heartbeat found"
    return (
        ("Fetal beats given" if summary["beats_given"] else found)
        + ("" if mostly else " in part of the recording")
        + (f", median {' and '.join(rates)} bpm" if len(rates) == len(each) else "")
    )


def _trust(fetus: Summary) -> str:
    return (
        f"{counted(fetus['fetal_beats'], 'fetal beat')}, {fetus['doubtful_fetal_beats']:,} of them doubtful. "
        f"The fetal rate can be trusted for {percent(fetus['trusted_share'])} of the recording."
    )


def _is_notable(fetus: Summary, summary: Summary) -> bool:
    """Return whether the rhythm makes the headline. A dip that is counted as a deceleration does not."""
    found = fetus["rhythm"]
    if not found or "rhythm" in fetus["too_short_for"]:
        return False
    runs = [event for event in found["events"] if event["kind"] not in (EARLY_BEAT, PAUSE)]
    if headline_figures(fetus, summary["duration_s"])["decelerations"]:
        runs = [run for run in runs if not _is_dip(run, fetus)]
    single = found["early_beats"] + found["pauses"]
    return bool(runs or single >= max(_NOTABLE_BEATS, _NOTABLE_SHARE * found["judged_beats"]))


def headline_figures(fetus: Summary, duration_s: float) -> dict[str, float | None]:
    """Return the CTG's figures, with None for each that the recording is too short to support."""
    ctg = fetus["ctg"] or {}

    def supports(needs_s: float, trusted_s: float) -> bool:
        return bool(ctg) and duration_s >= needs_s and trusted_s >= _MIN_TRUSTED * needs_s

    has_ctg = supports(_HEADLINE_CTG_S, fetus["trusted_share"] * duration_s)
    has_stv = supports(_HEADLINE_STV_S, 60 * ctg.get("stv_minutes", 0))
    return {
        **{
            name: ctg[name] if has_ctg else None
            for name in ("baseline_bpm", "accelerations", "decelerations")
        },
        "stv_ms": ctg["stv_without_decelerations_ms"] if has_stv else None,
    }


def ctg_line(fetus: Summary, duration_s: float) -> str:
    """Give the baseline and count its events, or say that the recording is too short."""
    ctg = fetus["ctg"]
    if not ctg:
        return f"Too short for a baseline, which needs {MIN_BASELINE_S // 60} min of trusted rate."
    counts = ", ".join(counted(ctg[f"{kind}s"], kind) for kind in ("acceleration", "deceleration"))
    moves = f" (its median; it ranges from {span})" if (span := baseline_range(fetus)) else ""
    line = f"Baseline {ctg['baseline_bpm']:.0f} bpm{moves}, {counts}."
    if headline_figures(fetus, duration_s)["baseline_bpm"] is None:
        trusted = duration(round(fetus["trusted_share"] * duration_s))
        return f"{line} This rests on only {trusted}; a CTG is read over {duration(_HEADLINE_CTG_S)} or more."
    return line


def rhythm(fetus: Summary) -> str:
    """Count the early beats, pauses and runs, in a phrase."""
    found = fetus["rhythm"]
    parts = [_events(kind, fetus) for kind in KINDS if found and found[count_key(kind)]]
    if not parts:
        return (
            "too short to tell"
            if not found or "rhythm" in fetus["too_short_for"]
            else "no early beat, pause or run found"
        )
    return " and ".join(filter(None, [", ".join(parts[:-1]), parts[-1]]))


def _events(kind: str, fetus: Summary) -> str:
    found = fetus["rhythm"]
    count = found[count_key(kind)]
    if kind == EARLY_BEAT:
        share = count / found["judged_beats"]
        return f"{counted(count, kind)} ({percent(share) if share >= 0.01 else 'under 1 %'})"
    if kind == PAUSE:
        return counted(count, kind)
    runs = [event for event in found["events"] if event["kind"] == kind]
    length = duration(round(sum(run["stop_s"] - run["start_s"] for run in runs)))
    if kind == BIGEMINY:
        return f"{counted(count, 'run')} of bigeminy ({length})"
    if all(_is_dip(run, fetus) for run in runs):
        length += ", in decelerations" if count > 1 else ", in a deceleration"
    return f"{counted(count, kind)} ({length})"


def _is_dip(run: Summary, fetus: Summary) -> bool:
    """Return whether a run is a slow one that lies in a deceleration."""
    if run["kind"] != SLOW_RUN or not fetus["ctg"]:
        return False
    middle_s, events = (run["start_s"] + run["stop_s"]) / 2, fetus["ctg"]["events"]
    return any(e["kind"] == "deceleration" and e["start_s"] <= middle_s <= e["stop_s"] for e in events)


def summary_lines(summary: Summary) -> list[str]:
    """Return the lines that the terminal shows."""
    grade, headline, basis = verdict(summary)
    mother, each = summary["maternal_rate_bpm"], fetuses(summary)
    lines = [f"{summary['file']}: {headline}.", *basis]
    for name, fetus in each.items():
        lines.append((f"{name}: " if len(each) > 1 else "") + ctg_line(fetus, summary["duration_s"]))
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
    """Say why the fetal rate has gaps."""
    causes = {
        "without_fetus": "no fetus found",
        "doubtful": "doubtful beats",
        "unreadable": "marked unreadable",
    }
    own = [{**stretch, "cause": cause} for key, cause in causes.items() for stretch in fetus[key]]
    return lost_time([*summary["unusable"], *own])


def lost_time(stretches: Sequence[Summary]) -> str:
    """Add up the time that was lost to each cause, in a phrase."""
    seconds: dict[str, float] = {}
    for stretch in stretches:
        seconds[stretch["cause"]] = seconds.get(stretch["cause"], 0) + stretch["stop_s"] - stretch["start_s"]
    return ", ".join(f"{duration(total)} ({cause})" for cause, total in seconds.items())
