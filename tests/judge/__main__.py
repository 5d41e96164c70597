import argparse
import shlex
import sys
import tempfile
from collections import Counter
from pathlib import Path

from tests.judge.trial import trials

parser = argparse.ArgumentParser("python -m tests.judge", description="Judge seeded dies.")
parser.add_argument("count", type=int, help="how many dies; their revisions come on top")
parser.add_argument("--first", type=int, default=0, help="the first seed")
parser.add_argument("--keep", type=Path, metavar="FOLDER", help="leave the dies' files here")


def main():
    asked, verdicts, broken = parser.parse_args(), Counter(), Counter()
    if asked.keep:
        asked.keep.mkdir(parents=True, exist_ok=True)
    for done, seed in enumerate(range(asked.first, asked.first + asked.count)):
        if done and done % 100 == 0:
            print(f"{done} dies are judged, and {verdicts['dies', 'ready']} were ready.", file=sys.stderr)
        with tempfile.TemporaryDirectory() as scratch:
            for trial in trials(seed, asked.keep or Path(scratch)):
                verdicts["revisions" if trial.is_revision else "dies", trial.verdict] += 1
                broken.update({rule for rule, _ in trial.faults})
                if trial.faults or asked.keep:
                    print(f"Seed {seed} is {trial.verdict}: punch {shlex.join(trial.command)}")
                for rule, fault in trial.faults:
                    print(f"  {rule}: {fault}", flush=True)
    for (kind, verdict), count in sorted(verdicts.items()):
        print(f"{count:6} {kind} {verdict}")
    for rule, count in broken.most_common():
        print(f"{count:6} break {rule}")
    print("Faults were found." if broken else "No fault was found.")
    return bool(broken)


if __name__ == "__main__":
    sys.exit(main())
