"""Progress, text and Ctrl-C in a console."""

import os
import signal

import rig
from rig import NAME


class Console(rig.Case):
    def long_render(self):
        self.scene("long.json", *({"name": f"s{i}", "sound": {"signal": "sine"}, "looping": True, "pitch": 1.1}
                                  for i in range(500)), output={"duration": 20000, "layout": "mono"})
        self.write("long.wav", b"old")
        return "render", "long.json", "--trace", "long.csv", "--trace-rate", "1"

    def test_a_progress_bar_and_ctrl_c(self):
        command = self.long_render()
        before = self.files()
        child = self.in_console(*command)
        rig.until(lambda: self.shows("[------"))
        os.write(self.terminal, b"\x03")
        rig.until(lambda: self.shows("interrupted"))
        self.assertEqual(child.wait(rig.PATIENCE), rig.CONTROL_C_EXIT)
        self.assertEqual(self.files(), before)

    def test_a_killed_render_leaves_no_file(self):
        command = self.long_render()
        before = self.files()
        child = self.in_console(*command)
        rig.until(lambda: self.shows("[------"))
        child.send_signal(signal.SIGKILL)
        child.wait()
        rig.until(lambda: sorted(os.listdir(self.folder)) == sorted(before))
        self.assertEqual(self.files(), before)

    def test_text_in_any_script(self):
        self.in_console("check", f"{NAME}.json")
        rig.until(lambda: self.shows("Ж") and self.shows("本"))

    def test_audio_is_not_written_to_the_console(self):
        self.scene()
        child = self.in_console("render", "scene.json", "-o", "-")
        rig.until(lambda: self.shows("terminal"))
        self.assertNotEqual(child.wait(rig.PATIENCE), 0)
