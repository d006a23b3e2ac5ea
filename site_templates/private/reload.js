// Added to each page by `talaan serve`, and never written to out/.
{
  const shown = document.currentScript.dataset.build;
  setInterval(async () => {
    const latest = await fetch("/.talaan/build").then((reply) => reply.text(), () => shown);
    if (latest !== shown) location.reload();
  }, 700);
}
