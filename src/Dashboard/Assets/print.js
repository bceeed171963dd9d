// A page's Print button stays hidden where scripts do not run, since it could do nothing there.
for (const button of document.querySelectorAll("button[data-print]")) {
  button.hidden = false;
  button.addEventListener("click", () => window.print());
}
