"""Sets everything up, checks the example and annotates it: python scripts/quickstart.py"""

import sys

from environment import prepare, run

EXAMPLE = "examples/guard-door/guard-door.safety.toml"

if __name__ == "__main__":
    prepare()
    sys.exit(
        run("sistema_bridge", "check", EXAMPLE)
        or run("sistema_bridge", "annotate", EXAMPLE, "-o", "out/guard-door.qet")
    )
