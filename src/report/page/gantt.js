const MACHINE_HEIGHT = 20;
const MACHINE_GAP = 8;
const TALLEST_LANE = 22;
const WAITING_STRENGTH = 0.38;

/** One schedule: what the machine runs, and below it each job from its release to its completion. */
class Gantt {
  constructor(series, side, view, maxHeight) {
    Object.assign(this, { series, view, jobs: series.jobs, raster: new Raster() });
    this.lanes = assignLanes(this.jobs, series.completion);
    // A recorded schedule may have used many machines at once.
    this.top = series.recorded ? 0 : MACHINE_HEIGHT + MACHINE_GAP;
    this.lanesHeight = this.lanes.named
      ? Math.max(1, this.lanes.count) * (this.lanes.count > 20 ? 15 : TALLEST_LANE)
      : Math.min(maxHeight, this.lanes.count * TALLEST_LANE);
    this.canvas = html("canvas", { class: "gantt", role: "img", "aria-label": `Gantt chart of ${series.name}` });
    const title = html("h3", {}, sideDot(side), series.name);
    const remark = html("span", { class: "hint" }, series.recorded ? "as the trace recorded it" : "");
    this.element = html("div", {}, html("div", { class: "heading panel-title" }, title, remark), this.canvas);
  }

  inView(job) {
    return this.jobs.release[job] <= this.view.to && this.series.completion[job] >= this.view.from;
  }

  laneTop(job) {
    return this.top + this.lanes.of[job] * this.laneHeight;
  }

  /** Finds the jobs in view, and returns the greatest height of a lane at which they fit. */
  layOut() {
    this.visible = [];
    this.laneCount = this.lanes.named ? this.lanes.count : 1;
    for (let job = 0; job < this.jobs.count && this.jobs.release[job] <= this.view.to; job++) {
      if (!this.inView(job)) continue;
      this.visible.push(job);
      this.laneCount = Math.max(this.laneCount, this.lanes.of[job] + 1);
    }
    return Math.min(TALLEST_LANE, this.lanesHeight / this.laneCount);
  }

  draw({ width, palette, ticks, marked, laneHeight }) {
    this.laneHeight = laneHeight;
    const context = blankContext(this.canvas, width, this.top + this.lanesHeight, palette);
    const wide = this.paintBars(context, palette, ticks);
    this.labelBars(context, palette, wide);
    this.labelLanes(context, palette);
    for (const job of marked) this.outline(context, palette, job);
  }

  /** For each lane, in device pixels: where its running bars and its thinner waiting bars lie. */
  laneLines() {
    const height = this.laneHeight * devicePixelRatio;
    const gap = height < 3 ? 0 : Math.max(1, Math.round(0.16 * height));
    return Array.from({ length: this.laneCount }, (_, lane) => {
      const exact = this.top * devicePixelRatio + lane * height;
      const top = Math.min(Math.round(exact), this.canvas.height - 1);
      const bottom = clamp(Math.round(exact + height) - gap, top + 1, this.canvas.height);
      const inset = height < 8 ? 0 : Math.round(0.32 * (bottom - top));
      return { top, bottom, waitTop: top + inset, waitBottom: bottom - inset };
    });
  }

