// Puts the page together. A section that has nothing to show is left out.

import { report } from "data.js";
import { element, paragraph, present } from "dom.js";
import { panel } from "panel.js";
import { day, plural } from "words.js";
import { comparisons } from "comparisons.js";
import { curves } from "curves.js";
import { detail } from "detail.js";
import { funnel } from "funnel.js";
import { methods } from "methods.js";
import { models } from "models.js";
import { quality } from "quality.js";
import { revisions } from "revisions.js";
import { summary } from "summary.js";
import { trends } from "trends.js";

const SHOWN_WARNINGS = 3;

/** The finding is for every reader. The details and the remedy after it unfold. */
function warning(message) {
  const [, finding, details] = message.match(/^(.{60,}?)[.:] (.+)$/s) ?? [null, message];
  const heading = [element("strong", {}, "Warning. "), finding];
  if (!details) return paragraph("warning", heading);
  return element("details", { class: "warning" }, element("summary", {}, heading, " …"), details);
}

function warnings() {
  const all = report.warnings.map(warning);
  const rest = all.slice(SHOWN_WARNINGS);
  const more = element(
    "details",
    { class: "warning" },
    element("summary", {}, plural(rest.length, "more warning")),
    rest,
  );
  return present([
    report.refresh.is_demo &&
      paragraph("warning", element("strong", {}, "Simulated data. "), "These figures describe no real patients."),
    all.slice(0, SHOWN_WARNINGS),
    rest.length > 0 && more,
  ]);
}

const { closing_date, refresh_id, started_at } = report.refresh;
document
  .getElementById("provenance")
  .append(`Patients followed up to ${day(closing_date)} · Refresh ${refresh_id} of ${day(started_at)}`);

const sections = present([summary, curves, detail, trends, funnel, comparisons, models, quality, revisions, methods]);
document.querySelector("nav").append(...sections.map(({ id, title }) => element("a", { href: `#${id}` }, title)));

addEventListener("beforeprint", () => document.querySelectorAll("details").forEach((each) => (each.open = true)));

const main = document.querySelector("main");
main.replaceChildren(...warnings());
for (const { id, title, lead, panels } of sections) {
  const section = element("section", { id }, element("h2", {}, title), lead && paragraph("lead", lead));
  main.append(section);
  for (const draw of present(panels)) await panel(section, draw);
  await new Promise((resolve) => setTimeout(resolve)); // lets the browser show this section before the next is drawn
}
main.setAttribute("aria-busy", "false");
