"""The status bar: where the project is saved, and how a solve is going."""

from collections.abc import Sequence

from PySide6.QtWidgets import QProgressBar, QSizePolicy, QStatusBar

from app.jobs import SolveJob
from app.look.text import label

_STEPS = 1000


class Status(QStatusBar):
    def __init__(self) -> None:
        super().__init__(sizeGripEnabled=False)
        self.saved, self.activity = label(tone="faint"), label()
        self.saved.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self.bar = QProgressBar(textVisible=False)
        self.bar.setAccessibleName("Progress")
        self.bar.setFixedSize(160, 8)
        self.setContentsMargins(8, 0, 8, 0)
        self.addWidget(self.saved, stretch=1)
        self.addPermanentWidget(self.activity)
        self.addPermanentWidget(self.bar)
        self.say("")

    def say(self, text: str, busy: bool = False) -> None:
        self.activity.setText(text)
        self.bar.setRange(0, 0)
        self.bar.setVisible(busy)

    def show_solves(self, running: Sequence[SolveJob]) -> None:
        job = running[0]
        if all(each.stopping for each in running):
            self.say("Keeping the best plan…", busy=True)
            return
        if job.seconds is None:
            first_time = not job.data.method(job.method).is_cached
            once = "Compiling the solver. That happens once, and can take a minute…"
            self.say(once if first_time else "Starting the solver…", busy=True)
            return
        limit = job.budget.time_limit
        what = "Solving" if len(running) == 1 else f"{len(running)} runs"
        self.activity.setText(f"{what}: {job.seconds:.0f} s of at most {limit:g} s")
        self.bar.setRange(0, _STEPS)
        self.bar.setValue(min(_STEPS, round(_STEPS * job.seconds / limit)))
        self.bar.show()
