"""What does not fit on the narrowest screen."""

from playwright.sync_api import expect

NARROWEST = {"width": 320, "height": 640}
# A control may lie outside only in a part that scrolls by itself, or that is panned as a map is.
_MISFITS = """() => {
  for (const fold of document.querySelectorAll("details")) fold.open = true;
  const width = document.documentElement.clientWidth, wide = document.documentElement.scrollWidth;
  const scrolls = (box) => box && (/auto|scroll/.test(getComputedStyle(box).overflowX) || scrolls(box.parentElement));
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
