"""A person at the served page, with a mouse or with a keyboard alone."""

import re
from contextlib import contextmanager

from axe_playwright_python.sync_playwright import Axe

_MOST_TABS = 100
_TOO_WIDE = """[document.documentElement, ...document.querySelectorAll('.sheet-body')]
    .some((each) => each.scrollWidth > each.clientWidth)"""


class Person:
    def __init__(self, page, keyboard):
        self.page, self._keyboard = page, keyboard

    def open(self, address):
        self.page.goto("about:blank")
        self.page.goto(address)
        self.wait()

    def wait(self):
        self.page.locator("body:not(.waiting):has(h2, .message)").wait_for()

    @property
    def top(self):
        """The sheet that is on top, or else the page."""
        return self.page.locator("body, dialog[open]").last

    @property
    def heading(self):
        return self.page.locator("#now h2").first.inner_text()

    @property
    def fragment(self):
        return self.page.evaluate("location.hash")

    def texts(self, selector):
        return self.top.locator(selector).all_inner_texts()

    def press(self, *names):
        """The first button with each of these texts in it, in turn."""
        for name in names:
            text = self.page.get_by_text(name, exact=True)
            self.use(self.top.locator("button:visible, summary").filter(has=text).first)

    def use(self, control):
        if self._keyboard:
            self._reach(control)
            self.page.keyboard.press("Enter")
        else:
            control.click()
        self.wait()

    def type(self, label, text):
        field = self.top.get_by_label(label, exact=True)
        self._reach(field) if self._keyboard else field.click()
        self.page.keyboard.press("ControlOrMeta+a")
        self.page.keyboard.type(text)

    def close(self):
        sheets = self.page.locator("dialog")
        last = sheets.nth(sheets.count() - 1)
        self.page.keyboard.press("Escape") if self._keyboard else self.press("Close")
        last.wait_for(state="detached")

    def audit(self):
        """axe-core finds nothing at all, and nothing is wider than the screen."""
        found = Axe().run(self.page)
        assert not found.violations_count, found.generate_report()
        assert not self.page.evaluate(_TOO_WIDE)

    def _reach(self, control):
        target = control.element_handle()
        for _ in range(_MOST_TABS):
            if target.evaluate("(node) => node === document.activeElement"):
                return
            self.page.keyboard.press("Tab")
        raise AssertionError(f"Tab does not lead to {control}")


@contextmanager
def visiting(browser, width=360, *, keyboard=False, dark=False):
    """No script may fail, the policy may block nothing, and nothing may leave this machine."""
    size, scheme = {"width": width, "height": 740}, "dark" if dark else "light"
    page = browser.new_page(viewport=size, color_scheme=scheme, reduced_motion="reduce")
    page.set_default_timeout(20_000)
    faults = []
    page.on("pageerror", lambda error: faults.append(error))
    page.on("console", lambda m: "Failed to load resource" in m.text or faults.append(m.text))
    page.route(
        re.compile(r"^(?!http://127\.0\.0\.1:)"),
        lambda route: (faults.append(route.request.url), route.abort()),
    )
    try:
        yield Person(page, keyboard)
    finally:
        page.close()
    assert not faults, faults
