"""Making the first category of a pandas categorical the reference of a covariate.

The library would take the first in the order of Unicode, and read categories such as 1, 2 and 3 as
numbers. So each other category gets a column of 0 and 1, under the name that the library would give
it, such as "sex:M".
"""

from collections.abc import Mapping
from typing import Any

import numpy as np

from ._tables import Column, is_instance, plain_text

HAZARDS = ("susceptibility", "infectivity", "recovery", "outside")
OTHER_ROLES = ("time", "node", "group", "series")


def matching_form(header: Any) -> str:
    """The library matches a header in any case."""
    return plain_text(header).strip().lower()


def indicator_columns(covariate: str, values: Any) -> list[Column]:
    """There are none unless `values` is a categorical with several categories in use."""
    if not is_instance(getattr(values, "dtype", None), "pandas", "CategoricalDtype"):
        return []
    categorical = getattr(values, "array", values).remove_unused_categories()
    codes = categorical.codes
    columns = []
    for code, category in enumerate(categorical.categories[1:], 1):
        label = plain_text(category).strip().replace(",", ";")  # A comma would part two covariates.
        columns.append((f"{covariate}:{label}", np.where(codes < 0, np.nan, codes == code)))
    return columns


class Categories:
    """The covariates of a request, and the columns that stand in for the categorical ones."""

    def __init__(self, covariates: Mapping[str, str], keywords: Mapping[str, Any]) -> None:
        """`covariates` has each hazard's columns, separated by commas."""
        self.covariates = {hazard: text.split(",") for hazard, text in covariates.items()}
        self.other_roles = {
            matching_form(keywords[role]) for role in OTHER_ROLES if keywords.get(role) is not None
        }
        self.stand_ins: dict[str, list[str]] = {}

    def expand(self, columns: list[Column]) -> list[Column]:
        """Other columns keep their places, since a keyword may give their numbers."""
        columns = list(columns)
        headers = [plain_text(header) for header, _ in columns]
        forms = list(map(matching_form, headers))
        for name in dict.fromkeys(name for names in self.covariates.values() for name in names):
            if matching_form(name) not in forms:
                continue
            place = headers.index(name) if name in headers else forms.index(matching_form(name))
            if indicators := indicator_columns(name, columns[place][1]):
                self.stand_ins[name] = [header for header, _ in indicators]
                if self.other_roles.isdisjoint([forms[place], str(place + 1)]):
                    columns[place] = indicators.pop(0)
                columns += indicators
        return columns

    def keywords(self) -> dict[str, list[str]]:
        """Each hazard's columns, in the tables that were expanded."""
        return {
            hazard: [column for name in names for column in self.stand_ins.get(name, [name])]
            for hazard, names in self.covariates.items()
        }
