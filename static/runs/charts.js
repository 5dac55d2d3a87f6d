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
const lines = (text, most) => text.match(new RegExp(`\\S.{0,${most - 1}}(?=\\s|$)|\\S{${most}}`, "gu")) ?? [];
// The letters that fit beside the lowest chart. Plotly cuts off the rest.
const AXIS_LETTERS = 32;

// The chart as it is shown, with its title and its group, which on the page stand outside it.
async function save(chart, title, format) {
  const heading = lines(title, 90);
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
  const upright = layout.yaxis?.title;
  if (upright) upright.text = lines(upright.text, AXIS_LETTERS).join("<br>");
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
