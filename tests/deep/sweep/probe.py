"""Runs every case on one library, and prints each case's name and result, with a tab between them.

  probe.py LIBRARY                   the names that the library knows, as JSON
  probe.py LIBRARY NAMES.json...     the cases for all those names; a token has its value from the last file with it
"""

import ctypes
import json
import os
import pathlib
import re
import signal
import sys
import tempfile

import attribute_cases
import call_cases
import device_cases
from library import Library, Missing

SECONDS_FOR_A_CASE = 10


class Names:
    """The names that any of the libraries knows."""

    def __init__(self, known):
        self.values = dict(sorted({name: value for one in known for name, value in one["tokens"].items()}.items()))
        self.functions, self.exports, self.extensions = (sorted({name for one in known for name in one[key]})
                                                         for key in ("functions", "exports", "extensions"))
        self.formats = [name for name in self.values if name.startswith("AL_FORMAT_")]
        self.attributes = self.one_for_each_value("AL_")
        self.device_attributes = self.one_for_each_value("ALC_")

    def one_for_each_value(self, prefix):
        """Small values have many names, so they stand for themselves."""
        by_value = {}
        for name in sorted(self.values, key=lambda name: (name.startswith("AL_FORMAT_"), name)):
            if name.startswith(prefix) and self.values[name] > 32:
                by_value.setdefault(self.values[name], name)
        return [*by_value.values(), 0, 1, -1, 0x1234, 2**31 - 1]


def known_names(path):
    al = Library(path, {})
    words = sorted({word.decode() for word in re.findall(rb"(?=((?:ALC?_|alc?[A-Z]|alsoft_get)\w+)\0)",
                                                         pathlib.Path(path).read_bytes())})
    al.tokens = {word: al.alcGetEnumValue(None, word.encode()) for word in words if word.startswith("AL")}
    al.tokens = {word: value for word, value in al.tokens.items() if value or word.endswith("_NULL")}
    al.new_context()
    extensions = (al.alGetString("AL_EXTENSIONS", result=ctypes.c_char_p) + b" " +
                  al.alcGetString(al.device, "ALC_EXTENSIONS", result=ctypes.c_char_p))
    functions = [word for word in words if word.startswith("al")]
    return {"tokens": al.tokens, "extensions": extensions.decode().split(),
            "functions": [word for word in functions if al.handle("alcGetProcAddress", None, word.encode())],
            "exports": [word for word in functions if hasattr(al.file, word)]}


def run_cases(al, cases, results):
    al.new_context()
    for _, case, *arguments in cases:
        signal.alarm(SECONDS_FOR_A_CASE)
        try:
            result = case(al, *arguments)
        except Missing:
            result = "missing"
        print(result, file=results, flush=True)


def results_until_crash(path, names, cases):
    """Runs the cases in a process of their own, since some calls crash or hang a library."""
    with tempfile.TemporaryFile("w+") as file:
        child = os.fork()
        if child == 0:
            try:
                run_cases(Library(path, names.values), cases, file)
            except Exception:  # noqa: BLE001, as a forked child must never return
                sys.excepthook(*sys.exc_info())
                os._exit(1)
            os._exit(0)
        status = os.waitstatus_to_exitcode(os.waitpid(child, 0)[1])
        file.seek(0)
        results = file.read().splitlines()
    if status == 1:
        sys.exit(f"the case `{cases[len(results)][0]}` is faulty")
    return results + ["crash"] * (len(results) < len(cases))


def main(path, *names_files):
    if not names_files:
        print(json.dumps(known_names(path)), flush=True)
        os._exit(0)  # OpenAL Soft 1.19 would complain of the open device
    names = Names([json.loads(pathlib.Path(file).read_text()) for file in names_files])
    cases = [case for module in (attribute_cases, call_cases, device_cases) for case in module.cases(names)]
    done = 0
    while done < len(cases):
        for result in results_until_crash(path, names, cases[done:]):
            print(f"{cases[done][0]}\t{result}")
            done += 1


main(*sys.argv[1:])
