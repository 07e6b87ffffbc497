"""The connection permits that the processes of a worker share."""

import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack

from commutant.worker.shared_state import CONNECTION_PERMITS, SharedState


def test_nobody_goes_without_a_permit_while_the_queue_moves(tmp_path):
    shared_state, holders = SharedState(f"{tmp_path}/board"), []

    def hold(_):
        with shared_state.connection_permit(patience=1.5):
            holders.append(None)
            time.sleep(0.1)
            most = len(holders)
            holders.pop()
        return most

    with ThreadPoolExecutor(80) as threads:
        assert max(threads.map(hold, range(80))) == CONNECTION_PERMITS


def test_frozen_holders_of_all_permits_stop_nobody_for_long(tmp_path):
    shared_state = SharedState(f"{tmp_path}/board")
    with ExitStack() as frozen:
        for _ in range(CONNECTION_PERMITS):
            started = time.monotonic()
            frozen.enter_context(shared_state.connection_permit(patience=0.2))
        with shared_state.connection_permit(patience=0.2):
            assert time.monotonic() - started > 0.2


def test_a_slow_database_leaves_one_permit_and_its_holder_lets_in_only_one_more(tmp_path):
    shared_state = SharedState(f"{tmp_path}/board")
    shared_state.slowness = 4
    with ExitStack() as frozen:
        started = time.monotonic()
        for earlier in range(3):
            frozen.enter_context(shared_state.connection_permit(patience=0.02))
            assert time.monotonic() - started >= 0.08 * earlier
