// What changed since the last refresh.

import { report, rowsOf, strata } from "data.js";
import { paragraph, sentences } from "dom.js";
import { choosePage } from "menus.js";
import { estimateColumn, numberColumn, table, textColumn } from "table.js";
import * as words from "words.js";

const ROWS_A_PAGE = 15;
const { previous_refresh_id, changed_inputs, changed_settings } = report.refresh;

function overview() {
  const { moved, added, removed, jumps } = report.revisions;
  const text = [
    moved + added + removed === 0
      ? `No estimate has changed since refresh ${previous_refresh_id}.`
      : `Since refresh ${previous_refresh_id}, ${words.plural(moved, "estimate")} moved, ${words.count(added)} appeared and ${words.count(removed)} disappeared.`,
    jumps > 0 && `${words.plural(jumps, "change")} went beyond the registry's limits for a plausible one.`,
    changed_inputs && `Inputs that changed: ${words.spaced(changed_inputs)}.`,
    changed_settings && `Settings that changed: ${words.spaced(changed_settings)}.`,
  ];
  return paragraph(jumps > 0 ? "warning" : "", sentences(text));
}

async function draw(choose) {
  const rows = await rowsOf("revisions");
  const signed = (change) => (change > 0 ? "+" : "") + words.percent(change);
  const largest = table({
    title: "The largest changes",
    subtitle: `Since refresh ${previous_refresh_id}`,
    notes: [
      "Implausible changes come first, and estimates to read with care last.",
      "The published table survival_revisions lists every change.",
    ],
    columns: [
      textColumn("Group", (each) => words.describe(strata[each.stratum_id], null)),
      textColumn("Method", words.kindName),
      numberColumn("Years", "years", words.short),
      numberColumn("Before, %", "previous_estimate", words.percent),
      estimateColumn("Now, %", (each) => each),
      numberColumn("Change, points", "change", signed),
    ],
    rows: choosePage(choose, rows, ROWS_A_PAGE),
    allRows: rows,
  });
  return [overview(), largest];
}

export const revisions = previous_refresh_id != null && {
  id: "changes",
  title: "Changes since the last refresh",
  panels: [draw],
};
