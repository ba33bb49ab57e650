"""Tries ./run on real apt, dpkg and CMake, with a private system of tiny packages and a tiny project."""

import functools
import hashlib
import os
import pathlib
import shutil
import signal
import subprocess
import tempfile
import time
import unittest

ROOT = pathlib.Path(__file__).resolve().parents[2]
ARCHITECTURE = subprocess.check_output(["dpkg", "--print-architecture"], text=True).strip()
LISTED = subprocess.check_output(
    ["bash", "-c", '. tooling/packages.sh; echo "${build_packages[@]}" "${test_packages[@]}"'],
    cwd=ROOT, text=True).replace("|", " ").split()
POOL = tempfile.TemporaryDirectory()
SCRIPT = '#!/bin/sh\necho "$JACK_DRIVER_DIR $*"\n'

# The relations that matter are those of Debian's packages of these names.
ARCHIVE = {
    "libjack0": {},
    "libjack-dev": {"Depends": "libjack0"},
    "jackd1": {"Depends": "libjack0"},
    "libjack-jackd2-0": {"Conflicts": "libjack0", "files": ("usr/lib/libjack.so.0",)},
    "libjack-jackd2-dev": {"Depends": "libjack-jackd2-0", "Conflicts": "libjack-dev"},
    "jackd2": {"Depends": "libjack-jackd2-0", "Conflicts": "jackd1",
               "files": ("usr/bin/jackd", "usr/bin/jack_lsp", "usr/lib/jack/jack_dummy.so")},
    "librtaudio-dev": {"Depends": "libjack-dev | libjack-jackd2-dev"},
    "libspeex": {"files": ("usr/lib/libspeex.so.1",)},
    "pulseaudio": {"Depends": "libspeex", "files": ("usr/bin/pulseaudio", "usr/lib/pulse/module-null-sink.so")},
    "pipewire-audio": {"Conflicts": "pulseaudio"},
    "pipewire-bin": {"files": ("usr/bin/pipewire",)},
    "pipewire-pulse": {"Depends": "pipewire-bin"},
    "wireplumber": {"Depends": "pipewire-bin"},
    "libspa-0.2-modules": {},
    "chromium": {},
    "chromium-driver": {"Depends": "chromium"},
}

PROJECT = """cmake_minimum_required(VERSION 3.22)
project(Tiny NONE)
file(WRITE ${CMAKE_BINARY_DIR}/compile_commands.json "[]")
file(APPEND ${CMAKE_SOURCE_DIR}/configured x)
if(EARSHOT_TESTS AND EXISTS ${CMAKE_SOURCE_DIR}/no-doctest)
  message(FATAL_ERROR "no doctest")
endif()
if(EXISTS ${CMAKE_SOURCE_DIR}/slow)
  file(WRITE ${CMAKE_BINARY_DIR}/CMakeCache.txt "HALF_DONE:BOOL=ON\\n")
  execute_process(COMMAND sh -c "rm slow; sleep 60" WORKING_DIRECTORY ${CMAKE_SOURCE_DIR})
endif()
if(HALF_DONE)
  message(FATAL_ERROR "half done")
endif()
add_custom_target(products ALL COMMAND cp ${CMAKE_SOURCE_DIR}/program earshot)
enable_testing()
add_test(NAME plain COMMAND true)
add_test(NAME browser COMMAND ${CMAKE_SOURCE_DIR}/needs no-such-browser -- false)
set_tests_properties(browser PROPERTIES SKIP_RETURN_CODE 77)
"""


def stanza(name, **fields):
    fields = {"Package": name, "Version": "1", "Architecture": ARCHITECTURE, "Maintainer": "none",
              "Description": "none", **fields}
    return "".join(f"{key}: {value}\n" for key, value in fields.items() if key != "files")


def write(path, text):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(text)
    path.chmod(0o755)


@functools.cache
def deb(control, files):
    """Builds a package, and returns its entry for the index."""
    tree = pathlib.Path(tempfile.mkdtemp(dir=POOL.name))
    write(tree / "DEBIAN/control", control)
    for folder in [tree, tree / "DEBIAN"]:
        folder.chmod(0o755)
    for file in files:
        write(tree / file, SCRIPT)
    subprocess.run(["dpkg-deb", "-Znone", "-b", tree, f"{tree}.deb"], check=True, capture_output=True)
    data = pathlib.Path(f"{tree}.deb").read_bytes()
    return f"{control}Filename: pool/{tree.name}.deb\nSize: {len(data)}\nSHA256: {hashlib.sha256(data).hexdigest()}\n"


