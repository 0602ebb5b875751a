"""Writes spells.json: counts, dry spells and onsets by their definitions, one period at a time.

    python3 testdata/spells.py > testdata/spells.json

spells_test.go makes the same rain: days from 1999-11-20, of which some are absent and some missing.
"""
import json

import numpy as np

DAYS, CELLS = 2200, 6
ABSENT = [400, 401, 1171]
MISSING = [(700, 1), (805, 2), (810, 2), (1540, 3)]


def rain():
    state, values = 1, np.empty((DAYS, CELLS))
    for day in range(DAYS):
        for cell in range(CELLS):
            state = state * 48271 % 2147483647
            values[day, cell] = state // 100 % 150 / 10 if state % 100 < 8 + 9 * cell else 0
    values[ABSENT] = np.nan
    for place in MISSING:
        values[place] = np.nan
    return values


def longest(flags):
    return max(map(len, "".join("x" if flag else " " for flag in flags).split(" ")))


def onset(series, length, threshold, days=3, total=20, within=21, dry=10):
    series = np.concatenate([series, np.full(days + within, np.nan)])
    for day in range(length):
        brought, after = series[day : day + days].sum(), series[day + days : day + days + within]
        if series[day] < threshold or brought < total or longest(after < threshold) >= dry:
            continue
        return np.nan if np.isnan(brought) or longest(~(after >= threshold)) >= dry else day
    return length


def reduced(series, first, end, reduce, threshold=1, onset_rule=None):
    own = series[max(first, 0) : end]
    if len(own) < end - first or np.isnan(own).any():
        return np.nan
    if reduce == "onset":
        return onset(series[first:], end - first, threshold, **(onset_rule or {}))
    return (own >= threshold).sum() if reduce == "count" else longest(own < threshold)


def periods(first, end, years):
    return [(first.format(year), end.format(year, year + 1)) for year in years]


months = np.arange("1999-11", "2006-01", dtype="M8[M]").astype(str)
CHOICES = [
    ({"season": "10-15/01-31"}, periods("{}-10-15", "{1}-02-01", range(2000, 2005))),
    ({"season": "Dec-Feb"}, periods("{}-12-01", "{1}-03-01", range(1999, 2005))),
    ({"season": "02-20/02-29"}, periods("{}-02-20", "{0}-03-01", range(2000, 2006))),
    ({"every": "month"}, list(zip(months[:-1], months[1:]))),
]
RULES = [
    {"reduce": "count"}, {"reduce": "count", "threshold": 7.3}, {"reduce": "dry-spell"}, {"reduce": "onset"},
    {"reduce": "onset", "threshold": 2.5, "onset": {"days": 1, "total": 10, "within": 30, "dry": 7}},
]
values, cases = rain(), []
for choice, bounds in CHOICES:
    for rule in RULES[3 if "every" in choice else 0 :][: 1 if "every" in choice else None]:
        days = (np.array(bounds, "M8[D]") - np.datetime64("1999-11-20")).astype(int)
        found = [reduced(series, *ends, rule["reduce"], rule.get("threshold", 1), rule.get("onset")) for ends in days for series in values.T]
        cases.append({"options": choice | rule, "first": str(np.datetime64(bounds[0][0], "D")), "values": " ".join("NaN" if np.isnan(v) else str(int(v)) for v in found)})
print("[\n" + ",\n".join(map(json.dumps, cases)) + "\n]")
