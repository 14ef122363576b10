"""Reads pairs of generated Python functions as JSON lines, runs both, and prints 1 for each that differs and 0 otherwise."""
import json
import random
import sys
from types import SimpleNamespace


class Failure(Exception):
    pass


def run(code, seed):
    rng = random.Random(seed)
    small = lambda: rng.randrange(5) - 1
    log, waiting, fuel = [], [], [4]
    o = SimpleNamespace(x=small(), y=small())

    def noted(name):
        def call(value):
            log.append((name, value, o.x, o.y))
            if rng.randrange(2 if name.startswith("risky") else 12) == 0:
                raise Failure(-1)
            return small()

        return call

    def tick():
        fuel[0] -= 1
        return fuel[0] >= 0

    def bump():
        o.x += 1

    def attempt(act):
        try:
            log.append(act())
        except Exception as error:
            log.append(("threw", error.args) if isinstance(error, Failure) else "crashed")

    names = {name + str(n): noted(name + str(n)) for name in ("ask", "log", "risky") for n in range(4)}
    names.update(bump=bump, tick=tick, Failure=Failure, later=waiting.append)
    names.update(show=lambda out: log.append(list(out)), now=lambda fn: log.append(fn()))
    exec(code, names)
    p = SimpleNamespace(x=small()) if rng.randrange(3) else None
    args = (small(), small(), o, p, [small() for _ in range(rng.randrange(4))])
    attempt(lambda: names["main"](*args))
    for fn in waiting:
        attempt(fn)
    return log, o


for line in sys.stdin:
    before, after = (compile(text, "generated", "exec") for text in json.loads(line))
    print(int(any(run(before, seed) != run(after, seed) for seed in range(int(sys.argv[1])))))
