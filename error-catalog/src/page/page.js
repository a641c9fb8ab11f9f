(() => {
  const all = (selector, root = document) => [...root.querySelectorAll(selector)];
  const [query, status, language] = all("search [name]");
  const folded = (text) => text.normalize("NFD").replace(/\p{M}/gu, "").toLowerCase();
  // Every example has the same member names, so a search for one of them would find every error.
  const searched = (section) => all(":scope > :not(.example)", section).map((part) => part.textContent);
  const articles = all("article").map((article) => {
    const code = article.querySelector("h2").textContent;
    const sections = all("section", article).map((section) => ({
      section,
      words: folded(`${code} ${searched(section).join(" ")}`),
    }));
    return { article, code, sections };
  });

  function filter() {
    const wanted = folded(query.value).split(/\s+/);
    for (const { article, sections } of articles) {
      for (const { section, words } of sections) {
        const hasStatus = !status.value || section.dataset.status === status.value;
        section.hidden = !(hasStatus && wanted.every((word) => words.includes(word)));
      }
      article.hidden = sections.every(({ section }) => section.hidden);
    }
    const shown = articles.filter(({ article }) => !article.hidden).length;
    document.querySelector("output").value = `${shown} of ${articles.length} codes`;
  }

  // The item for a tag, or for the longest tag that it starts with: `de` serves `de-CH`.
  function nearest(tag, items, tagOf) {
    const serves = (item) => `${tag}-`.toLowerCase().startsWith(`${tagOf(item)}-`.toLowerCase());
    return items.filter(serves).sort((a, b) => tagOf(b).length - tagOf(a).length)[0];
  }

  function translate() {
    for (const text of all(".text")) {
      const versions = [...text.children];
      const chosen =
        nearest(language.value, versions, (version) => version.lang) ??
        text.querySelector("[data-source]");
      for (const version of versions) version.hidden = version !== chosen;
    }
  }

  // A link must reach its entry though a filter hides it, and however it encodes the code.
  function reveal() {
    const wanted = new URLSearchParams(`code=${location.hash.slice(1).replace(/[+&]/g, encodeURIComponent)}`);
    const found = articles.find(({ code }) => code === wanted.get("code"));
    if (!found) return;
    if (found.article.hidden) {
      query.value = status.value = "";
      filter();
    }
    for (const example of all(".example", found.article)) example.open = true;
    found.article.scrollIntoView();
  }

  const options = [...language.options];
  for (const option of options) {
    try {
      const name = new Intl.DisplayNames([option.value], { type: "language" }).of(option.value);
      if (name !== option.value) option.text = `${name} (${option.value})`;
    } catch {
      // A tag that the browser refuses is shown as it is.
    }
  }
  const preferred = navigator.languages
    .map((tag) => nearest(tag, options, (option) => option.value))
    .find(Boolean);
  if (preferred) preferred.selected = true;

  query.addEventListener("input", filter);
  status.addEventListener("change", filter);
  language.addEventListener("change", translate);
  addEventListener("hashchange", reveal);
  language.hidden = options.length < 2;
  document.querySelector("search").hidden = false;
  translate();
  filter();
  reveal();
})();
