"""Measures everything, and writes docs/validation.md."""

import argparse
from pathlib import Path

from validation import page, peers
from validation.measurements import measure

PAGE = Path(__file__).parents[1] / "docs" / "validation.md"


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m validation", description=__doc__)
    parser.add_argument("--replicates", type=int, default=1000, help="simulated registries in each study; at least 2")
    replicates = parser.parse_args().replicates
    if replicates < 2:
        parser.error("--replicates must be at least 2")
    peers.require_r()
    results = measure(replicates)
    PAGE.write_text(page.render(results, replicates), encoding="utf-8")
    print(f"wrote {PAGE}")
    for rows in (results["published"], results["peers"][0]):
        if len(beyond := rows[rows["difference"] > rows["tolerance"]]):
            raise SystemExit(f"These differences are beyond their tolerance:\n{beyond.to_string()}")


if __name__ == "__main__":
    main()
