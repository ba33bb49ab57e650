"""Tells which OpenAL calls may lead to a result that 0.1 got wrong, so that calls.py can leave them out.

It follows the calls, and asks the library only where a call's effect depends on how far a sound has played.
Frames are on the clock of the source's context. A change here changes the cases: see calls.py.
"""

from loopback import TOKENS

LONG_AGO = -10**9


class Context:
    def __init__(self, handle):
        self.handle = handle
        self.sources = []
        self.now = 0
        self.enabled = set()
        self.model = "AL_INVERSE_DISTANCE_CLAMPED"
        self.deferring = self.suspended = False
        self.unsure = False  # whether a held change may be switching the delay

    def holds(self):
        return self.deferring or self.suspended


class Source:
    def __init__(self, name, context):
        self.name = name
        self.context = context
        self.queue = []
        self.streams = False
        self.form = None  # the format and rate of its sound
        self.settings = {"AL_DISTANCE_MODEL": "AL_INVERSE_DISTANCE_CLAMPED", "AL_SOURCE_SPATIALIZE_SOFT": 2,
                         "AL_DIRECT_CHANNELS_SOFT": 0, "AL_LOOPING": 0}
        self.top_pitch = 1
        self.played = self.active = self.paused = self.looped = self.unqueued = False
        self.last_command = self.last_delayed = LONG_AGO
        self.no_pause_until = self.no_switch_until = self.no_unqueue_until = LONG_AGO

    def is_placed(self):
        mono = self.form is None or "MONO" in self.form[0]
        spatialize = self.settings["AL_SOURCE_SPATIALIZE_SOFT"]
        return (mono or not self.settings["AL_DIRECT_CHANNELS_SOFT"]) and (mono if spatialize == 2 else spatialize == 1)

    def wants_delay(self):
        own = "AL_SOURCE_DISTANCE_MODEL" in self.context.enabled
        model = self.settings["AL_DISTANCE_MODEL"] if own else self.context.model
        return "AL_DISTANCE_DELAY_MODEL_AAX" in self.context.enabled or "DELAY" in model


class Guard:
    """`travel` bounds a command's travel in frames, and `speed` the Doppler ratio over the output's rate."""

    def __init__(self, al, wild, has_delay, travel, speed):
        self.al = al
        self.wild = wild
        self.has_delay = has_delay
        self.travel = 256 + (travel if has_delay else 0)
        self.speed = speed

    def look(self, source):
        if self.has_delay and (source.wants_delay() or source.context.unsure):
            source.last_delayed = source.context.now

    def is_travelling(self, source):
        self.look(source)
        return source.last_delayed >= source.last_command > source.context.now - self.travel

    def ask(self, source, token):
        return self.al.fetch("alGetSourcei", source.name, token)[0]

    def allows(self, verb, source):
        return self.wild or {"Play": self.may_play, "Pause": self.may_pause}.get(verb, lambda _: True)(source)

    def may_pause(self, source):
        """0.1 stopped a source that ran dry while its pause travelled."""
        if not self.has_delay or not source.active:
            return True
        if source.context.now < source.no_pause_until:
            return False
        if source.settings["AL_LOOPING"] or source.form is None:
            return True
        left = sum(buffer.frames for buffer in source.queue) - self.ask(source, "AL_SAMPLE_OFFSET")
        return left > self.travel * self.speed * source.form[1] * source.top_pitch

    def may_play(self, source):
        """0.1 kept a sound with no place behind travelling commands, and did not fade in at a retired buffer's end."""
        travelling = self.is_travelling(source)
        if travelling and (source.context.unsure or not source.is_placed() or not source.wants_delay()):
            return False
        if not source.paused or not source.unqueued:
            return True
        return not travelling and (self.ask(source, "AL_SAMPLE_OFFSET") > 0 or
                                   self.ask(source, "AL_SOURCE_STATE") != TOKENS["AL_PAUSED"])

    def may_unqueue(self, source):
        """0.1 clicked if the queue had looped, or if a resume had yet to act."""
        return self.wild or not source.active or (not source.looped and source.context.now >= source.no_unqueue_until)

    def may_switch(self, sources):
        """To take the place or the delay from a sound that waits behind other commands is to play one without."""
        return self.wild or not self.has_delay or all(s.context.now >= s.no_switch_until for s in sources)

    def note(self, verb, source):
        """Follows Play, Pause, Stop, Rewind, Seek and Loop."""
        now = source.context.now
        arrived = now + self.travel
        if verb == "Play":
            if self.is_travelling(source) or source.last_command == now:
                source.no_switch_until = arrived
            if source.active and not source.settings["AL_LOOPING"]:
                source.no_pause_until = arrived
            if source.paused:
                source.no_unqueue_until = max(source.no_unqueue_until, arrived if self.has_delay else now + 1)
            source.played = source.active = True
            source.paused = False
        elif verb == "Pause":
            source.paused = source.active
        elif verb in ("Stop", "Rewind"):
            if source.looped:
                source.no_unqueue_until = arrived
            source.active = source.paused = source.looped = False
        elif source.played:
            source.no_pause_until = arrived
        source.looped |= source.active and source.settings["AL_LOOPING"] == 1
        if source.played:
            source.last_command = now
        self.look(source)
