const config = {
  responsive: true,
  displaylogo: false,
  showSendToCloud: false,
  typesetMath: false,
  locale: document.documentElement.lang,
};

const words = document.querySelector(".charts").dataset;
Plotly.register({
  moduleType: "locale",
  name: config.locale,
  dictionary: {
    "Reset axes": words.reset,
    "Double-click to zoom back out": words.zoomOut,
    "Double-click on legend to isolate one trace": words.isolate,
  },
});

// Plotly reads some HTML tags in its titles.
const literal = (text) => text.replaceAll("&", "&amp;").replaceAll("<", "&lt;").replaceAll(">", "&gt;");
const lines = (text) => text.match(/\S.{0,89}(?=\s|$)|\S{90}/gu) ?? [];

// The chart as it is shown, with its title and its group, which on the page stand outside it.
async function save(chart, title, format) {
  const heading = lines(title);
  const room = 24 * heading.length + 30;
  const layout = {
    ...chart.layout,
    title: { text: heading.map(literal).join("<br>"), x: 0.01, y: 1, yanchor: "top", pad: { t: 24 }, font: { size: 16 } },
    margin: { ...chart.layout.margin, t: room + (chart.layout.margin?.t ?? 0) + (chart.layout.showlegend ? 30 : 0) },
  };
  const size = { width: 900, height: Math.max(460, chart.clientHeight) + room, scale: format === "png" ? 2 : 1 };
  const link = document.createElement("a");
  link.href = await Plotly.toImage({ data: chart.data, layout, config }, { format, ...size });
  link.download = `${[...title.replace(/[\x00-\x1f\\/:*?"<>|]/g, "_")].slice(0, 100).join("")}.${format}`;
  link.click();
}

for (const chart of document.querySelectorAll(".chart")) {
  const { data, layout } = JSON.parse(chart.querySelector("script").textContent);
  const caption = chart.parentElement.querySelector("figcaption span").textContent;
  const title = [caption, chart.closest(".charts").dataset.group].filter(Boolean).join(" · ");
  const camera = { name: words.download, icon: Plotly.Icons.camera, click: () => save(chart, title, "png") };
  Plotly.newPlot(chart, data, layout, { ...config, modeBarButtons: [[camera, "resetScale2d"]] });
  const files = chart.parentElement.querySelector(".chart-files");
  files.hidden = false;
  for (const button of files.querySelectorAll("button")) {
    button.addEventListener("click", () => save(chart, title, button.dataset.format));
  }
}
