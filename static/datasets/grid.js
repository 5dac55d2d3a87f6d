// A click on a cell of the original puts it in the form that fixes it.
document.querySelector(".grid")?.addEventListener("click", ({ target, currentTarget: grid }) => {
  const cell = target.closest("[data-cell]");
  const fields = document.getElementById("fix")?.elements;
  if (!cell || !fields || !getSelection().isCollapsed) return;
  grid.querySelector("[aria-current]")?.removeAttribute("aria-current");
  cell.setAttribute("aria-current", "location");
  fields.cell.value = cell.dataset.cell;
  // The old text is only a hint: a workbook's number is shown with a point, whatever the file's mark.
  fields.value.placeholder = cell.querySelector(".text").textContent;
  fields.value.focus();
});
