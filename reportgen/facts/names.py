"""The names by which a config switches sections and places the analyst's paragraphs."""

SECTIONS = {
    "contents": "The table of contents of the Full Report",
    "summary": "The forecast by age with its measures, and the probability profile",
    "drivers": "Why the forecast is high or low: the paragraph and its figure",
    "methods": "How the forecast and its range were made",
    "data": "The counts by year and age, with covariates and predictors",
    "comparison": "All the models side by side, their weights and their ranks",
    "model-results": "Fitted values, coefficients, candidates and effects",
    "diagnostics": "Checks of the models' residuals and influential years",
    "forecasts": "Percentiles, distributions and probability curves",
    "goal": "The forecast against the goal, where there is one",
    "retrospective": "Hindcasts, and their errors and bias",
    "panels-by-age": "Year-by-year hindcast panels for each age (off with several models)",
    "official": "The record of the official forecasts, where there are any",
    "forecast-diagnostics": "Hindcasts against runs, coverage and calibration",
    "tutorials": "The boxes on how to read each figure",
    "notes": "The list of notes on the data and the models (warnings always show)",
    "provenance": "The data's hash, the settings, the versions and the command",
}

PLACES = {
    "summary": "After the opening answer, in every document",
    "introduction": "At the start of the Full Report's introduction",
    "data": "At the start of the Full Report's data section",
    "models": "After the account of why this forecast was chosen",
    "forecast": "After the table of the forecast by age, in every document",
    "management": "After the forecast is set against the goal, or in place of that",
    "performance": "At the start of the account of past errors",
    "closing": "At the end of every document, before the notes",
    "memo": "In the memo only, before the paragraph on method",
    "update": "In an in-season update only, after its opening answer",
}