  /** Returns the pieces that are wide enough for a label. */
  paintBars(context, palette, ticks) {
    const { raster, view, jobs, lanes, series: { pieces, completion, recorded } } = this;
    const scale = (view.width * devicePixelRatio) / view.span;
    const x = (time) => (time - view.from) * scale;
    raster.resize(Math.max(1, Math.round(view.width * devicePixelRatio)), this.canvas.height);
    raster.line(0).fill(pixel(palette.card));
    for (const tick of ticks) raster.bar(0, x(tick.value), x(tick.value), pixel(palette.rule));
    raster.repeat(0, 1, this.canvas.height);
    if (!recorded) raster.line(0).fill(pixel(palette.grid));

    const lines = this.laneLines();
    const waiting = palette.shades.map((shade) => pixel(shade, palette.card, WAITING_STRENGTH));
    for (const job of this.visible) {
      raster.bar(lines[lanes.of[job]].waitTop, x(jobs.release[job]), x(completion[job]), waiting[jobs.shade[job]]);
    }
    const running = palette.shades.map((shade) => pixel(shade));
    const wide = [];
    for (let piece = 0; piece < pieces.count; piece++) {
      if (!(pieces.start[piece] <= view.to && pieces.end[piece] >= view.from)) continue;
      const job = pieces.job[piece];
      const line = lines[lanes.of[job]];
      const [left, right, colour] = [x(pieces.start[piece]), x(pieces.end[piece]), running[jobs.shade[job]]];
      raster.bar(line.top, left, right, colour);
      if (line.waitTop !== line.top) raster.bar(line.waitTop, left, right, colour);
      if (!recorded) raster.bar(0, left, right, colour);
      if (right - left > 14 * devicePixelRatio) wide.push(piece);
    }
    for (const { top, bottom, waitTop, waitBottom } of lines) {
      raster.repeat(top, top, waitTop);
      raster.repeat(top, waitBottom, bottom);
      raster.repeat(waitTop, waitTop, waitBottom);
    }
    if (!recorded) raster.repeat(0, 1, Math.round(MACHINE_HEIGHT * devicePixelRatio));
    context.putImageData(raster.image, Math.round(view.left * devicePixelRatio), 0);
    return wide;
  }

  edges(from, to) {
    return [this.view.x(Math.max(from, this.view.from)), this.view.x(Math.min(to, this.view.to))];
  }

  labelBars(context, palette, wide) {
    const { pieces, recorded } = this.series;
    const inLanes = !this.lanes.named && this.laneHeight >= 14;
    if (recorded && !inLanes) return;
    context.textAlign = "center";
    for (const piece of wide) {
      const job = pieces.job[piece];
      const [left, right] = this.edges(pieces.start[piece], pieces.end[piece]);
      if (context.measureText(this.jobs.id[job]).width + 6 > right - left) continue;
      context.fillStyle = inkOn(palette.shades[this.jobs.shade[job]]);
      if (!recorded) context.fillText(this.jobs.id[job], (left + right) / 2, MACHINE_HEIGHT / 2 + 0.5);
      if (inLanes) context.fillText(this.jobs.id[job], (left + right) / 2, this.laneTop(job) + 0.44 * this.laneHeight);
    }
  }

  labelLanes(context, palette) {
    const right = this.view.left - 8;
    Object.assign(context, { textAlign: "right", fillStyle: palette.muted });
    if (!this.series.recorded) context.fillText("machine", right, MACHINE_HEIGHT / 2 + 0.5);
    if (!this.lanes.named) {
      context.fillText("jobs", right, this.top + 9);
      return;
    }
    context.fillStyle = palette.ink;
    this.jobs.id.forEach((id, job) => {
      context.fillText(cutTo(id, Math.floor(right / 6.6)), right, this.laneTop(job) + 0.44 * this.laneHeight, right);
    });
  }

  outline(context, palette, job) {
    if (!this.inView(job)) return;
    const [left, right] = this.edges(this.jobs.release[job], this.series.completion[job]);
    Object.assign(context, { strokeStyle: palette.ink, lineWidth: 1.5 });
    context.strokeRect(left - 1, this.laneTop(job) - 1, right - left + 1.5, 0.84 * this.laneHeight + 2);
  }

  /** The job drawn at, or within a few pixels of, a point of the canvas. */
  jobAt(x, y) {
    const { view, jobs, series: { pieces, completion } } = this;
    const outside = (value, low, high) => Math.max(low - value, value - high, 0);
    let [nearest, least] = [undefined, 5];
    const consider = (job, from, to, down) => {
      const distance = outside(x, view.x(from), view.x(to)) + down;
      if (distance < least) [nearest, least] = [job, distance];
    };
    if (x < view.left) return undefined;
    if (y < this.top - MACHINE_GAP / 2) {
      pieces.job.forEach((job, piece) => consider(job, pieces.start[piece], pieces.end[piece], 0));
    } else {
      for (const job of this.visible) {
        consider(job, jobs.release[job], completion[job], outside(y - this.laneTop(job), 0, this.laneHeight));
      }
    }
    return nearest;
  }
}

