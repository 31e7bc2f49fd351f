// When a group's patients die in excess of the population, and of what.

import { GREY, axis, chart, look } from "chart.js";
import { distinct, stratumRows, where } from "data.js";
import { absences, curve, curveNotes, hasEstimate, nothingToDraw, points, timeAxis } from "marks.js";
import { methodsOf } from "menus.js";
import * as words from "words.js";

const MAX_ABSENCES = 20;

export async function excessMortality(stratum, isYearly) {
  if (!methodsOf(stratum.analysis).includes("pohar_perme")) return null;
  const spans = await stratumRows(isYearly ? "yearly_excess" : "life_table", stratum);
  const per100 = (rate) => (rate == null ? null : 100 * rate);
  const rows = spans.map((span) => ({
    estimate: per100(span.excess_rate),
    lower: per100(span.excess_rate_lower),
    upper: per100(span.excess_rate_upper),
    suppressed: span.suppressed,
    position: (span.start_years + span.end_years) / 2,
    width: span.end_years - span.start_years,
    label: `Years ${words.short(span.start_years)} to ${words.short(span.end_years)}`,
  }));
  const shown = rows.filter(hasEstimate);
  const style = { ...look(0), format: words.decimals(1) };
  const bars = {
    type: "bar",
    x: shown.map((row) => row.position),
    y: shown.map((row) => row.estimate),
    width: shown.map((row) => 0.96 * row.width),
    marker: { color: `${style.colour}33` },
    hoverinfo: "skip",
    showlegend: false,
  };
  const missing = rows.filter((row) => !hasEstimate(row));
  const shade = ({ position, width }) => ({
    type: "rect",
    x0: position - width / 2,
    x1: position + width / 2,
    y0: 0,
    y1: 1,
    yref: "paper",
    fillcolor: "#f0f0f0",
    line: { width: 0 },
    layer: "below",
  });
  return chart({
    title: "Excess mortality",
    subtitle: words.describe(stratum, null, "Not age-standardised"),
    notes: [
      `Deaths beyond those expected in the general population, with ${words.intervalName(stratum.analysis)}s. At zero, patients die no faster than others.`,
      missing.length > 0 && "Grey spans are withheld or have no estimate. They are not zero.",
    ],
    traces: [bars, points(shown, style)],
    layout: {
      xaxis: timeAxis(stratum.analysis),
      yaxis: axis("Excess deaths per 100 patients a year", {
        rangemode: "tozero",
        zeroline: true,
        zerolinecolor: GREY,
        showticklabels: shown.length > 0,
      }),
      shapes: missing.map(shade),
      annotations: rows.length <= MAX_ABSENCES ? absences(rows, { colour: GREY }) : [],
    },
  });
}

export async function crudeProbabilities(choose, stratum) {
  const all = await stratumRows("crude_probabilities", stratum);
  if (all.length === 0) return null;
  const source = (method) => words.word("crude_methods", method);
  const method = choose(
    "Causes of death from",
    distinct(all.map((row) => row.method)),
    (each) => words.capital(source(each)),
    "life_table",
  );
  const [cancer, other] = ["cancer", "other"].map((cause) => where(all, { method, cause }));
  const both = cancer.map((row, index) => [row, other[index]]).filter((pair) => pair.every(hasEstimate));
  const heights = (of) => (both.length ? [0, ...both.map(of)] : []);
  const years = heights(([row]) => row.years);
  const area = (name, y, fill, fillcolor) => ({
    name,
    x: years,
    y,
    fill,
    fillcolor,
    mode: "lines",
    line: { width: 0 },
    hoverinfo: "skip",
  });
  const total = ([first, second]) => first.estimate + second.estimate;
  const edge = (rows, name, colour) =>
    curve(
      rows.map(({ lower, upper, ...row }) => row),
      { name, colour, start: 0 },
    ).slice(0, -1);
  const last = both.at(-1);
  const share = (row) => `${words.withInterval(row, words.percent).join("% ")}`.trim();
  return chart({
    title: "What patients die of",
    subtitle: words.describe(stratum, null, `Crude probabilities of death, from ${source(method)}`),
    notes: [
      last &&
        `By year ${words.short(last[0].years)}, ${share(last[0])} had died of the cancer, and ${share(last[1])} of other causes.`,
      curveNotes([...cancer, ...other]),
    ],
    traces: [
      area(
        "Died of the cancer",
        heights(([row]) => row.estimate),
        "tozeroy",
        `${look(1).colour}99`,
      ),
      area("Died of other causes", heights(total), "tonexty", `${look(0).colour}99`),
      area(
        "Alive",
        years.map(() => 1),
        "tonexty",
        "#8899aa22",
      ),
      edge(
        both.map(([row]) => row),
        "Died of the cancer",
        look(1).colour,
      ),
      edge(
        both.map((pair) => ({ ...pair[1], estimate: total(pair) })),
        "Died of any cause",
        look(0).colour,
      ),
    ],
    layout: {
      xaxis: timeAxis(stratum.analysis),
      yaxis: axis("Share of patients", {
        range: [Math.min(0, ...both.map(([row]) => row.estimate)), 1],
        tickformat: ".0%",
      }),
      annotations: nothingToDraw(cancer),
    },
  });
}
