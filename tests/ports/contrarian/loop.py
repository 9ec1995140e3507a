"""The application loop, and the changes of network state."""

import os
import time

from . import packets
from .faults import Hangup
from .link import Link
from .machine import Machine
from .natives.system import enter_line
from .reset import FULL, reset

FRAME_RATE = 30
SLOW_RETRY_S = 0.4
BACK_OFF_S = 0.1
GIVE_UP_S = 20
FRAMES_PER_STRAY_EVENT = 3


class Loop:
    def __init__(self, machine: Machine, link: Link) -> None:
        self.machine = machine
        self.link = link
        self.sides = machine.sides
        self.const = machine.const
        self.period = 1 / int(self.sides.frame_rate or FRAME_RATE)
        self.frames = 0
        self.next_try = self.connecting_since = time.monotonic()
        self.owes_reset = False
        machine.io["IO_NETSTATE"] = self.const["NS_CONNECTING"]

    def run(self) -> None:
        """Ends with Quit, or when no server has been found for a long time."""
        next_frame = time.monotonic()
        while not self.has_given_up():
            try:
                self.follow_wanted_state()
                self.connect_if_due()
                self.link.flush()
                self.await_packets(next_frame)
                if time.monotonic() >= next_frame:
                    next_frame = max(next_frame + self.period, time.monotonic())
                    self.frame()
            except Hangup:
                self.machine.wanted_state = self.const["NS_CONNECTING"]

    def has_given_up(self) -> bool:
        return self.is_in("NS_CONNECTING") and time.monotonic() > self.connecting_since + GIVE_UP_S

    def is_in(self, state: str) -> bool:
        return self.machine.io["IO_NETSTATE"] == self.const[state]

    def await_packets(self, until: float) -> None:
        if self.sides.packets == "once-a-frame":
            time.sleep(max(0, until - time.monotonic()))
        self.link.read(max(0, until - time.monotonic()))
        while self.machine.wanted_state is None and (packet := self.link.take()):
            if not self.machine.frozen:
                self.handle(packet)

    def handle(self, packet: bytes) -> None:
        machine = self.machine
        machine.guard(lambda: packets.receive(machine, packet))
        machine.run_queued()
        if machine.debugger_wanted:
            machine.debugger_wanted = False
            self.greet_debugger()
        if self.sides.packets == "frame-between":
            self.frame()
        elif self.sides.loop_order == "eager-sendback":
            self.send_back()

    def greet_debugger(self) -> None:
        identity = os.urandom(4)
        self.link.send_aside(self.machine.outbox.frame("CMD_DEBUG", identity))
        self.machine.outbox.send("CMD_DEBUG", identity)

    def frame(self) -> None:
        machine = self.machine
        if machine.frozen or machine.wanted_state is not None:
            return
        self.frames += 1
        machine.io.timer.start_frame()
        if self.sides.loop_order == "vblank-first":
            machine.trigger("VEC_VBLANK")
        machine.guard(lambda: enter_line(machine))
        if self.sides.stray_events and self.frames % FRAMES_PER_STRAY_EVENT == 0:
            machine.trigger("VEC_EXTERNAL", self.frames, 0, 0)
        if machine.io.timer.fires():
            machine.trigger("VEC_TIMER")
        if self.sides.loop_order != "vblank-first":
            machine.trigger("VEC_VBLANK")
        self.send_back()

    def send_back(self) -> None:
        machine = self.machine
        for address, values in machine.sendback.changes():
            machine.outbox.send_data(address, values, machine.memory.area(address).width)

    def follow_wanted_state(self) -> None:
        while (state := self.machine.wanted_state) is not None:
            self.machine.wanted_state = None
            if self.is_in("NS_CONNECTED"):
                self.link.close()
                self.machine.outbox.session = None
                self.machine.frozen = False
                if self.sides.netstate_events == "via-disconnected":
                    self.enter(self.const["NS_DISCONNECTED"])
            self.enter(state)

    def enter(self, state: int) -> None:
        machine = self.machine
        if machine.io["IO_NETSTATE"] == state:
            return
        machine.io["IO_NETSTATE"] = state
        connecting = self.is_in("NS_CONNECTING")
        if connecting:
            self.connecting_since = time.monotonic()
            self.next_try = self.connecting_since + (SLOW_RETRY_S if self.sides.retry else 0)
            self.owes_reset = not machine.vectors.netstate_overridden()
        if self.is_in("NS_CONNECTED"):
            for _ in range(2 if self.sides.greetings else 1):
                machine.outbox.send_features()
            if self.sides.debugging:
                self.greet_debugger()
        if connecting or self.sides.netstate_events != "connecting-only":
            machine.trigger("VEC_NETSTATE", state)
        if not self.sides.reconnect_reset:
            self.pay_reset()

    def pay_reset(self) -> None:
        if self.owes_reset:
            self.owes_reset = False
            reset(self.machine, FULL)

    def connect_if_due(self) -> None:
        if self.is_in("NS_CONNECTING") and time.monotonic() >= self.next_try:
            self.next_try = time.monotonic() + BACK_OFF_S
            if self.link.connect():
                self.pay_reset()
                self.enter(self.const["NS_CONNECTED"])
