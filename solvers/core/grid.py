"""Slots of elapsed time, and the wall-clock times that tables and the board show for them."""

from dataclasses import dataclass
from datetime import datetime, timedelta
from functools import lru_cache
from zoneinfo import ZoneInfo

from solvers.core.clock import DAY, span_text, to_minute, to_moment

_MINUTE = timedelta(minutes=1)


@dataclass(frozen=True)
class Grid:
    """Wall-clock times are minutes of `core.clock`. `offset` is the zone's usual one from UTC."""

    minutes: int
    zone: ZoneInfo | None = None
    offset: int = 0

    @classmethod
    def around(cls, moment: datetime, minutes: int, zone_name: str | None) -> "Grid":
        zone = ZoneInfo(zone_name) if zone_name else None
        return cls(minutes, zone, _offset(zone, moment))

    def down(self, minute: int) -> int:
        minute -= minute % self.minutes
        return (minute - self.moved_by(minute)) // self.minutes

    def up(self, minute: int) -> int:
        return self.down(minute + self.minutes - 1)

    def moved_by(self, minute: int) -> int:
        """The minutes by which clocks have been put forward at this time."""
        return _offset_at(self.zone, minute) - self.offset if self.zone else 0

    def wall(self, slot: int) -> int:
        minute = int(slot) * self.minutes
        if not self.zone:
            return minute
        local = self.zone.fromutc(to_moment(minute - self.offset).replace(tzinfo=self.zone))
        return to_minute(local.replace(tzinfo=None))

    def moment(self, slot: int) -> datetime:
        return to_moment(self.wall(slot))

    def text(self, start: int, end: int) -> str:
        return span_text(self.wall(start), self.wall(end))

    def repeated(self, start: int, end: int) -> tuple[int, int]:
        """The slots after clocks go back, whose times a table cannot tell from the earlier ones."""
        if self.zone:
            for day in range(start, end + 1, DAY // self.minutes):
                last = min(end, day + DAY // self.minutes)
                if self.wall(last) - self.wall(day) < (last - day) * self.minutes:
                    near = range(day, last + DAY // self.minutes)
                    slots = [slot for slot in near if self.down(self.wall(slot)) != slot]
                    return slots[0], slots[-1] + 1
        return 0, 0


@lru_cache(maxsize=2**14)
def _offset_at(zone: ZoneInfo, minute: int) -> int:
    return _offset(zone, to_moment(minute))


def _offset(zone: ZoneInfo | None, moment: datetime) -> int:
    return ((zone and zone.utcoffset(moment)) or timedelta()) // _MINUTE
