"""What the tests of small goldens, of reviews and of other libraries share."""

import xml.etree.ElementTree as tree

from rendering import Case

LFS_POINTER = "version https://git-lfs.github.com/spec/v1\noid sha256:{}\nsize 12345\n"


def receding(verify=None, **settings):
    """A constant 0.5 on a car that waits at distance 1 until 0.3 s, and then recedes to 10 at 0.8 s. Its gain is
    1 / (1 + rolloff * (distance - 1)), so a rolloff of 2 costs up to 20 log10(19 / 10) = 5.58 dB."""
    car = {"name": "car", "sound": {"signal": "constant", "amplitude": 0.5}, "looping": True,
           "position": {"keys": [[0.3, [0, 0, -1]], [0.8, [0, 0, -10]]]}}
    return {"output": {"rate": 8000, "layout": "mono", "duration": 1}, "sources": [{**car, **settings}],
            **({"verify": verify} if verify else {})}


class GoldenCase(Case):
    def verify(self, *arguments, status=0, **options):
        return self.earshot("verify", *arguments, status=status, **options).stdout.decode()

    def refusal(self, *arguments, **options):
        done = self.earshot("verify", *arguments, status=2, **options)
        return done.stdout.decode() + done.stderr

    def bless(self, scene, name="golden/s.json", *arguments):
        return self.verify(self.write(name, scene), "--update", *arguments)

    def text(self, name):
        return (self.folder / name).read_text()

    def names(self, folder="golden"):
        return sorted(path.name for path in (self.folder / folder).iterdir())

    def junit(self, name="r.xml"):
        return tree.parse(self.folder / name).find("testsuite")

    def assert_has(self, text, *parts):
        for part in parts:
            self.assertIn(part, text)
