from django import template

from windsite.checklists.forms import TickForm

register = template.Library()
register.filter("tick_form", lambda item: TickForm(item))
