// Survival over calendar periods.

import { MAX_SERIES, chart, labelAxis, look, percentAxis, percentAxisNote } from "chart.js";
import { headlines, report } from "data.js";
import { paragraph, row } from "dom.js";
import { absences, pointNote, points } from "marks.js";
import { chooseAnalysis, chooseKind, chooseStrata, isCalendar, variablesWith } from "menus.js";
import { headlineTable } from "summary.js";
import * as words from "words.js";

const calendars = (analysis) => variablesWith(analysis, 2).filter(isCalendar);
const analyses = report.analyses.filter((analysis) => calendars(analysis).length > 0);

async function draw(choose) {
  const analysis = chooseAnalysis(choose, analyses);
  const across = choose("Over", calendars(analysis), words.variableName);
  const strata = chooseStrata(choose, analysis, across);
  const kind = chooseKind(choose, analysis);
  const estimateAt = await headlines(analysis, kind);
  const periods = strata.map((stratum) => words.levelOf(stratum, across));
  const series = analysis.headline_months.slice(0, MAX_SERIES).map((months, index) => ({
    options: { name: `After ${words.duration(months)}`, ...look(index), isJoined: true },
    rows: strata.map((stratum, position) => ({ ...estimateAt(stratum, months), position, label: periods[position] })),
  }));
  const estimates = series.flatMap(({ rows }) => rows);
  const measure = words.measureOf(kind.method).name;
  const trend = chart({
    title: `${measure} by ${words.variableName(across).toLowerCase()}`,
    subtitle: words.describe(strata[0], across, words.kindName(kind)),
    notes: [
      `Upright lines show the ${words.intervalName(analysis)}.`,
      pointNote(estimates),
      percentAxisNote(estimates),
    ],
    traces: series.map(({ rows, options }) => points(rows, options)),
    layout: {
      xaxis: labelAxis(periods, { range: [-0.5, periods.length - 0.5], showgrid: false }),
      yaxis: percentAxis(measure, estimates),
      annotations: series.flatMap(({ rows, options }, index) =>
        absences(rows, options).map((mark) => ({ ...mark, xshift: 12 * index - 6 })),
      ),
    },
  });
  return [
    paragraph("", analysis.methods_text.approach),
    row(trend, headlineTable({ analysis, across, kind, estimateAt }, strata)),
  ];
}

export const trends = analyses.length > 0 && {
  id: "trends",
  title: "Trends",
  lead: "Survival over calendar time. Earlier diagnosis can raise it as well as better treatment.",
  panels: [draw],
};
