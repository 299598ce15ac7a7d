// Hides the questions that the choices so far do not need. The server applies the same rule, `asked_when`.
for (const form of new Set([...document.querySelectorAll("[data-asked-when]")].map((row) => row.closest("form")))) {
  const rows = new Map([...form.querySelectorAll("[data-field]")].map((row) => [row.dataset.field, row]));
  const valueOf = (name) => {
    const control = form.elements[name];
    return control.type === "checkbox" ? (control.checked ? "true" : "") : control.value;
  };
  const asks = (name) => {
    const cases = JSON.parse(rows.get(name).dataset.askedWhen ?? "[{}]");
    return cases.some((when) => Object.entries(when).every(([other, values]) => asks(other) && values.includes(valueOf(other))));
  };
  const update = () => rows.forEach((row, name) => (row.hidden = !asks(name)));
  form.addEventListener("change", update);
  update();
}
