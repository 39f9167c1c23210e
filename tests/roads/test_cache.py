import numpy as np
import pytest

from sbrp_core.roads import cache


@pytest.fixture
def fetch(monkeypatch, tmp_path):
    """Fetches 8,000 bytes of one number, and notes each time that they had to be computed."""
    monkeypatch.setenv("SBRP_CACHE", str(tmp_path))
    cache.forget()

    def fetch(number):
        def compute():
            fetch.computed.append(number)
            return {"values": np.full(1000, number)}

        assert (cache.cached((number,), compute)["values"] == number).all()

    fetch.computed = []
    return fetch


def test_another_process_finds_it_on_disk(fetch):
    fetch(1)
    cache.forget()
    fetch(1)
    fetch(2)
    assert fetch.computed == [1, 2]


@pytest.mark.parametrize(
    "damage", [lambda _: b"", lambda old: old[:4000], lambda old: old[:4000] + b"?" + old[4001:]]
)
def test_a_damaged_file_is_replaced(fetch, damage):
    fetch(1)
    (file,) = cache.folder().iterdir()
    file.write_bytes(damage(file.read_bytes()))
    for _ in range(2):
        cache.forget()
        fetch(1)
    assert fetch.computed == [1, 1]


def test_without_a_folder_to_write_to_the_memory_serves_up_to_its_size(fetch, monkeypatch):
    cache.folder().write_text("a file is in the way")
    monkeypatch.setattr(cache, "MEMORY_BYTES", 20_000)
    for number in (1, 2, 1, 3, 1, 2):
        fetch(number)
    assert fetch.computed == [1, 2, 3, 2]


def test_the_disk_holds_no_more_than_its_size(fetch, monkeypatch):
    monkeypatch.setattr(cache, "DISK_BYTES", 20_000)
    for number in range(5):
        fetch(number)
    assert len(list(cache.folder().iterdir())) == 2
