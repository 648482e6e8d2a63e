"use strict";

// The same answer as `heatcost estimate`. A number that a piece lacks makes NaN of what needs it.
function estimate(pieces, size) {
  const covers = (piece) => !(size < piece.size_min || size > piece.size_max);
  const distance = (piece) =>
    covers(piece) ? 0 : Math.min(Math.abs(size - piece.size_min), Math.abs(size - piece.size_max));
  const terms = (piece) => piece.powers.map((power) => size ** power);
  const costBy = (piece) => dot(piece.coefficients, terms(piece));

  const piece = pieces.reduce((best, next) => (distance(next) < distance(best) ? next : best));
  const cost = costBy(piece);
  const at = `${Number(size.toPrecision(6))} ${piece.unit}`;
  if (cost <= 0 && !piece.may_be_zero) {
    const refusal =
      `${piece.id} gives ${readable(cost)} ${piece.currency} at ${at}, which is no cost. ` +
      `The size is ${covers(piece) ? "inside" : "outside"} its valid range, ${piece.valid_range}`;
    return { piece, costs: {}, warnings: [refusal] };
  }

  const warnings = [];
  if (!covers(piece)) warnings.push(`Warning: ${at} is outside the valid range, ${piece.valid_range}.`);
  else if (piece.lacks_range) warnings.push("The source states no valid range.");
  for (const other of pieces.filter((other) => other !== piece && covers(other))) {
    warnings.push(`${at} is on a break: ${other.id} gives ${readable(costBy(other))} ${piece.currency}.`);
  }

  const withTerms = piece.covariance?.map((row) => dot(row, terms(piece)));
  const variance = withTerms ? Math.max(dot(withTerms, terms(piece)), 0) : NaN;
  const scatter = (piece.residual_sd * size ** piece.scatter_exponent) ** 2;
  const mean = piece.t * Math.sqrt(variance);
  const quote = piece.t * Math.sqrt(variance + scatter);
  const costs = {
    estimate: cost,
    mean_low: cost - mean,
    mean_high: cost + mean,
    prediction_low: cost - quote,
    prediction_high: cost + quote,
    range_low: piece.range_low * size,
    range_high: piece.range_high * size,
    converted: piece.to_study_money === 1 ? NaN : cost * piece.to_study_money,
  };
  return { piece, costs, warnings: [...warnings, ...piece.cautions] };
}

function dot(one, other) {
  return one.reduce((sum, value, position) => sum + value * other[position], 0);
}

function readable(value) {
  const digits = Math.abs(value) >= 1000 ? { maximumFractionDigits: 0 } : { maximumSignificantDigits: 4 };
  return value.toLocaleString("en-US", { ...digits, roundingMode: "halfEven" });
}

function startCalculator() {
  const element = (name) => document.getElementById(`calc-${name}`);
  const { money, curves } = JSON.parse(element("data").textContent);

  function show() {
    const { pieces } = curves[element("correlation").value];
    const size = element("size").valueAsNumber;
    const { piece, costs, warnings } =
      size > 0 ? estimate(pieces, size) : { piece: pieces[0], costs: {}, warnings: ["Type a size above zero."] };
    const texts = {
      unit: piece.unit,
      piece: piece.id,
      about: `(${piece.basis}): ${piece.equation}. Valid range: ${piece.valid_range}.`,
      money: `${piece.currency} of ${piece.price_year}`,
      "study-money": money,
    };
    for (const [name, text] of Object.entries(texts)) element(name).textContent = text;
    element("piece").href = `#${piece.id}`;
    for (const level of element("answer").querySelectorAll(".level")) {
      level.textContent = Number((100 * piece.level).toPrecision(6));
    }
    for (const output of element("answer").querySelectorAll("output")) {
      const value = costs[output.id.replace("calc-", "")];
      const known = Number.isFinite(value);
      output.textContent = known ? readable(value).replace("-", "−") : "";
      output.dataset.value = known ? value : "";
      output.closest("tr").hidden = !known;
    }
    const items = warnings.map((text) => Object.assign(document.createElement("li"), { textContent: text }));
    element("warnings").replaceChildren(...items);
  }

  function pick() {
    element("size").value = curves[element("correlation").value].size ?? "";
    show();
  }

  element("correlation").addEventListener("change", pick);
  element("size").addEventListener("input", show);
  for (const link of document.querySelectorAll("a[data-curve]")) {
    link.addEventListener("click", () => {
      element("correlation").value = link.dataset.curve;
      pick();
    });
  }
  pick();
}

// Not every browser opens a folded part when a link leads into it.
function unfoldTarget() {
  const target = document.getElementById(decodeURIComponent(location.hash.slice(1)));
  const folded = target?.closest("details:not([open])");
  if (folded) {
    folded.open = true;
    target.scrollIntoView();
  }
}

if (document.getElementById("calc-data")) startCalculator();
addEventListener("hashchange", unfoldTarget);
unfoldTarget();
