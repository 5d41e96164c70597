"""The checks. Each is a module with one `Check`, and one entry here; every answer and report follows."""

from advisor.checks.buckling import BUCKLING
from advisor.checks.head_pressure import HEAD_PRESSURE
from advisor.checks.shoulder_crack import SHOULDER
from advisor.checks.tip_fracture import TIP

# In the order of their columns: a new check goes at the end.
CHECKS = (TIP, SHOULDER, BUCKLING, HEAD_PRESSURE)
DECIDING = tuple(check for check in CHECKS if not check.caution)
# The first three have columns in the middle of a table, where users' formulas expect them. The rest go last.
FIRST_CHECKS, NEWER_CHECKS = DECIDING[:3], DECIDING[3:]
FATIGUE = tuple(check for check in DECIDING if check.fatigue)
ADVISORY = tuple(check for check in CHECKS if check.caution)
