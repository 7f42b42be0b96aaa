"""The steps. Each is a function that draws a Screen, given the visit and the stock in view."""

from reportgen.app.steps import compare, data, explore, publish, region, report, season

STEPS = {
    "data": ("Data", data.draw),
    "explore": ("Explore", explore.draw),
    "compare": ("Compare", compare.draw),
    "region": ("Region", region.draw),
    "report": ("Report", report.draw),
    "publish": ("Publish", publish.draw),
    "season": ("In season", season.draw),
}
