// The concordance: a word's translations with their shares, and its examples.

const MOST_TRANSLATIONS = 7;
const squeezed = (text) => folded(text).replace(/\s+/g, "");

/** For each side of each pair, its words as written and as lemmas, between marks. It is built on first use. */
let wordLists;

function listsOf(pair, side) {
  const words = pair.words(side);
  return [words.map((word) => squeezed(word.text)), words.map((word) => squeezed(word.lemma))];
}

/** The runs of whole words that spell the query, each word as it is written or in its dictionary form. */
function runsIn(texts, lemmas, query) {
  const runs = [];
  for (let first = 0; first < texts.length; first++) {
    let [at, last] = [0, first];
    for (; last < texts.length && at < query.length; last++) {
      const forms = [texts[last], lemmas[last]].filter((form) => form && query.startsWith(form, at));
      if (!forms.length) break;
      at += Math.max(...forms.map((form) => form.length));
    }
    if (at === query.length) {
      runs.push([first, last]);
      first = last - 1;
    }
  }
  return runs;
}

/** A query that is no whole word may be part of one. */
function partsIn(texts, _, query) {
  return texts.flatMap((text, k) => (text.includes(query) ? [[k, k + 1]] : []));
}

function translationOf(pair, side, [first, last], words) {
  const linked = pair.links.filter(({ at }) => first <= at[side] && at[side] < last).sort((a, b) => b.score - a.score);
  const places = linked.map(({ at }) => at[1 - side]);
  const content = places.filter((place) => words[place].isContent);
  const kept = content.length ? content : places.filter((place) => /[\p{L}\p{N}]/u.test(words[place].text));
  if (!kept.length) return { label: "", spans: [] };
  // The surest word, with those that are linked too and stand at most a function word or two away.
  const reach = (from, step) => {
    for (let to = from + step; Math.abs(to - from) <= 3 && words[to]; to += step) {
      if (kept.includes(to)) return reach(to, step);
      if (words[to].isContent) break;
    }
    return from;
  };
  const [low, high] = [reach(kept[0], -1), reach(kept[0], 1)];
  const text = pair.texts[1 - side];
  const isWordForm = words[high].isContent && words[low].lemma === words[low].text;
  const label =
    low === high || isWordForm
      ? text.slice(words[low].start, words[high].start) + words[high].lemma
      : words[low].lemma + text.slice(words[low].end, words[high].end);
  return { label, spans: [{ start: words[low].start, end: words[high].end }] };
}

function usesOf(query, side, find) {
  wordLists ??= [0, 1].map((own) => pairs.map((pair) => listsOf(pair, own).map((list) => list.join("\t"))));
  return pairs.flatMap((pair, k) => {
    const lists = wordLists[side][k];
    if (!lists[0].includes(query[0]) && !lists[1].includes(query[0])) return [];
    const runs = find(lists[0].split("\t"), lists[1].split("\t"), query);
    const [own, other] = runs.length ? [pair.words(side), pair.words(1 - side)] : [];
    return runs.map((run) => {
      const { label, spans } = translationOf(pair, side, run, other);
      const found = [{ start: own[run[0]].start, end: own[run[1] - 1].end }];
      return { pair, label, spans: side ? [spans, found] : [found, spans] };
    });
  });
}

function grouped(uses) {
  const groups = new Map();
  for (const use of uses) {
    const key = folded(use.label);
    if (!groups.has(key)) groups.set(key, { label: use.label, uses: [], spellings: new Map() });
    const group = groups.get(key);
    group.uses.push(use);
    group.spellings.set(use.label, (group.spellings.get(use.label) ?? 0) + 1);
    if (group.spellings.get(use.label) > group.spellings.get(group.label)) group.label = use.label;
  }
  return [...groups.values()].sort((a, b) => !a.label - !b.label || b.uses.length - a.uses.length);
}

function exampleRow({ pair, spans }) {
  const cells = [0, 1].map((side) => inLanguage(side, "td", wrapped(pair.texts[side], spans[side], (text) => el("mark", null, text))));
  return el("tr", null, el("td", { class: "narrow" }, pairLink(pair.number)), cells);
}

function resultsFor(text, side, uses) {
  const body = el("tbody");
  const [more, show] = paged(body, exampleRow);
  const groups = grouped(uses);
  const rest = groups.slice(MOST_TRANSLATIONS).flatMap((group) => group.uses);
  const buttons = [...groups.slice(0, MOST_TRANSLATIONS), ...(rest.length ? [{ uses: rest, name: "Others" }] : [])].map((group) => {
    const share = percent(group.uses.length / uses.length);
    function onclick() {
      const isOn = button.getAttribute("aria-pressed") !== "true";
      for (const other of buttons) other.setAttribute("aria-pressed", isOn && other === button);
      show(isOn ? group.uses : uses);
    }
    const name = group.label ? inLanguage(1 - side, "span", group.label) : el("span", null, el("i", null, group.name ?? "No clear translation"));
    const attributes = { "aria-pressed": false, style: `--share:${share}`, onclick };
    const button = el("button", attributes, name, el("span", null, `${share} (${figure(group.uses.length)})`));
    return button;
  });
  show(uses);
  return el(
    "section",
    null,
    el("h2", null, inLanguage(side, "bdi", text), ` in ${languageName(side)}: ${counted(uses.length, "use")}`),
    el("div", { class: "shares" }, buttons),
    el("table", { class: "halves" }, headings("Pair", languageName(0), languageName(1)), body),
    more,
  );
}

function concordanceView() {
  const results = el("div");
  const status = el("span", { role: "status" });
  const box = searchBox(update);
  function update() {
    const [text, query] = [box.value.trim(), squeezed(box.value)];
    const search = (find) => [0, 1].map((side) => ({ side, uses: usesOf(query, side, find) })).filter(({ uses }) => uses.length);
    let found = query ? search(runsIn) : [];
    const isPart = query !== "" && !found.length;
    if (isPart) found = search(partsIn);
    found.sort((a, b) => b.uses.length - a.uses.length);
    const total = found.reduce((sum, { uses }) => sum + uses.length, 0);
    status.textContent = !query ? "" : total ? counted(total, "use") + (isPart ? " inside longer words" : "") : "Not found.";
    const tries = data.glossary.rows.slice(0, 6).map((row, k) => lookUp(k % 2, row[k % 2]));
    const start = !query && tries.length ? [hint("Try: ", joinedBy(", ", tries))] : [];
    results.replaceChildren(...start, ...found.map(({ side, uses }) => resultsFor(text, side, uses)));
    history.replaceState(null, "", `#concordance/${encodeURIComponent(text.toWellFormed?.() ?? text)}`);
  }
  function open(text) {
    box.value = text ?? box.value;
    update();
    box.focus();
  }
  const node = [
    hint("Type a word or phrase in either language. Its dictionary form finds all its forms. Choose a translation to see only its examples."),
    sampleNotice(),
    controls(labelled("Word", box), status),
    results,
  ];
  return { node, open };
}
