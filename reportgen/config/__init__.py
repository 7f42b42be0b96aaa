"""A config file, and the recipe that it gives for each stock.

for recipe in load_config("stock.toml", {"seed": 2}).recipes:
    for stock in recipe.read():
        recipe.output.write(recipe.forecast(stock), folder)
"""

from reportgen.config.load import Config as Config
from reportgen.config.load import load_config as load_config
from reportgen.config.recipe import Output as Output
from reportgen.config.recipe import Recipe as Recipe
from reportgen.config.saving import recipe_toml as recipe_toml
