"""Wall-clock time as whole minutes, which is how models and the board hold it."""

from datetime import UTC, date, datetime, timedelta
from zoneinfo import ZoneInfo

EPOCH = datetime(2024, 1, 1)  # A Monday, so weeks start at multiples of WEEK.
HOUR = 60
DAY = 24 * HOUR
WEEK = 7 * DAY
FOREVER = 2**40
_EPOCH_ORDINAL = EPOCH.toordinal()
_MINUTE = timedelta(minutes=1)


def to_minute(moment: datetime) -> int:
    return (moment - EPOCH) // _MINUTE


def to_moment(minute: int) -> datetime:
    return EPOCH + int(minute) * _MINUTE


def elapsed_minutes(start: datetime, end: datetime, zone: str | None) -> int:
    """The real time between two wall-clock moments, which a clock change makes differ."""
    if zone:
        start, end = (
            moment.replace(tzinfo=ZoneInfo(zone)).astimezone(UTC) for moment in (start, end)
        )
    return (end - start) // _MINUTE


def to_steady(minute: int, zone: str | None) -> int:
    """On a clock that never changes, UTC. Of an hour that is repeated, the first is meant."""
    if not zone or abs(minute) == FOREVER:
        return minute
    return minute - (ZoneInfo(zone).utcoffset(to_moment(minute)) or timedelta()) // _MINUTE


def to_wall(steady: int, zone: str | None) -> int:
    if not zone:
        return steady
    moment = to_moment(steady).replace(tzinfo=UTC).astimezone(ZoneInfo(zone))
    return to_minute(moment.replace(tzinfo=None))


def clocks_change(start: int, end: int, zone: str | None) -> bool:
    days = (*range(start, end, DAY), end) if zone else ()
    return len({minute - to_steady(minute, zone) for minute in days}) > 1


def to_day(day: date) -> int:
    return day.toordinal() - _EPOCH_ORDINAL


def to_date(day: int) -> date:
    return date.fromordinal(day + _EPOCH_ORDINAL)


def week_text(minute: int) -> str:
    return f"W{to_moment(minute).isocalendar().week:02}"


def days_text(first: int, last: int) -> str:
    """`Mon 1 Mar to Fri 5 Mar`, from day numbers."""
    return " to ".join(day_text(day * DAY) for day in dict.fromkeys((first, last)))


def time_text(minute: int) -> str:
    return f"{minute % DAY // HOUR:02}:{minute % HOUR:02}"


def day_text(minute: int) -> str:
    moment = to_moment(minute)
    return f"{moment:%a} {moment.day} {moment:%b}"


def span_text(start: int, end: int) -> str:
    """`Mon 1 Mar 08:30 to 10:00`, naming the second day only for a day or more."""
    second_day = f"{day_text(end)} " if end - start >= DAY else ""
    return f"{day_text(start)} {time_text(start)} to {second_day}{time_text(end)}"


def length_text(minutes: int) -> str:
    hours, rest = divmod(minutes, HOUR)
    if not hours:
        return f"{rest} min"
    return f"{hours:,} h {rest} min" if rest else f"{hours:,} h"


def period_text(start: int, end: int) -> str:
    """As days, if it is whole ones."""
    return (
        span_text(start, end)
        if start % DAY or end % DAY
        else days_text(start // DAY, end // DAY - 1)
    )
