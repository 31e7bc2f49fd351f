-- One row per stratum, measure, method and time: all that has an estimate and limits, for the result tables to label.
-- The measures share their sums and steps, which are computed once. int_survival__labels explains `label`.
-- `given` is the quantile, or the months survived of a conditional estimate.
-- A comparison needs estimates for its groups, but not for their layers.
{{ cancer_survival.stratum_rows(
    "survival_estimate_rows",
    ["boundary_sums", "partial_sums", "days"],
    where="coalesce(len(subdivision), 0) <= 1",
    labelled=false,
) }}
