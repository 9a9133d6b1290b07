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

if __name__ == "__main__":
    prepare("test")
    sys.exit(
        run("pytest", *sys.argv[1:])
        if sys.argv[1:]
        else run("pytest", "-q", *CORE) or run("pytest", "-q", "--ignore=tests/core")
    )
