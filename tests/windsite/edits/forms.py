"""A page's forms as a browser would send them."""

from html.parser import HTMLParser
from urllib.parse import urljoin

SCRIPT = {"Sent-By-Script": "1"}


class Form:
    def __init__(self, browser, address):
        self.browser, self.address, self.values = browser, address, {}

    def send(self, headers=None, **changes):
        """Sends it as it was drawn, but for these changes. In their names `__` stands for a hyphen."""
        changes = {name.replace("__", "-"): value for name, value in changes.items()}
        return self.browser.post(self.address, self.values | changes, headers=headers)

    def __getitem__(self, name):
        return self.values[name][0]

    def as_drawn_in(self, response):
        return next(form for form in forms_in(response, self.browser, self.address) if form.address == self.address)


class _Parser(HTMLParser):
    def __init__(self, browser, address):
        super().__init__()
        self.browser, self.address, self.forms = browser, address, []
        self.form = self.text_of = self.select = None

    def handle_starttag(self, tag, attributes):
        given = dict(attributes)
        if tag == "form" and given.get("method") == "post":
            self.form = Form(self.browser, urljoin(self.address, given.get("action", "")))
            self.forms.append(self.form)
        if not self.form:
            return
        name, values = given.get("name"), self.form.values
        if tag == "input" and name and given.get("type") != "file":
            if given.get("type") not in ("checkbox", "radio"):
                values.setdefault(name, []).append(given.get("value", ""))
            elif "checked" in given:
                values.setdefault(name, []).append(given.get("value", "on"))
        elif tag == "textarea":
            self.text_of = values.setdefault(name, [""])
        elif tag == "select":
            self.select = values.setdefault(name, [])
            self.select.append(None)
        elif tag == "option" and (self.select[-1] is None or "selected" in given):
            self.select[-1] = given.get("value", "")
            self.text_of = None if "value" in given else self.select

    def handle_data(self, text):
        if self.text_of:
            self.text_of[-1] += text.removeprefix("\n").replace("\n", "\r\n")

    def handle_endtag(self, tag):
        self.text_of = None
        if tag == "form":
            self.form = None


def forms_in(response, browser, address):
    parser = _Parser(browser, address)
    parser.feed(response.text)
    return parser.forms


def opened(person, page, action=None, having=None):
    """The last form of a page that is sent to `action`, by default the page itself, and has a field of this name."""
    response = person.browser.get(page)
    assert response.status_code == 200
    forms = [form for form in forms_in(response, person.browser, page) if form.address == (action or page)]
    return [form for form in forms if not having or having in form.values][-1]
