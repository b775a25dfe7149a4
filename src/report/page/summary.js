const STOP_REASONS = {
  proved: "optimality was proved",
  finished: "the algorithm ran to its end",
  time_limit: "stopped at the time limit",
  work_limit: "stopped at the work limit",
  memory_limit: "stopped at the memory limit",
  gap_limit: "stopped at the requested gap",
  interrupted: "interrupted",
};

function objectiveName(norm) {
  if (norm === 1) return "total weighted flow time";
  return norm === "inf" ? "largest weighted flow time" : `${norm}-norm of weighted flow times`;
}

const seconds = (value) => (value < 1 ? `${figure(1000 * value, 3)} ms` : `${figure(value, 3)} s`);

function showSummary({ result, jobs, rows, periodCount }) {
  const tile = (name, value, remark) =>
    html("div", {}, html("dt", {}, name), html("dd", { class: "value" }, value), html("dd", { class: "hint" }, remark));
  const objective = figure(result.objective, 6);
  find("#extent").textContent = `${counted(jobs.total, "job")} in ${counted(periodCount, "busy period")}`;
  find("#tiles").replaceChildren(
    tile(rows.length > 1 ? "Best schedule found" : "Objective", objective, objectiveName(result.norm)),
    tile("Lower bound", result.optimal ? objective : figure(result.lowerBound, 6, "floor"), "no schedule can do better"),
    tile("Gap", percent(result.gap), result.optimal ? "the schedule is optimal" : "the optimum lies in between"),
    tile("Solve time", seconds(result.seconds), STOP_REASONS[result.stopReason]),
  );
}

function showNotes({ rows, result, inputNotes }) {
  const notes = [
    ...rows.filter((row) => row.score && row.note).map((row) => `${row.name}: ${row.note}`),
    ...result.notes,
    ...inputNotes,
  ];
  const sentence = (note) => (/[.!?]$/.test(note) ? note : `${note}.`);
  find("#notes").hidden = notes.length === 0;
  find("#notes ul").replaceChildren(...[...new Set(notes)].map((note) => html("li", {}, sentence(note))));
}

