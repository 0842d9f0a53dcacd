"""Icons, the style sheet and sample instances. Internal; see `app.api`."""

from pathlib import Path
from typing import NamedTuple

_HERE = Path(__file__).parent
ICONS = _HERE / "icons"
STYLE_SHEET = _HERE / "style.qss"


class Sample(NamedTuple):
    title: str
    audience: str
    folder: Path
    kind: str


SAMPLES = (
    Sample(
        "Airport ground crew",
        "Cover timed tasks with the fewest shifts. For ground handling, cleaning and home care.",
        _HERE / "samples" / "airport",
        "tasks",
    ),
    Sample(
        "Live sports desk",
        "Choose what operators watch, several things at once. For trading desks and control rooms.",
        _HERE / "samples" / "sports-desk",
        "supervision",
    ),
    Sample(
        "Audit firm",
        "Book people on engagements, day by day. For audit, consulting and project staffing.",
        _HERE / "samples" / "audit",
        "engagements",
    ),
    Sample(
        "Contact centre",
        "Fit shifts to demand by the hour. For contact centres and field service.",
        _HERE / "samples" / "contact-centre",
        "shifts",
    ),
    Sample(
        "Hospital ward",
        "A month of earlies, lates and nights, with seniors, leave, contracts and wishes.",
        _HERE / "samples" / "ward",
        "shifts",
    ),
    Sample(
        "Shop",
        "Cover opening hours with keyholders, part-timers and students, close to contract.",
        _HERE / "samples" / "shop",
        "shifts",
    ),
)
