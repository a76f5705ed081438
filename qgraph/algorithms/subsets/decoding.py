"""Reading solutions from measured subsets, and confirming them by look-ups."""

from __future__ import annotations

import itertools
from collections import Counter
from collections.abc import Callable, Sequence
from typing import Any

from qgraph.algorithms.subsets.decoder_specs import MOST_CANDIDATES, SearchSpec, Solution
from qgraph.algorithms.subsets.search import R, SubsetSearch
from qgraph.protocol.pictures import Mark, Rates
from qgraph.protocol.post_selection import clean_counts
from qgraph.protocol.rounds import Algorithm, Answer, Counts, History, Json, Round
from qgraph.protocol.success_rates import with_rates
from qgraph.words import counted


def searched(
    problem: SubsetSearch[R], first: Round, following: Callable[[R], Round | None], error: float
) -> Algorithm[Answer]:
    """Run rounds until a solution is confirmed, or none is left to follow."""
    total, broken, queries = 0, 0, 0
    request: Round | None = first
    while request is not None:
        outcome = yield request
        rule = problem.spec_type.read(outcome.rule)
        shots = sum(sum(counts.values()) for counts in outcome.counts)
        clean = _possible(problem.domain, rule, outcome.counts)
        total, broken = total + shots, broken + shots - clean.total()
        queries = max(queries, outcome.queries)
        seen, holding = Counter[Solution](), 0
        for state, count in clean.items():
            found = dict.fromkeys(problem.solutions(state, rule), count)
            seen.update(found)
            holding += count * bool(found)
        for rank, (solution, count) in enumerate(seen.most_common(MOST_CANDIDATES)):
            if (answer := problem.confirmed(solution)) is not None:
                trusted = clean.total() == shots and not rank  # else noise may have faked some
                hits, found = (holding, seen) if trusted else (count, {solution: count})
                blind = problem.blind_rate(found, rule)
                classical = problem.small.classical_rate(found, queries)
                return with_rates(Answer(answer, 0.0), hits, total, error, blind, classical)
        if seen or ((rule.failure or request.stage == "rule out" or not clean) and broken):
            reason = (
                "Look-ups contradict the measured solutions."
                if seen
                else f"Noise shows in {counted(broken, 'shot')}."
            )
            return with_rates(Answer(inconclusive=reason), 0, total, error)
        request = following(rule)
    missed = rule.failure or (1 - rule.blind_chance) ** shots
    if missed > error:
        return Answer(inconclusive=f"{shots:,} shots are too few to rule a solution out.")
    return with_rates(Answer(None, missed), 0, total, error)


def _possible(domain: int, rule: SearchSpec, counts: Sequence[Counts]) -> Counter[int]:
    """Keep the shots that need no fault: with clean ancillas, and a list that rises."""
    clean = clean_counts(counts, rule.clean_from)
    for state in list(clean):
        members = rule.members(state)
        if not all(a < b for a, b in itertools.pairwise([*members, domain])):
            del clean[state]
    return clean


def success_rates(
    answer: Any, details: Json, rounds: History, single: Callable[[], float]
) -> Rates | None:
    """Set the measured rate beside its rivals, and theory's for a ``single`` solution."""
    if details.get("success_rate") is None:
        return None
    (_, first), lines = rounds[0], {}
    tallied = rounds[:1] if first.rule.get("shortcut") else rounds
    shots = sum(sum(each.values()) for _, outcome in tallied for each in outcome.counts)
    if answer:
        lines["without the walk"] = details["blind_rate"]
        lines["classical, with one shot's queries"] = details["classical_rate"]
    elif chance := first.rule.get("blind_chance"):
        lines["without the walk, if there were a solution"] = chance
    if len(rounds) == 1 and first.rule.get("failure"):
        lines["theory: at least this, if there is a solution"] = 1 - first.rule["failure"]
    elif len(rounds) == 1 and first.rule.get("first"):
        lines["theory, for a single solution"] = single()
    mark = Mark.of("measured", round(details["success_rate"] * shots), shots)
    return Rates("share of shots that hold a solution", [mark], lines=lines)