class Machine(unittest.TestCase):
    """A checkout, and a system that has the listed packages but RtAudio and JACK."""

    def setUp(self):
        self.top = pathlib.Path(tempfile.mkdtemp())
        self.addCleanup(shutil.rmtree, self.top)
        self.checkout = self.top / "a checkout"
        shutil.copytree(ROOT / "tooling", self.checkout / "tooling")
        for file in ["run", "tests/support/needs"]:
            shutil.copy(ROOT / file, self.checkout)
        write(self.checkout / "CMakeLists.txt", PROJECT)
        write(self.checkout / "program", '#!/bin/sh\necho "$@"; cat\n')

        system = self.system = self.top / "system"
        for folder in ["etc/apt/apt.conf.d", "etc/apt/preferences.d", "var/lib/apt/lists/partial", "var/log/apt",
                       "var/cache/apt/archives/partial", "var/lib/dpkg/info", "var/lib/dpkg/updates", "archive"]:
            (system / folder).mkdir(parents=True)
        (system / "archive/pool").symlink_to(POOL.name)
        write(system / "etc/apt/sources.list", f"deb [trusted=yes] copy:{system}/archive ./\n")
        write(system / "apt.conf", f'''Dir "{system}"; Dir::State::status "{system}/var/lib/dpkg/status";
              APT::Sandbox::User "root"; Dpkg::Use-Pty "false";
              Dpkg::Options {{"--root={system}"; "--log=/dev/null"; "--force-not-root"; "--force-bad-path"; "--force-unsafe-io";}};''')
        write(system / "bin/sudo", '#!/bin/sh\nexec "$@"\n')  # the private system is the user's own
        self.environment = {"PATH": f"{system}/bin:{os.environ['PATH']}", "APT_CONFIG": f"{system}/apt.conf",
                            "DPKG_ADMINDIR": f"{system}/var/lib/dpkg", "LC_ALL": "C"}
        self.have()
        self.offer()

    def have(self, *names, without=(), **others):
        present = {name: {} for name in LISTED if name not in ARCHIVE and name not in without}
        present |= {name: ARCHIVE[name] for name in names} | others
        write(self.system / "var/lib/dpkg/status",
              "\n".join(stanza(name, Status="install ok installed", **fields) for name, fields in present.items()))
        for name, fields in present.items():
            write(self.system / f"var/lib/dpkg/info/{name}.list", "".join(f"/{f}\n" for f in fields.get("files", ())))

    def offer(self, **changes):
        write(self.system / "archive/Packages", "\n".join(
            deb(stanza(name, **fields), fields.get("files", ()))
            for name, fields in (ARCHIVE | changes).items() if fields is not None))

    def output(self, *command):
        return subprocess.check_output(command, env=self.environment, text=True)

    def installed(self):
        lines = self.output("dpkg-query", "-W", "-f", "${db:Status-Status} ${Package}=${Version}\n").splitlines()
        return {line.split()[1] for line in lines if line.startswith("installed ")}

    def attempt(self, *arguments, status=0, updates=(), **variables):
        """Runs ./run, which must keep every package as it is. Sets `added` to the names of the new ones."""
        before = self.installed()
        done = subprocess.run([self.checkout / "run", *arguments], env=self.environment | variables, input="scene",
                              capture_output=True, text=True, check=False)
        self.assertEqual(done.returncode, status, done.stdout + done.stderr)
        after = self.installed()
        self.assertEqual(before - after, set(updates))
        self.added = {package.split("=")[0] for package in after - before}
        return done


