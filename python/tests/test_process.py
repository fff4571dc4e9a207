import os
import signal
import subprocess
import sys
import time

import envyproof
import pytest

ENDLESS = 'envyproof.search(claim="fair-exists", agents=2, batches=[6], jobs=1, checkpoint=sys.argv[1])'


def processes():
    listing = subprocess.check_output(["ps", "-Aww", "-o", "pid=,ppid=,stat=,args="], text=True)
    rows = (line.split(None, 3) for line in listing.splitlines())
    return {int(pid): (int(parent), args) for pid, parent, state, args in rows if not state.startswith("Z")}


def servers_of(python):
    return [pid for pid, (parent, args) in processes().items() if parent == python and "server.js" in args]


def wait_until(condition):
    deadline = time.monotonic() + 60
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.05)


def test_one_process_serves_all_calls_and_each_has_its_own_time():
    envyproof.close()
    assert servers_of(os.getpid()) == []
    envyproof.solve([[1]])
    (server,) = servers_of(os.getpid())
    assert envyproof.search(claim="fair-exists", agents=2, batches=[6], jobs=1, timeout=0.7).evaluations > 0
    with pytest.raises(envyproof.InputError):
        envyproof.solve([[-1]])
    assert envyproof.solve([[1]], timeout=0.7).verdict == "yes"
    assert servers_of(os.getpid()) == [server]


@pytest.mark.parametrize("sent", [signal.SIGINT, signal.SIGKILL])
def test_a_long_call_is_stopped_and_leaves_nothing(sent, tmp_path):
    script = f"""
import envyproof, signal, sys
signal.signal(signal.SIGINT, signal.default_int_handler)
try:
    {ENDLESS}
except KeyboardInterrupt:
    print(envyproof.solve("eight-goods").verdict)
"""
    checkpoint, scratch = tmp_path / "run.json", tmp_path / "scratch"
    scratch.mkdir()
    with subprocess.Popen(
        [sys.executable, "-c", script, checkpoint], stdout=subprocess.PIPE, env={**os.environ, "TMPDIR": str(scratch)}
    ) as python:
        try:
            wait_until(checkpoint.exists)
            (server,) = servers_of(python.pid)
            python.send_signal(sent)
            assert python.communicate(timeout=60)[0] == (b"no\n" if sent == signal.SIGINT else b"")
        finally:
            python.kill()
    wait_until(lambda: server not in processes())
    assert list(scratch.iterdir()) == []


def test_a_fork_gets_a_process_of_its_own():
    envyproof.solve([[1]])
    before = servers_of(os.getpid())
    if (child := os.fork()) == 0:
        try:
            envyproof.solve([[1]])
            os._exit(len(servers_of(os.getpid())))
        finally:
            os._exit(99)
    assert os.waitstatus_to_exitcode(os.waitpid(child, 0)[1]) == 1
    assert envyproof.solve("eight-goods").verdict == "no"
    assert servers_of(os.getpid()) == before


def test_a_missing_or_old_node_is_named(tmp_path, monkeypatch):
    envyproof.close()
    monkeypatch.delenv("ENVYPROOF_NODE", raising=False)
    monkeypatch.setenv("PATH", str(tmp_path))
    with pytest.raises(envyproof.NodeError, match="node was not found. envyproof needs Node 20"):
        envyproof.solve([[1]])
    (tmp_path / "node").write_text("#!/bin/sh\necho v20.9.0\n")
    (tmp_path / "node").chmod(0o755)
    with pytest.raises(envyproof.NodeError, match="is Node v20.9.0"):
        envyproof.solve([[1]])
