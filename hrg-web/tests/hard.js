// A parse that takes very long. The grammar packs chains of `a` into chains of `b`, three to each,
// which is the NP-complete problem 3-PARTITION.

export const hardGrammar = `Grammar(start: "Z", rules: {
    "bins": "Z() -> Bins()",
    "more": "Bins() -> Bins() First(x, y)",
    "none": "Bins() ->",
    "first": "First(x, y) -> a(x, u) b(y, v) First(u, v)",
    "to-second": "First(x, y) -> Second(z, y)",
    "second": "Second(x, y) -> a(x, u) b(y, v) Second(u, v)",
    "to-third": "Second(x, y) -> Third(z, y)",
    "third": "Third(x, y) -> a(x, u) b(y, v) Third(u, v)",
    "full": "Third(x, y) ->",
})`;

/** @param {string} label @param {number[]} lengths */
function chains(label, lengths) {
  const chain = (/** @type {number} */ length, /** @type {number} */ at) =>
    Array.from({ length }, (_, i) => `${label}(${label}${at}_${i}, ${label}${at}_${i + 1})`).join(
      " ",
    );
  return lengths.map(chain).join("\n");
}

export const easyGraph = `${chains("a", [1, 2, 1])}\n${chains("b", [4])}`;

/** The totals agree, but no even lengths add up to an odd one. */
export const hardGraph = [
  chains(
    "a",
    Array.from({ length: 30 }, (_, at) => 2 + 2 * (at % 10)),
  ),
  chains(
    "b",
    Array.from({ length: 10 }, () => 33),
  ),
].join("\n");
