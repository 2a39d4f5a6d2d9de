"""Checks an installed copy, with nothing beside it but NumPy."""

import math
from importlib import metadata

import ttcross

files = [str(path) for path in metadata.files("ttcross")]
own = [name for name in files if ".dist-info/" not in name and not name.endswith(".pyc")]
assert all(name.startswith("ttcross/") for name in own), own
others = {name for name in own if not name.endswith((".py", ".pyi"))}
assert others == {"ttcross/py.typed", "ttcross/_core.abi3.so"}, others
assert ttcross.__version__ == metadata.version("ttcross")

result = ttcross.maximize(lambda x: -abs(x - [3, 14, 15]).sum(), [50] * 3, budget=500)
assert result.index == (3, 14, 15), result
print(result)

# One node recovers once in ten steps of length 1, so the estimate of exp(-gamma) is 9/10.
states = [[1]] * 10 + [[0]]
fitted = ttcross.epidemic.fit(range(11), states, network="empty", epsilon=0)
assert math.isclose(fitted.rates["gamma"], -math.log(0.9), rel_tol=1e-3), fitted
print(fitted)
