// Hides the questions, options and headings that the choices so far rule out. `ApplicationForm` states the rules.
for (const form of new Set([...document.querySelectorAll("[data-field]")].map((row) => row.closest("form")))) {
  const rows = new Map([...form.querySelectorAll("[data-field]")].map((row) => [row.dataset.field, row]));
  const valueOf = (name) => {
    const control = form.elements[name];
    return control.type === "checkbox" ? (control.checked ? "true" : "") : control.value;
  };
  const holds = (when) => Object.entries(when).every(([other, values]) => asks(other) && values.includes(valueOf(other)));
  const asks = (name) => JSON.parse(rows.get(name).dataset.askedWhen ?? "[{}]").some(holds);
  const offer = (row) => {
    const select = row.querySelector("select");
    const rules = JSON.parse(row.dataset.offeredWhen);
    // Safari shows a hidden option, so it is disabled too.
    for (const option of select.options) option.hidden = option.disabled = !holds(rules[option.value] ?? {});
    if (select.selectedOptions[0]?.disabled) select.value = "";
  };
  const hasQuestion = (row) => Boolean(row?.dataset.field) && (!row.hidden || hasQuestion(row.nextElementSibling));
  const update = () => {
    form.querySelectorAll("[data-offered-when]").forEach(offer);
    rows.forEach((row, name) => (row.hidden = !asks(name)));
    form.querySelectorAll("[data-section]").forEach((heading) => (heading.hidden = !hasQuestion(heading.nextElementSibling)));
  };
  form.addEventListener("change", update);
  update();
}
