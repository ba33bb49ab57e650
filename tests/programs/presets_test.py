"""AL/efx-presets.h against the system's header, and a scene's `preset` against the same values."""

import json
import pathlib
import re
import struct
import subprocess
import unittest

from sandbox import HERE, LIBRARY, Sandbox

EARSHOT = LIBRARY.parent.parent / "earshot"
INCLUDE = HERE.parent.parent / "include"
THEIRS = pathlib.Path("/usr/include/AL/efx-presets.h").read_text()
NAMES = re.findall(r"#define EFX_REVERB_PRESET_(\w+)", THEIRS)
MEMBERS = re.findall(r"(?:float|int) +(\w+)", THEIRS)
KEYS = """density diffusion gain gain_hf gain_lf decay_time decay_hf_ratio decay_lf_ratio reflections_gain
    reflections_delay late_reverb_gain late_reverb_delay echo_time echo_depth modulation_time modulation_depth
    air_absorption_gain_hf hf_reference lf_reference room_rolloff_factor decay_hf_limit""".split()


class Presets(Sandbox):
    def dump(self, names, *options):
        """The numbers of each preset, and then the place of each member."""
        presets = "".join(f"{{ EFXEAXREVERBPROPERTIES p = EFX_REVERB_PRESET_{name}; show(&p); }}\n" for name in names)
        places = "".join(f'printf("%d\\n", (int)offsetof(EFXEAXREVERBPROPERTIES, {name}));\n' for name in MEMBERS)
        (self.folder / "dump.c").write_text(f"""#include <AL/efx-presets.h>
            #include <stddef.h>
            #include <stdio.h>
            static void show(LPEFXEAXREVERBPROPERTIES p) {{
              for (size_t i = 0; i < sizeof *p; ++i) printf("%02x", ((unsigned char*)p)[i]);
              puts("");
            }}
            int main(void) {{ {presets} {places} }}""")
        self.must("cc", "-std=c99", "-Wall", "-Wconversion", "-pedantic", "-Werror", *options, "dump.c", "-o", "dump")
        lines = self.must("./dump")
        return [struct.unpack("26fi", bytes.fromhex(line)) for line in lines[:len(names)]] + lines[len(names):]

    def write(self, reverb, change):
        (self.folder / "s.json").write_text(json.dumps({
            "output": {"duration": 0.4}, "effects": {"hall": {"type": "reverb", **reverb}},
            "sources": [{"sound": {"signal": "noise", "duration": 0.3}, "sends": [{"effect": "hall"}]}],
            "events": [{"at": 0.2, "effect": "hall", "set": change}]}))

    def render(self, reverb, change):
        self.write(reverb, change)
        self.must(EARSHOT, "render", "s.json", "-o", "s.wav")
        return (self.folder / "s.wav").read_bytes()

    def test_the_header_has_the_usual_names_layout_and_values(self):
        self.assertEqual((len(NAMES), len(MEMBERS)), (113, 23))
        self.assertEqual(self.dump(NAMES, "-I", INCLUDE), self.dump(NAMES))

    def test_a_preset_is_its_values_and_other_keys_change_it(self):
        def keys_of(name):
            values = self.dump([name])[0]
            return dict(zip(KEYS, values[:10] + values[13:15] + values[18:], strict=True))  # without the pans

        expected = self.render({**keys_of("ICEPALACE_HALL"), "decay_time": 1}, keys_of("DIZZY"))
        self.assertEqual(self.render({"decay_time": 1, "preset": "icepalace_hall"}, {"preset": "dizzy"}), expected)
        self.assertNotEqual(self.render({"preset": "icepalace_hall"}, {"preset": "dizzy"}), expected)

    def test_every_preset_is_valid_and_in_the_schema(self):
        schema = json.loads("".join(self.must(EARSHOT, "schema")))
        listed, = [form["properties"]["preset"]["enum"] for form in schema["definitions"]["effect"]["anyOf"]
                   if "preset" in form["properties"]]
        self.assertCountEqual(listed, [name.lower() for name in NAMES])
        (self.folder / "all.json").write_text(json.dumps({
            "output": {"duration": 0.2}, "effects": {"hall": {"type": "reverb"}},
            "sources": [{"sound": {"signal": "noise", "duration": 0.2}, "sends": [{"effect": "hall"}]}],
            "events": [{"at": i / 1000, "effect": "hall", "set": {"preset": name}} for i, name in enumerate(listed)]}))
        self.must(EARSHOT, "render", "all.json", "-o", "all.wav")

    def test_a_misspelt_name_gets_the_likely_one(self):
        self.write({"preset": "concert_hall"}, {"preset": "hanger"})
        done = subprocess.run([EARSHOT, "check", "s.json"], cwd=self.folder, capture_output=True, text=True,
                              check=False)
        self.assertIn("unknown preset `concert_hall`: did you mean `concerthall`?", done.stderr)
        self.assertIn("did you mean `hangar`?", done.stderr)
        self.write({"preset": "EFX_REVERB_PRESET_CASTLE_HALL"}, {"preset": "hangar"})
        done = subprocess.run([EARSHOT, "check", "s.json"], cwd=self.folder, capture_output=True, text=True,
                              check=False)
        self.assertIn("did you mean `castle_hall`?", done.stderr)


unittest.main()
