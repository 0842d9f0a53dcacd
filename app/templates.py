"""Templates: a kind's tables, blank or with its sample's rows."""

from datetime import date
from pathlib import Path

from resources import SAMPLES
from solvers.core.dataset import Dataset
from solvers.kinds import KINDS
from storage.exporters.targets import export_data
from storage.importers.sources import read_dataset


def write_template(kind: str, path: Path, filled: bool) -> None:
    sample = next(sample for sample in SAMPLES if sample.kind == kind)
    data = read_dataset(sample.folder) if filled else Dataset.blank(KINDS[kind], date.today())
    export_data(data, path, as_template=True)
