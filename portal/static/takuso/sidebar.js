// Unfold opens a sidebar group, and the user's menu, on a click alone. This lets the keyboard do it too.
document.addEventListener("DOMContentLoaded", () => {
  const toggles = '#nav-sidebar-apps h2[x-on\\:click], div[x-on\\:click^="openUserLinks"]';
  for (const toggle of document.querySelectorAll(toggles)) {
    toggle.tabIndex = 0;
    toggle.setAttribute("role", "button");
    toggle.addEventListener("keydown", (event) => {
      if (event.key === "Enter" || event.key === " ") {
        event.preventDefault();
        toggle.click();
      }
    });
  }
});
