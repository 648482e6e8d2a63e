"""The settings that the artefacts take."""

from typing import Any

from heatcost.workspace.config import PRESENTATION, Config

NO_ASSUMPTIONS = {"format_version", *PRESENTATION}
# These name files and rows, and give reasons in the user's own words.
PRIVATE: dict[str, Any] = {
    "quotes": True,
    "monitoring": True,
    "projects": {"files": True, "exclude": True, "categories": {"__all__": {"exclude"}}},
}


def settings(config: Config) -> dict[str, Any]:
    """`disclosure` holds the limits of a confidential study, and is else empty."""
    own = config.publishing
    limits = own.model_dump(include={"fewest_prices", "largest_leverage"})
    left_out = dict.fromkeys(NO_ASSUMPTIONS, True) | PRIVATE
    return {
        "disclosure": limits if own.confidential else {},
        "stated_sizes": own.sizes,
        "shown_settings": config.model_dump(mode="json", exclude=left_out, exclude_none=True),
        "private_settings": config.model_dump(mode="json", include=PRIVATE, exclude_defaults=True),
    }
