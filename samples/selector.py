"""A cut selector for `crudecut solve FILE --selector "python3 selector.py"`. It needs no package."""

import json
import sys

SHORTLIST = 10
WEIGHTS = {"efficacy": 1.0, "objectiveParallelism": 0.1, "integerShare": 0.1, "density": -0.5}


def score(cut):
    """Put your model here."""
    return sum(weight * cut[feature] for feature, weight in WEIGHTS.items())


def answer(message):
    print(json.dumps(message), flush=True)


def trial_bounds(sets):
    """The bound that each set of cuts would give, which is what a model may learn to predict."""
    answer({"try": sets})
    return [float("inf") if bound is None else bound for bound in json.loads(input())["bounds"]]


def select(state):
    cuts = state["cuts"]
    ranked = sorted(range(len(cuts)), key=lambda index: -score(cuts[index]))
    shortlist = ranked[:SHORTLIST]
    if state["depth"] > 0:
        return shortlist
    # At the root, take the rest too if they raise the bound further.
    few, everything = trial_bounds([shortlist, ranked])
    return ranked if everything > few + 1e-6 else shortlist


try:
    for line in sys.stdin:
        answer({"take": select(json.loads(line))})
except (EOFError, KeyboardInterrupt):
    pass  # The run has stopped.