class Packages(Machine):
    def test_a_bare_system_renders_and_then_tests(self):
        self.assertEqual(self.attempt("render", "-").stdout, "render -\nscene")
        self.assertEqual(self.added, {"librtaudio-dev", "libjack-jackd2-dev", "libjack-jackd2-0"})
        self.attempt("packages")
        self.assertEqual(self.added, {"chromium", "chromium-driver"})
        self.assertEqual(self.attempt("packages").stderr, "")

    def test_a_desktop_keeps_pipewire_and_jack_1(self):
        self.have("pipewire-audio", "jackd1", "libjack0")
        self.attempt("packages", CI="true")
        self.assertEqual(self.added, {"librtaudio-dev", "libjack-dev", "chromium", "chromium-driver"})
        moved = self.checkout.rename(self.top / "moved") / "build/servers"
        self.assertTrue((moved / "pulseaudio/usr/lib/libspeex.so.1").exists())
        self.assertEqual((moved / "lib/libjack.so.0").resolve(), moved / "jackd/usr/lib/libjack.so.0")
        self.assertEqual(self.output(moved / "bin/pulseaudio", "-n"),
                         f" --dl-search-path={moved}/bin/../pulseaudio/usr/lib/pulse -n\n")
        self.assertEqual(self.output(moved / "bin/jackd", "-d"), f"{moved}/bin/../jackd/usr/lib/jack -d\n")

    def test_installed_servers_take_the_place_of_unpacked_ones(self):
        self.attempt("packages")
        self.have("jackd2", "libjack-jackd2-0", "pulseaudio", "libspeex")
        write(self.system / "bin/jack_lsp", SCRIPT)
        self.attempt("packages")
        self.assertIn("libjack-jackd2-dev", self.added)
        # PipeWire is always unpacked, as an installed one would reach the machine's hardware.
        self.assertEqual({path.name for path in (self.checkout / "build/servers/bin").iterdir()},
                         {"pipewire", "pipewire-pulse", "wireplumber"})

    def test_a_conflict_is_named_and_nothing_changes(self):
        for relation in [{"Conflicts": "mine"}, {"Breaks": "mine (<< 2)"}]:
            with self.subTest(relation):
                self.have(without=["cmake"], mine={})
                self.offer(cmake=relation, mine={"Version": "2"})
                self.assertIn("would remove or replace mine\n", self.attempt("render", status=3).stderr)
                self.assertEqual(self.added, set())

    def test_an_update_that_headers_need_is_named(self):
        self.have(without=["cmake"], library={})
        self.offer(cmake={"Depends": "library (= 2)", "Breaks": "library (<< 1)"}, library={"Version": "2"})
        self.assertIn("which need updates of library\n", self.attempt("packages", updates=["library=1"]).stderr)

    def test_a_package_of_another_architecture_is_not_enough(self):
        self.have(cmake={"Architecture": "m68k", "Multi-Arch": "same"})
        self.offer(cmake={"Multi-Arch": "same"})
        self.assertIn("installing cmake ", self.attempt("render").stderr)

    def test_a_broken_source_does_not_stop_the_others(self):
        with open(self.system / "etc/apt/sources.list", "a") as sources:
            sources.write(f"deb [trusted=yes] copy:{self.top}/gone ./\n")
        self.attempt("packages")
        self.assertIn("librtaudio-dev", self.added)

    def test_what_cannot_be_had_is_skipped_by_name_but_never_in_ci(self):
        self.have(mine={})
        self.offer(chromium={"Conflicts": "mine"}, pulseaudio=None)
        done = self.attempt("test")
        for program in ["chromium", "pulseaudio"]:
            self.assertIn(f"{program} is missing: the tests that need it will be skipped", done.stderr)
        self.assertIn("browser (Skipped)", done.stdout)
        self.assertIn("chromium is missing, and CI skips no test", self.attempt("test", status=3, CI="true").stderr)
        self.have()
        self.offer()
        self.assertIn("browser (Failed)", self.attempt("test", status=8, CI="true").stdout)


