"""Values from R's survival, relsurv and popEpi, kept so that the tests need no R. `make frozen-peers` writes them."""

import pandas as pd
import pytest

from validation import peers


@pytest.fixture(scope="module")
def compared(tmp_path_factory):
    return peers.compare(tmp_path_factory.mktemp("peers"), pd.read_csv(peers.FROZEN))


@pytest.mark.parametrize("check", peers.HELD)
def test_agrees_with_the_peer(compared, check):
    rows = compared[compared.check == check]
    assert len(rows) > 0
    beyond = rows[rows.difference > rows.tolerance]
    assert beyond.empty, f"If the simulator's patients have changed, run `make frozen-peers`.\n{beyond.to_string()}"
