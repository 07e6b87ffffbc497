"""Hosts on a private network, as network namespaces on a bridge. No route leads out. This needs root on Linux."""

import ctypes
import os
import subprocess
import threading
from contextlib import contextmanager

import programs

_NEW_NETWORK = 0x40000000
_OWN = "/proc/thread-self/ns/net"


def require():
    """Skip a test where hosts cannot be made. Under CI, fail it."""
    programs.require("ip")
    if subprocess.run([programs.require("unshare"), "--net", "true"], capture_output=True).returncode != 0:
        programs.unavailable("only root can make network namespaces")


def _system(name, *arguments):
    if getattr(ctypes.CDLL(None, use_errno=True), name)(*arguments):
        raise OSError(ctypes.get_errno(), name)


def enter(path):
    """Move this thread, and what it starts, to a host."""
    with open(path) as namespace:
        _system("setns", namespace.fileno(), _NEW_NETWORK)


@contextmanager
def _coming_back():
    with open(_OWN) as home:
        try:
            yield
        finally:
            _system("setns", home.fileno(), _NEW_NETWORK)


class Host:
    """It lasts until it is closed and its last process has ended."""

    def __init__(self, number=0):
        self.address, self.hardware, self.port = f"10.77.0.{number}", f"02:00:00:00:00:{number:02x}", f"port{number}"
        self.number = number
        with _coming_back():
            _system("unshare", _NEW_NETWORK)
            self._file = os.open(_OWN, os.O_RDONLY)
        self.path = f"/proc/{os.getpid()}/fd/{self._file}"

    @contextmanager
    def entered(self):
        with _coming_back():
            enter(self.path)
            yield

    @property
    def patch(self):
        """Python code that moves the process that runs it to this host."""
        return f"import ctypes, os; assert not ctypes.CDLL(None).setns(os.open({self.path!r}, 0), {_NEW_NETWORK})\n"

    def ip(self, *commands):
        with self.entered():
            subprocess.run(["ip", "-batch", "-"], input="\n".join(commands), text=True, check=True)

    def close(self):
        os.close(self._file)


class Network(dict):
    """Hosts by name. Neither end of a cut is told: its packets just vanish."""

    def __init__(self, *names):
        super().__init__({name: Host(number) for number, name in enumerate(names, 1)})
        self._switch, self._rewiring = Host(), threading.RLock()
        self._switch.ip("link add switch up type bridge")
        for name in self:
            self._wire(name)

    def _wire(self, name):
        host = self[name]
        peer = f"name wire address {host.hardware} netns {host.path}"
        self._switch.ip(f"link add {host.port} up master switch type veth peer {peer}")
        host.ip("link set lo up", "link set wire up", f"address add {host.address}/24 dev wire")
        for other in self:
            self.connect(name, other)

    def reboot(self, name):
        """Put a new host in the place of one that is unplugged, so that its connections end without a word."""
        with self._rewiring:
            self._switch.ip(f"link delete {self[name].port}")
            self[name].close()
            self[name] = Host(self[name].number)
            self._wire(name)

    def unplug(self, host):
        self._switch.ip(f"link set {host.port} nomaster")

    def plug(self, host):
        self._switch.ip(f"link set {host.port} master switch")

    def disconnect(self, sender, receiver):
        """Lose the packets of one direction, so that a request is carried out and its answer never comes."""
        self.connect(sender, receiver, "02:00:00:00:00:ff")

    def connect(self, sender, receiver, hardware=None):
        with self._rewiring:
            there = self[receiver]
            self[sender].ip(f"neighbour replace {there.address} lladdr {hardware or there.hardware} dev wire")

    def close(self):
        for host in (self._switch, *self.values()):
            host.close()
