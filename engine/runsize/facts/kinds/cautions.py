"""Notes on cycles, on values that look like slips, and on a record that has changed."""

from runsize.facts.fact import Kind

CYCLE_BY_LIFE = Kind(
    "cycle.life",
    "These fish return at two years old, so odd and even years are separate lines. The forecast "
    "follows the line of {year}.",
)
CYCLE_BY_RECORD = Kind(
    "cycle.record",
    "The runs show a {n}-year cycle, so the forecast follows the cycle line of {year}.",
)
CYCLE_BY_SETTING = Kind(
    "cycle.setting", "As asked, the forecast follows the cycle line of {year} in a {n}-year cycle."
)
EMPTY_LINE = Kind(
    "empty-line",
    "No fish returned in {years:year_spans}, the latest years of this cycle line, so none are "
    "expected in {year}.",
)
EMPTY_BROODS = Kind(
    "empty-broods",
    "The latest broods seem to have failed: there were no fish of {places:semicolons}, though "
    "there nearly always are. If those fish were not counted, leave the cells empty in place of "
    "0.",
)
COUNT_TOO_HIGH = Kind(
    "slip.high",
    "The count for {place} is {value:amount}, which is {times:amount} times the "
    "next largest ({next:amount}).",
)
COUNT_TOO_LOW = Kind(
    "slip.low",
    "The count for {place} is {value:amount}, where the next smallest is {next:amount}.",
)
COUNT_KEPT = Kind("slip.kept", "Check that cell for a slip. It was used as it stands.")
INPUT_ASTRAY = Kind(
    "slip.input",
    "The value of {name} for {place} is {value:amount}, where the others run from {low:amount} to "
    "{high:amount}.",
)
INPUT_KEPT = Kind(
    "slip.input-kept",
    "Check that cell for a slip or other units, and leave it empty if the value is unknown.",
)
INPUT_SET_ASIDE = Kind(
    "slip.set-aside",
    "Check that cell for a slip or other units. The forecast was made without it, and has a wider "
    "range.",
)
RUNS_FELL = Kind(
    "unlike-the-past.fell",
    "The recent record is unlike the past: the run was {last:amount} in {year}, and was never "
    "below {low:amount} before {since}.",
)
RUNS_ROSE = Kind(
    "unlike-the-past.rose",
    "The recent record is unlike the past: the run was {last:amount} in {year}, and was never "
    "above {high:amount} before {since}.",
)
TREAT_WITH_CAUTION = Kind(
    "unlike-the-past.advice",
    "Earlier years are a poor guide to this stock now, so treat the forecast and its range with "
    "caution.",
)
LEANS_LOW = Kind(
    "recent-errors.low",
    "Recent runs fell short of what this method would have forecast, so the range reaches further "
    "down than usual.",
)
LEANS_HIGH = Kind(
    "recent-errors.high",
    "Recent runs were larger than this method would have forecast, so the range reaches further "
    "up than usual.",
)
