"""One integer for all the text of an estimate's row. A table stores it many times faster than five texts."""

from collections.abc import Iterator

import numpy as np

from cancer_survival.config.headlines import MEASURES
from cancer_survival.statistics.arrays import Rows
from cancer_survival.statistics.cumulative_incidence import CAUSES
from cancer_survival.statistics.reliability import Note, in_words
from cancer_survival.udfs.adapter import table_udf

# The measure comes first, so that its rows are one range of codes, and a scan can skip the others.
WORDS: dict[str, tuple[str | None, ...]] = {
    "measure": (None, "survival", "conditional", "quantile", "probability", "years_lost", "loss_bounds"),
    "method": (None, *MEASURES, "life_table", "cause_of_death"),
    "standardisation": (None, "none", "direct", "brenner"),
    "cause": (None, *CAUSES),
}
SIZES = (*map(len, WORDS.values()), 2 ** len(Note))


def with_label(rows: Rows) -> Rows:
    """The rows with a `label` in place of their words and `flags`."""
    places = (np.vectorize(words.index, otypes=[int])(rows.get(name)) for name, words in WORDS.items())
    label = np.ravel_multi_index((*places, 0), SIZES) + rows.get("flags", 0)
    return {name: values for name, values in rows.items() if name not in (*WORDS, "flags")} | {"label": label}


@table_udf(label="bigint", **dict.fromkeys(WORDS, "varchar"), reliability_note="varchar")
def survival_label_rows(labels: list[int] | None) -> Iterator[Rows]:
    *places, flags = np.unravel_index(np.array(labels or [], dtype=int), SIZES)
    texts = {
        name: np.array(words, dtype=object)[each] for (name, words), each in zip(WORDS.items(), places, strict=True)
    }
    yield {"label": labels or [], **texts, "reliability_note": [in_words(each) for each in flags.tolist()]}
