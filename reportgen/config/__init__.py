"""A config file, and the recipe that it gives for each stock.

for recipe in load_config("stock.toml", {"seed": 2}).recipes:
    for stock in recipe.read():
        recipe.output.write(recipe.forecast(stock), folder)
"""

from reportgen.config.load import Config, load_config
from reportgen.config.recipe import Output, Recipe
from reportgen.config.saving import recipe_toml

__all__ = ["Config", "Output", "Recipe", "load_config", "recipe_toml"]
