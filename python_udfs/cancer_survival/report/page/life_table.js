// The classic follow-up life table of one group.

import { at, expectedSurvival, stratumRows } from "data.js";
import { hasLateEntry, methodsOf } from "menus.js";
import { estimateColumn, numberColumn, table, textColumn } from "table.js";
import { count, decimals, describe, intervalName, percent, short } from "words.js";

export async function lifeTable(stratum, isYearly) {
  const rows = await stratumRows(isYearly ? "yearly_life_table" : "life_table", stratum);
  const estimates = (method) => stratumRows("estimates", stratum, { method, standardisation: "none" });
  const [observed, relative] = await Promise.all(["actuarial", "ederer2"].map(estimates));
  const population = await expectedSurvival(stratum);
  const cumulative = (title, curve) => estimateColumn(title, (row) => at(curve, row.end_years));
  const [unit, scale] = isYearly ? ["Years", 1] : ["Months", 12];
  const hasLifeTable = methodsOf(stratum.analysis).includes("pohar_perme");
  return table({
    title: "Life table",
    subtitle: describe(stratum, null, "Not age-standardised"),
    notes: [
      `Survival runs from diagnosis to the end of the row, with its ${intervalName(stratum.analysis)}.`,
      "Observed survival is actuarial.",
      hasLifeTable && "Expected and relative survival are by Ederer II.",
      isYearly &&
        "Survival comes from the analysis's own intervals, so it may differ a little from what yearly counts give.",
      isYearly && "Years with few deaths are joined.",
    ],
    columns: [
      textColumn(unit, (row) => `${short(scale * row.start_years)}\u00a0to\u00a0${short(scale * row.end_years)}`),
      numberColumn("At risk at the start", "at_risk", count),
      hasLateEntry(stratum.analysis) && numberColumn("Entered", "entered", count),
      numberColumn("Died", "deaths", count),
      numberColumn("Lost", "lost", count),
      numberColumn("Withdrawn alive", "withdrawn", count),
      !isYearly && numberColumn("Effective at risk", "effective_at_risk", decimals(1)),
      !isYearly && numberColumn("Dying, %", "conditional_death", percent),
      !isYearly && numberColumn("Surviving, %", "conditional_survival", percent),
      isYearly && numberColumn("Person-years", "person_years", count),
      hasLifeTable && numberColumn("Expected deaths", "expected_deaths", decimals(1)),
      cumulative("Observed survival, %", observed),
      hasLifeTable &&
        numberColumn("Expected survival, %", (row) => at(population, row.end_years)?.expected_ederer2, percent),
      hasLifeTable && cumulative("Relative survival, %", relative),
    ],
    rows,
  });
}
