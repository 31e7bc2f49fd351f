// The methods paragraph of each analysis, as methods.py wrote it.

import { report } from "data.js";
import { button, figure, paragraph, sentences } from "dom.js";
import { chooseAnalysis, nameOf } from "menus.js";

function draw(choose) {
  const analysis = chooseAnalysis(choose);
  const text = paragraph("", sentences(Object.values(analysis.methods_text)));
  function copy() {
    getSelection().selectAllChildren(text);
    navigator.clipboard?.writeText(text.textContent).catch(() => {}); // if refused, the text is at least selected
  }
  return [figure({ title: nameOf(analysis) }, button("Copy", "Copy the methods", copy), text)];
}

export const methods = report.analyses.length > 0 && {
  id: "methods",
  title: "Methods",
  lead: "Written from the settings, to be pasted into a publication. Fill in what stands in square brackets, and delete the methods that you do not report.",
  panels: [draw],
};
