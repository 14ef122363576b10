"""Extracts random runs of statements from real Python files with rope, and writes the pairs for score.ts.

    pip install rope
    python studies/behaviour/extractions/python.py OUTPUT COUNT SEED REPOSITORY...

Each line of OUTPUT is {repository, path, before, after}. The repositories take turns, and are only read. A pair is kept
whenever rope makes one that compiles and calls the new function,
so some of rope's own faults are among them.
"""

import argparse
import ast
import itertools
import json
import random
import re
import subprocess
import tempfile
import warnings
from pathlib import Path

from rope.base.project import Project
from rope.refactor.extract import ExtractMethod

FUNCTIONS = (ast.FunctionDef, ast.AsyncFunctionDef)
DECISIONS = (ast.If, ast.For, ast.AsyncFor, ast.While, ast.Match)
NOT_PRODUCT = re.compile(r"(^|/)(tests?|testing|docs?|examples?)/|(^|/)(test_[^/]*|conftest\.py)$")
MAX_STATEMENTS = 6


def blocks_in(tree):
    """Each list of statements inside a function, once."""
    functions = [node for node in ast.walk(tree) if isinstance(node, FUNCTIONS)]
    nodes = dict.fromkeys(node for function in functions for node in ast.walk(function))
    blocks = (getattr(node, field, None) for node in nodes for field in ("body", "orelse", "finalbody"))
    return [block for block in blocks if isinstance(block, list) and block]


def decides(statement):
    return any(isinstance(node, DECISIONS) for node in ast.walk(statement))


def runs_in(text, rng):
    """The first and last lines of one random run around each statement that holds a branch or a loop."""
    for block in blocks_in(ast.parse(text)):
        for at in (at for at, statement in enumerate(block) if decides(statement)):
            size = rng.randint(1, MAX_STATEMENTS)
            first = max(0, at - rng.randrange(size))
            run = block[first : first + size]
            yield run[0].lineno, run[-1].end_lineno


def candidates_in(repository, rng):
    listed = subprocess.check_output(["git", "-C", repository, "ls-files", "-z", "*.py"], text=True)
    found = []
    for path in listed.split("\0"):
        if not path or NOT_PRODUCT.search(path):
            continue
        try:
            text = Path(repository, path).read_text(encoding="utf8")
            found += [(path, text, lines) for lines in dict.fromkeys(runs_in(text, rng))]
        except (SyntaxError, UnicodeDecodeError):
            continue
    rng.shuffle(found)
    return found


def extracted(text, first, last):
    """The text after the extraction, or None if rope refuses it, fails, or writes what is not Python or no extraction."""
    lines = text.split("\n")
    start, end = len("\n".join(lines[: first - 1])) + 1, len("\n".join(lines[:last]))
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "subject.py").write_text(text, encoding="utf8")
        project = Project(folder, ropefolder=None)
        try:
            changes = ExtractMethod(project, project.get_file("subject.py"), start, end).get_changes("_extracted")
            after = changes.changes[0].new_contents
            compile(after, "subject.py", "exec")
        except Exception:  # Beside its refusals, rope fails in many ways on syntax that it does not know.
            return None
    # With some strings of several lines, rope adds the function and leaves the statements where they were.
    return after if after.count("_extracted(") > text.count("_extracted(") + 1 else None


def pairs_in(repository, seed):
    name = Path(repository).name
    for path, before, lines in candidates_in(repository, random.Random(f"{seed} {name}")):
        after = extracted(before, *lines)
        if after:
            yield {"repository": name, "path": path, "before": before, "after": after}


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("output", type=Path)
    parser.add_argument("count", type=int)
    parser.add_argument("seed")
    parser.add_argument("repositories", nargs="+")
    args = parser.parse_args()
    warnings.simplefilter("ignore")
    turns = itertools.zip_longest(*(pairs_in(repository, args.seed) for repository in args.repositories))
    pairs = filter(None, itertools.chain.from_iterable(turns))
    with args.output.open("w", encoding="utf8") as output:
        output.writelines(json.dumps(pair) + "\n" for pair in itertools.islice(pairs, args.count))


if __name__ == "__main__":
    main()
