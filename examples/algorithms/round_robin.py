"""Round robin: in each round the agents take turns, and each picks its best item that is left.

envyproof sends one instance a line, and reads one allocation a line.

envyproof exhaust --program "python3 round_robin.py" --agents 2 --batches 3 --values 0,1/2,1  # yes
envyproof exhaust --program "python3 round_robin.py" --agents 2 --batches 3 --values 1..3 --kind chores  # yes
envyproof allocate eight-goods --program "python3 round_robin.py"  # no
"""

import json
import sys
from fractions import Fraction


def round_robin(instance):
    agents, items = instance["agents"], instance["items"]
    # A value is a whole number, or a string such as "2/3".
    values = [[Fraction(v) if isinstance(v, str) else v for v in row] for row in instance["values"]]
    best = min if instance["kind"] == "chores" else max
    bundles = {agent: [] for agent in agents}
    start = 0
    for size in instance["batches"]:
        left = list(range(start, start + size))
        start += size
        for turn in range(size):
            agent = turn % len(agents)
            item = best(left, key=values[agent].__getitem__)
            left.remove(item)
            bundles[agents[agent]].append(items[item])
    return bundles


for line in sys.stdin:
    sys.stdout.write(json.dumps(round_robin(json.loads(line))) + "\n")
    sys.stdout.flush()
