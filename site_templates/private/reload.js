// Added to each page by `talaan serve`, and never written to out/.
// Each edit reloads the page. The build that follows reloads it again only if it made the page otherwise.
{
  let { build: shown, page } = document.currentScript.dataset;
  const edit = (name) => name.split("-")[0];
  const watch = async () => {
    try {
      const latest = await (await fetch("/.talaan/build")).text();
      if (latest !== shown) {
        const built = edit(latest) === edit(shown) && (await fetch(location.href, { method: "HEAD" }));
        if (!built || built.headers.get("ETag") !== `"${page}"`) return location.reload();
        shown = latest;
      }
    } catch {
      // `serve` has stopped, and may start again.
    }
    setTimeout(watch, 100);
  };
  watch();
}
