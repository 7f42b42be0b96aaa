"""Proofreading the Full Report of a result that has a posterior."""

from figure_marks import layout_faults
from in_french import french_faults, own_names
from other_language import english_in_reports
from report_text import composed, headings, prose, slips
from reportgen.figures.registry import FIGURES, lay_out

POSTERIOR_FIGURES = [name for name, make in FIGURES.items() if "posterior" in make.__module__]


def report_words(result):
    document = composed(result)
    return "\n".join([*headings(document, 3), prose(document)])


def report_faults(result):
    sheets = (lay_out(name, result) for name in POSTERIOR_FIGURES)
    faults = [fault for sheet in sheets if sheet for fault in layout_faults(sheet)]
    faults += french_faults(result, ["full-report"], own_names(result))
    return slips(composed(result)) + faults + english_in_reports(result)
