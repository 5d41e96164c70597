"""The checks. Each is a module with one `Check`, and one entry here; every answer and report follows."""

from advisor.checks.buckling import BUCKLING
from advisor.checks.head_pressure import HEAD_PRESSURE
from advisor.checks.shoulder_crack import SHOULDER
from advisor.checks.tip_fracture import TIP

CHECKS = (TIP, SHOULDER, BUCKLING, HEAD_PRESSURE)
DECIDING = tuple(check for check in CHECKS if not check.caution)
ADVISORY = tuple(check for check in CHECKS if check.caution)