class Configuring(Machine):
    def setUp(self):
        super().setUp()
        self.have(*ARCHIVE.keys() - {"libjack0", "libjack-dev", "jackd1", "pipewire-audio"})
        write(self.system / "bin/jack_lsp", SCRIPT)

    def test_runs_that_start_together_configure_once(self):
        self.output("bash", "-c", '"$0" a </dev/null 2>&1 & "$0" b </dev/null 2>&1 && wait $!', self.checkout / "run")
        self.assertEqual(self.attempt("c").stderr, "")
        self.assertEqual((self.checkout / "configured").read_text(), "x")

    def test_after_a_failure(self):
        self.attempt("render")
        write(self.checkout / "no-doctest", "")
        self.assertIn("no doctest", self.attempt("test", status=3).stderr)
        self.attempt("render")
        (self.checkout / "no-doctest").unlink()
        self.assertRegex(self.attempt("test").stdout, "plain .* Passed")

    def test_after_a_failure_that_building_meets(self):
        self.attempt("test")
        write(self.checkout / "no-doctest", "")
        os.utime(self.checkout / "CMakeLists.txt")
        self.attempt("render")

    def test_after_an_interruption(self):
        write(self.checkout / "slow", "")
        with subprocess.Popen([self.checkout / "run"], env=self.environment, start_new_session=True) as process:
            while (self.checkout / "slow").exists() and process.poll() is None:
                time.sleep(0.01)
            os.killpg(process.pid, signal.SIGKILL)
        self.attempt("render")

    def test_an_old_highway_is_replaced(self):
        write(self.top / "libhwy.pc", "Name: libhwy\nDescription: old\nVersion: 0.16.0\n")
        self.assertIn("Highway is too old", self.attempt("render", PKG_CONFIG_PATH=str(self.top)).stderr)
        self.assertRegex((self.checkout / "build/CMakeCache.txt").read_text(), "EARSHOT_FETCH_HIGHWAY:.*=ON")

    def test_without_apt_only_what_is_missing_is_named(self):
        programs = self.top / "programs"
        programs.mkdir()
        for program in pathlib.Path("/usr/bin").iterdir():
            if program.name not in ["apt-get", "cmake", "pkg-config", "sox"]:
                (programs / program.name).symlink_to(program)
        self.assertEqual(self.attempt("render", status=3, PATH=str(programs)).stderr,
                         "run: missing, and there is no apt to install them: cmake, pkg-config\n")
        for name in ["cmake", "pkg-config"]:
            (programs / name).symlink_to(shutil.which(name))
        self.assertNotIn("missing", self.attempt("render", PATH=str(programs)).stderr)
        self.assertRegex(self.attempt("packages", PATH=str(programs)).stderr, r"install them: sox\b")

    def test_a_copy_builds_its_own_sources(self):
        self.attempt("render")
        self.checkout = shutil.copytree(self.checkout, self.top / "copy")
        write(self.checkout / "program", "#!/bin/sh\necho changed\n")
        self.assertEqual(self.attempt().stdout, "changed\n")

    def test_a_failed_build_is_shown_and_keeps_the_options(self):
        self.output("cmake", "-S", self.checkout, "-B", self.checkout / "build", "--no-warn-unused-cli", "-DMINE=1")
        (self.checkout / "program").unlink()
        self.assertIn("cannot stat", self.attempt("render", status=3).stderr)
        self.assertIn("\nMINE:", (self.checkout / "build/CMakeCache.txt").read_text())


class Dependencies(unittest.TestCase):
    def test_cmake_names_each_one_that_is_too_old(self):
        with tempfile.TemporaryDirectory() as folder:
            top = pathlib.Path(folder)
            write(top / "libhwy.pc", "Name: libhwy\nDescription: old\nVersion: 0.17.0\n")
            write(top / "fmt/fmt-config.cmake", "")
            write(top / "fmt/fmt-config-version.cmake", "set(PACKAGE_VERSION 7.1.3)")
            done = subprocess.run(
                ["cmake", "-S", ROOT, "-B", top / "build", f"-DCMAKE_PREFIX_PATH={top}",
                 "-DCMAKE_FIND_USE_CMAKE_SYSTEM_PATH=OFF", "-DCMAKE_FIND_USE_SYSTEM_ENVIRONMENT_PATH=OFF",
                 *[f"-D{variable}={shutil.which(program)}" for variable, program in [
                     ("CMAKE_MAKE_PROGRAM", "make"), ("CMAKE_C_COMPILER", "cc"), ("CMAKE_CXX_COMPILER", "c++"),
                     ("PKG_CONFIG_EXECUTABLE", "pkg-config")]]],
                env={"PATH": os.environ["PATH"], "PKG_CONFIG_PATH": folder}, capture_output=True, text=True,
                check=False)
        self.assertNotEqual(done.returncode, 0)
        self.assertIn("libhwy 1.0 or later is needed, and 0.17.0 was found", done.stderr)
        self.assertIn("-DEARSHOT_FETCH_HIGHWAY=ON", done.stderr)
        self.assertIn("fmt 8.1 or later is needed, and 7.1.3 was found", done.stderr)
        self.assertIn("CLI11 2.1 or later is needed, and none was found", done.stderr)
        self.assertNotIn("sndfile", done.stderr)


unittest.main()
