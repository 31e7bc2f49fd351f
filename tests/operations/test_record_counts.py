"""No hidden count of survival_exclusions or survival_data_quality follows from the cells that are shown."""

from itertools import product

import duckdb
import numpy as np
import pandas as pd
import pytest

from cancer_survival.config.publishing import Publishing
from cancer_survival.publishing.record_counts import EXCLUSIONS, LABELS, QUALITY, TABLES, protect
from cancer_survival.publishing.rules import PUBLISHED
from cancer_survival.publishing.suppression import Suppression
from cancer_survival.publishing.warehouse import Warehouse
from support.disclosure import behind_rounding, pinned

KINDS = {
    "followed": 0.9,
    "lost": 0.04,
    "death_certificate_only": 0.02,
    "invalid_date": 0.015,
    "unknown_sex": 0.005,
    "autopsy_only": 0.005,
    "duplicate": 0.015,
}
INCLUDED = ["followed", "lost"]
COUNTED = {
    "records": [kind for kind in KINDS if kind != "duplicate"],
    "included": INCLUDED,
    "faulty": ["invalid_date", "unknown_sex"],
    "death_certificate_only": ["death_certificate_only"],
    "lost": ["lost"],
}
WHOLE = {"faulty": "records", "death_certificate_only": "records", "lost": "included"}
LEVELS = {"site_group": [0.7, 0.25, 0.05], "diagnosis_period": [0.5, 0.5], "region": [0.85, 0.15]}


def registry(size, seed):
    """The number of records of each kind in each cell."""
    cells = pd.DataFrame(
        product(*(map(str, range(len(each))) for each in LEVELS.values()), KINDS), columns=[*LABELS, "kind"]
    )
    shares = np.prod(list(product(*LEVELS.values(), KINDS.values())), axis=1)
    return cells.assign(n=np.random.default_rng(seed).multinomial(size, shares / shares.sum()))


def publish(cells):
    counts = {name: f"sum(if(kind in {kinds}, n, 0))::bigint" for name, kinds in COUNTED.items()}
    shares = [f"{counts[name]} / nullif({counts[whole]}, 0) as share_{name}" for name, whole in WHOLE.items()]
    shares += [f"null::double as share_{name}" for name in ("microscopically_verified", "imputed", "zero_follow_up")]
    queries = {
        EXCLUSIONS: f"""
            select
                if(kind in {INCLUDED}, 'included', kind) as reason, sum(n)::bigint as records,
                records / {cells["n"].sum()} as share
            from cells group by reason having records > 0 order by records desc
        """,
        QUALITY: f"""
            select
                {", ".join(f"coalesce({name}, 'all') as {name}" for name in LABELS)},
                {counts["records"]} as records, {counts["included"]} as included, {", ".join(shares)},
                null::double as share_implausibly_old
            from cells group by cube ({", ".join(f"cells.{name}" for name in LABELS)}) having records > 0
        """,
    }
    with duckdb.connect() as connection:
        connection.register("cells", cells)
        warehouse, exact, shown = Warehouse(connection, {}), {}, {}
        for name in TABLES:
            source = warehouse.temporary(name, queries[name])
            exact[name] = warehouse.rows(f"from {source}")
            suppression = Suppression(source, warehouse.columns(source), PUBLISHED[name], Publishing(), source, source)
            shown[name] = warehouse.rows(suppression.query())
    return shown, protect(exact, shown, Publishing())


def what_is_told(cells, shown, untold):
    """Each sum that the tables bound, and the hidden ones."""
    sums, hidden = [], []
    reasons = cells["kind"].replace(INCLUDED, "included")
    listed = {row["reason"]: row for row in shown[EXCLUSIONS]}
    for reason in reasons.unique():
        row = listed.get(reason, {"records": 0, "suppression_note": None})
        bounds = {None: (row["records"],) * 2, "small count": (1, 4)}.get(row["suppression_note"], (5, np.inf))
        sums.append((reasons == reason, *bounds))
        hidden += [reasons == reason] * (row["records"] is None)

    rows = {tuple(row[name] for name in LABELS): row for row in shown[QUALITY]}
    for key in product(*([*cells[name].unique(), "all"] for name in LABELS)):
        within = np.all(
            [(cells[name] == level) | (level == "all") for name, level in zip(LABELS, key, strict=True)], axis=0
        )
        members = {name: within & cells["kind"].isin(kinds) for name, kinds in COUNTED.items()}
        row = rows.get(key)
        sums.append((members["records"], *((0, 0) if row is None else (1, 9) if row["suppressed"] else (10, np.inf))))
        for name in COUNTED if row else []:
            value = row[f"share_{name}" if name in WHOLE else name]
            if value is None:
                hidden.append(members[name])
            else:
                count = round(value * row[WHOLE[name]]) if value and name in WHOLE else value
                sums.append((members[name], *((max(count - 2, 5), count + 2) if count else (0, 0))))
            if key[1:] == ("all", "all") and name != "faulty" and (key[0], name) not in untold.by_site:
                public = 5 * round(cells["n"][members[name]].sum() / 5)  # as in survival_public_quality
                sums.append((members[name], *behind_rounding(public)))
    return sums, [members for members in hidden if cells["n"][members].sum()]


@pytest.mark.parametrize(("size", "seed"), list(product([60, 200, 500, 2000], range(3))))
def test_no_hidden_count_follows(size, seed):
    cells = registry(size, seed)
    sums, hidden = what_is_told(cells, *publish(cells))
    assert len(hidden) > 10
    truth = cells["n"].to_numpy()
    assert not [cells[members & (truth > 0)] for members in pinned(hidden, sums, truth)]


def test_a_count_that_does_follow_is_found():
    """With a + b = 7 and a + b + c = 10, only c is known."""
    a, b, c = np.eye(3, dtype=bool)
    assert np.array_equal(pinned([a, b, c], [(a | b, 7, 7), (a | b | c, 10, 10)], np.array([3, 4, 3])), [c])


def with_records(**records):
    cell = dict.fromkeys(LABELS, "0")
    return pd.DataFrame([cell | {"kind": kind, "n": records.get(kind, 0)} for kind in KINDS])


def test_neither_the_order_nor_the_shares_of_exclusions_depend_on_hidden_sizes():
    first, second = (
        publish(with_records(followed=205, autopsy_only=20, duplicate=one, unknown_sex=other))[0][EXCLUSIONS]
        for one, other in ((4, 2), (1, 2))
    )
    assert first == second
    assert [row["records"] for row in first] == [205, 20, None, None]
    assert first[0]["share"] == pytest.approx(205 / 231, abs=0.01)


def test_the_public_table_leaves_out_a_rounded_count_that_would_pin_a_hidden_one():
    """101 are included, and one is left out. Records that round to 100 would allow no more than that one."""
    shown, untold = publish(with_records(followed=101, death_certificate_only=1))
    assert [row["records"] for row in shown[EXCLUSIONS]] == [101, None]
    assert ("all", "records") in untold.by_site


def test_with_nothing_to_hide_the_counts_stay_exact():
    shown, _ = publish(with_records(followed=101, lost=7, invalid_date=13))
    assert {(row["records"], row["included"], row["share_lost"]) for row in shown[QUALITY]} == {(121, 108, 7 / 108)}
