"""Whatever happens to the cache's files, a kernel gives its answer and is cached again."""

import errno
import os
import shutil
import tempfile
from pathlib import Path

import pytest

from solvers.core import kernel_cache, warming
from solvers.core.compiled import kernel

METHOD = "solvers.tasks.methods.constructive"


def triple(number):
    return 3 * number


triple.__module__ = METHOD


@pytest.fixture
def folder(tmp_path, monkeypatch):
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(tmp_path))
    kernel_cache._folder.cache_clear()
    yield kernel_cache.cache_folder(METHOD)
    kernel_cache._folder.cache_clear()


def is_loaded(number=7):
    """Call the kernel as a new launch would, and say whether it came from the cache."""
    kernel_cache._folder.cache_clear()
    fresh = kernel(triple)
    assert fresh(number) == 3 * number
    return bool(fresh.stats.cache_hits)


def flipped(content):
    at = len(content) // 4
    return content[:at] + bytes([content[at] ^ 1]) + content[at + 1 :]


@pytest.mark.parametrize(
    "damage",
    [
        lambda content: b"",
        lambda content: content[: len(content) // 2],
        lambda content: bytes(len(content)),
        lambda content: content[:1024] + bytes(512) + content[1536:],
        flipped,
        None,  # It cannot be read at all.
    ],
)
def test_a_damaged_file_is_compiled_again_and_aside(folder, damage):
    assert (is_loaded(), is_loaded()) == (False, True)
    (path,) = folder.iterdir()
    (folder / METHOD).touch()
    assert is_loaded()
    assert warming.is_cached(METHOD)
    if damage:
        path.write_bytes(damage(path.read_bytes()))
    else:
        path.unlink()
        path.mkdir()
    assert not is_loaded()
    assert not warming.is_cached(METHOD)
    assert is_loaded()


def test_damage_after_the_launch_and_another_signatures_file_are_not_loaded(folder):
    assert (is_loaded(7), is_loaded(0.5)) == (False, False)
    one, other = folder.iterdir()
    swapped = other.read_bytes(), one.read_bytes()
    one.write_bytes(swapped[0])
    other.write_bytes(swapped[1])
    assert (is_loaded(7), is_loaded(0.5)) == (False, False)
    waiting = kernel(triple)
    for path in (one, other):
        os.truncate(path, 100)
    assert waiting(7) == 21


def test_a_file_in_place_of_the_folder_is_replaced(folder):
    shutil.rmtree(folder)
    folder.touch()
    assert (is_loaded(), is_loaded()) == (False, True)


@pytest.mark.parametrize(("call", "code"), [("touch", errno.EACCES), ("replace", errno.ENOSPC)])
def test_a_cache_that_cannot_be_written_is_done_without(folder, monkeypatch, call, code):
    def refuse(*_, **__):
        raise OSError(code, os.strerror(code))

    monkeypatch.setattr(Path, call, refuse)
    monkeypatch.delattr(tempfile, "TemporaryFile")  # On Windows it would try again without end.
    assert (is_loaded(), is_loaded()) == (False, False)
    assert not [*folder.iterdir()]
