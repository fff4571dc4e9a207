"""How does patience bear on fairness? Sweeps the discount factor δ into a DataFrame, and plots it.

python sweep.py [FILE.png]
"""

import sys
from fractions import Fraction

import envyproof
import matplotlib.pyplot as plt
import pandas as pd

rows = []
for percent in range(50, 101):
    delta = Fraction(percent, 100)
    result = envyproof.solve("two-values-discounted", delta=delta, count=True)
    rows.append({"delta": delta, "verdict": result.verdict, "count": result.count})
table = pd.DataFrame(rows)
print(table[table.verdict == "no"].to_string(index=False))

# The numbers are exact up to here. A plot needs floats.
table = table.astype({"delta": float, "count": float})
axes = table.plot(x="delta", y="count", marker=".", label="fair allocations")
table[table.verdict == "no"].plot.scatter(x="delta", y="count", ax=axes, color="red", zorder=3, label="none")
axes.set(xlabel="discount factor δ", ylabel="allocations that are EF1 at every round", title="two-values-discounted")
axes.set_yscale("symlog")
axes.set_ylim(-0.3, 2 * table["count"].max())
plt.savefig(sys.argv[1] if len(sys.argv) > 1 else "sweep.png")
