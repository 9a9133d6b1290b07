"""Sets everything up and runs the tests: python scripts/run_tests.py [pytest's arguments]"""

import sys

from environment import prepare, run

# The core's own tests must take every branch of it.
CORE = (
    "tests/core",
    "--cov=sistema_bridge/core",
    "--cov-branch",
    "--cov-fail-under=100",
    "--cov-report=term-missing:skip-covered",
)
# On all cores. The desktop programs run after them, one at a time.
MOST = ("--ignore=tests/core", "--ignore=tests/desktop", "--numprocesses=auto", "--maxprocesses=4")

if __name__ == "__main__":
    prepare("test")
    if sys.argv[1:]:
        sys.exit(run("pytest", *sys.argv[1:]))
    sys.exit(run("pytest", "-q", *CORE) or run("pytest", "-q", *MOST) or run("pytest", "-q", "tests/desktop"))
