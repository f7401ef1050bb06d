"""What does not fit on the narrowest screen."""

import re

from playwright.sync_api import expect

NARROWEST = {"width": 320, "height": 640}
# A control may lie outside only in a part that scrolls by itself, or that is panned as a map is.
_MISFITS = """() => {
  for (const fold of document.querySelectorAll("details")) fold.open = true;
  const width = document.documentElement.clientWidth, wide = document.documentElement.scrollWidth;
  const scrolls = (part) => part && (/auto|scroll/.test(getComputedStyle(part).overflowX) || scrolls(part.parentElement));
  const outside = [...document.querySelectorAll("a, button, input, select, textarea, summary")].filter((control) => {
    const box = control.getBoundingClientRect();
    if (!box.width || (box.left > -1 && box.right < width + 1) || !control.checkVisibility()) return false;
    return !control.closest(".leaflet-pane") && !scrolls(control.parentElement);
  });
  return [...(wide > width ? [`${wide} px wide`] : []), ...outside.map((control) => control.outerHTML.slice(0, 120))];
}"""


def misfits(page):
    """With every fold and menu open."""
    expect(page.locator(".chart:visible:not(:has(.main-svg)), [aria-busy=true]")).to_have_count(0)
    return page.evaluate(_MISFITS)


def kind_of(address):
    return re.sub(r"[0-9a-f-]{36}", "ID", address.partition("#")[0].partition("?")[0])


def links(page):
    found = page.locator("a[href^='/']:not([download])").evaluate_all("all => all.map((a) => a.getAttribute('href'))")
    return [link for link in found if not link.startswith("/api/")]
