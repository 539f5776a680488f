const WINOGRAD = { shape: [2, 2, 2], blocks: [{ count: 7, shape: [1, 1, 1] }], additions: [4, 4, 7] };

/**
 * The operations for size N: [in the standard algorithm, in Winograd's steps, in the cycle's steps].
 * `effort.calls` counts the different calls that were looked at.
 */
function operations(N, cycle, switchAt, cutoff, effort) {
  const sums = ({ additions: [a, b, c] }, [n, m, p]) => a * n * m + b * m * p + c * p * n;
  const small = (size) => {
    let [times, added] = [1, 0];
    for (let cell; (cell = cellOf(WINOGRAD, size, cutoff - 1)); [size, times] = [cell, 7 * times]) {
      added += times * sums(WINOGRAD, cell);
    }
    return [times * size[0] * size[2] * (2 * size[1] - 1), added, 0];
  };
  const known = new Map();
  const large = (size, turn) => {
    const key = `${size[0]},${size[1]},${size[2]},${turn}`;
    if (known.has(key)) return known.get(key);
    const cell = cellOf(cycle[turn], size, switchAt - 1);
    const cost = cell ? [0, 0, sums(cycle[turn], cell)] : small(size);
    for (const { count, shape } of cell ? cycle[turn].blocks : []) {
      const part = large([cell[0] * shape[0], cell[1] * shape[1], cell[2] * shape[2]], (turn + 1) % cycle.length);
      for (let kind = 0; kind < 3; kind++) cost[kind] += count * part[kind];
    }
    known.set(key, cost);
    effort.calls++;
    return cost;
  };
  return { ours: large([N, N, N], 0), winograd: small([N, N, N]) };
}

function draw(ui) {
  const { el } = kit;
  const CALLS_PER_DENSITY = 25000;
  const sizes = (density) => kit.range(12 * density + 1).map((j) => Math.round(10 ** (3 + j / density)));
  const given = kit.sum(ui.get("cycle")[0].additions);
  const scale = () => ui.get("additions") / given;
  const name = kit.shape(ui.get("cycle")[0].shape);
  const count = (N, switchAt, cutoff, effort = { calls: 0 }) => ({ N, ...operations(N, ui.get("cycle"), switchAt, cutoff, effort) });

  /** All sizes, or as many as a browser can count without keeping the reader waiting. */
  const sweep = remembering((switchAt, cutoff, density) => {
    const effort = { calls: 0 };
    return sizes(density).flatMap((N) => (effort.calls < CALLS_PER_DENSITY * density ? [count(N, switchAt, cutoff, effort)] : []));
  });
  const results = () => sweep(ui.get("switch"), ui.get("cutoff"), ui.get("density"));
  const one = remembering(count);
  const chosen = () => one(Math.min(ui.get("size"), results().at(-1).N), ui.get("switch"), ui.get("cutoff"));
  const scaled = ([standard, halving, own]) => [standard, halving, own * scale()];
  const ratio = ({ ours, winograd }) => kit.sum(scaled(ours)) / kit.sum(winograd);
  const raced = () => results().filter(({ ours }) => ours[2] > 0);
  const coefficient = () => {
    const [none, all] = ui.get("estimate").coefficients;
    return none + (all - none) * scale();
  };

  const chart = () => {
    const dots = (test) => results().filter(test).map((result) => [result.N, ratio(result)]);
    const estimate = (N) => (coefficient() / 6) * N ** (ui.get("estimate").exponent - Math.log2(7));
    const distance = (N) => (result) => Math.abs(Math.log(result.N / N));
    return {
      height: 300, x: { label: "matrix size N", log: true, domain: [1e3, 1e15], ticks: [1e3, 1e6, 1e9, 1e12, 1e15], format: (N) => `10${kit.sup(Math.round(Math.log10(N)))}` },
      y: { label: "operations ÷ Winograd's" },
      series: [
        { points: [[1e3, 1], [1e15, 1]], colour: "ink", width: 1 },
        { label: "fewer", points: dots((result) => ratio(result) < 1), colour: "accent", dots: true, line: false },
        { label: "no fewer", points: dots((result) => ratio(result) >= 1), colour: "muted", dots: true, line: false },
        { label: "estimate from L", points: sizes(2).map((N) => [N, estimate(N)]), colour: "rose", dash: true },
      ],
      marks: [{ x: chosen().N, colour: "muted" }, { x: chosen().N, y: ratio(chosen()) }],
      onPick: (N) => ui.set({ size: results().reduce((x, y) => (distance(N)(y) < distance(N)(x) ? y : x)).N }),
    };
  };

  const KINDS = ["standard algorithm at the leaves", "additions in Winograd's steps", `additions in ${name} steps`];
  const bars = () => {
    const { ours, winograd } = chosen();
    const longest = Math.max(kit.sum(scaled(ours)), kit.sum(winograd));
    const share = (value) => `${((100 * value) / kit.sum(winograd)).toFixed(1)}%`;
    return [["Winograd", winograd], [name, scaled(ours)]].map(([label, parts]) => [
      el("span", {}, label),
      el("div", { class: "race-bar", role: "img", "aria-label": parts.map((part, i) => `${KINDS[i]} ${share(part)}`).join(", ") },
        parts.map((part, i) => el("span", { class: `race-kind-${i}`, style: { width: `${(100 * part) / longest}%` } },
          part > 0.2 * longest && share(part)))),
      el("b", {}, share(kit.sum(parts))),
    ]);
  };

  const verdict = () => {
    const lost = raced().filter((result) => ratio(result) >= 1).at(-1);
    const last = results().at(-1).N;
    return [
      !raced().length ? `No size here is large enough for a ${name} step.`
        : lost ? `The largest size in this sample that does not win is ${kit.short(lost.N)}.`
        : `Every size in this sample that takes a ${name} step wins.`,
      last < 1e15 && ` Sizes above ${kit.short(last)} have too many different calls to count here.`,
    ];
  };

  const stops = (trait, values) => [...new Set([...values, ui.get(trait)])].sort((x, y) => x - y);
  return [
    kit.row(
      ui.slider("Winograd below", "switch", {
        values: stops("switch", [10, 30, 100, 300, 1000, 3000, 1e4, 3e4, 1e5, 1e6, 1e7, 1e8, 1e9]), format: kit.integer,
      }),
      ui.slider("Standard below", "cutoff", { values: stops("cutoff", [2, 4, 8, 12, 16, 24, 35, 50, 75, 100, 200, 500, 1000]), format: kit.integer }),
      ui.slider("Additions in a step", "additions", { max: 4 * given, format: kit.integer })),
    ui.chart(chart),
    kit.row(
      ui.choice("Sizes in a decade", "density", [5, 10, 50]),
      ui.slider("Look at N", "size", { values: sizes(50), format: () => kit.integer(chosen().N) })),
    ui.live(bars, { class: "race-bars" }),
    el("div", { class: "smm-legend" }, KINDS.map((kind, i) => el("span", {}, el("i", { class: `race-swatch race-kind-${i}` }), kind))),
    kit.row(
      ui.readout("Ratio at this N", () => ratio(chosen()).toFixed(4)),
      ui.readout(`${name} additions`, () => `${kit.short((100 * scaled(chosen().ours)[2]) / kit.sum(chosen().winograd))}%`),
      ui.readout("Sizes won", () => `${raced().filter((result) => ratio(result) < 1).length} of ${raced().length}`),
      ui.readout("Coefficient L", () => coefficient().toFixed(2))),
    ui.status(verdict),
  ];
}
