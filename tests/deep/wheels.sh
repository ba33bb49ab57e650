# Sourced by tests/deep/packages: its parts for Python. Each installs the package, and runs tests/python on it.

# The tests, and the files that they read, in a folder that the minimal root can see.
copy_python_tests() {
  mkdir -p checkout
  (cd "$root" && cp -r --parents golden include scenes tests/python tests/release/0.2/takes "$TMPDIR/checkout")
}

# test_installed NAME: for the program that `as_program NAME` made of a Python.
test_installed() {
  copy_python_tests
  "$scratch/$1.sh" -m pytest --quiet -p no:cacheprovider checkout/tests/python
  "$scratch/$1.sh" -c 'import earshot, numpy, sys
found = earshot.verify("golden")
print(sys.argv[1], sys.version.split()[0], "with NumPy", numpy.__version__, found.text.splitlines()[-1])
sys.exit(not found)' "$1: Python"
}

# check_command PROGRAM: the command that pip installed must find the OpenAL library that came with it.
check_command() {
  "$1" launch -- /usr/bin/python3 -c '
import ctypes
ctypes.CDLL("libopenal.so.1")
assert "earshot/native/lib/libopenal.so.1" in open("/proc/self/maps").read()'
}

# wheel_for TAG: prints the wheel's path.
wheel_for() { "$root/run" package wheel | grep "$1"; }

# conda-forge has Python 3.9, and the C++ library that NumPy needs.
# Without micromamba, this machine's Python has to do, outside the root.
part_wheel() {
  local wheel python=$minimal/python
  wheel=$(wheel_for manylinux)
  if command -v micromamba >/dev/null; then
    micromamba create --quiet --yes --always-copy --prefix "$python" --channel conda-forge python=3.9 pip libstdcxx
    provide_glibc
    mkdir -p "$minimal"/{dev,proc}
    cat >"$scratch/enter" <<END
mount --rbind /dev '$minimal/dev' && mount --rbind /proc '$minimal/proc' &&
  exec env -i LANG=C.UTF-8 $(command -v unshare) --root='$minimal' --wd=/tmp /python/bin/python "\$@"
END
    as_program wheel "unshare --map-root-user --mount sh '$scratch/enter'"
  else
    /usr/bin/python3 -m venv "$python"
    as_program wheel "'$python/bin/python'"
  fi
  "$python/bin/python" -m pip install --quiet --only-binary :all: "$wheel" pytest
  test_installed wheel
  check_command "$python/bin/earshot"
}

# This has the oldest Python and the oldest NumPy.
part_wheel_wine() {
  local wheel python=$scratch/windows-python
  command -v micromamba >/dev/null || fail "a Python for Windows comes from conda-forge, which needs micromamba"
  wheel=$(wheel_for win_amd64)
  start_wine
  micromamba create --quiet --yes --always-copy --platform win-64 --prefix "$python" --channel conda-forge python=3.9
  # On Linux, micromamba also makes a folder `lib`, which Wine would take for Python's own `Lib`.
  rm -rf "${python:?}/lib"
  /usr/bin/python3 -m venv "$scratch/downloader"
  "$scratch/downloader/bin/pip" download --quiet --dest "$scratch/wheels" --platform win_amd64 --python-version 3.9 \
    --only-binary :all: 'numpy==1.21.*' 'pytest<9' colorama exceptiongroup tomli
  as_program wheel_wine "env WINEPATH='$python/Library/bin' wine '$python/python.exe'"
  # Python fails under Wine if its standard streams are files, so they are pipes here.
  : | {
    "$scratch/wheel_wine.sh" -m ensurepip >/dev/null
    "$scratch/wheel_wine.sh" -m pip install --quiet --no-index --find-links "$scratch/wheels" "$wheel" pytest
    test_installed wheel_wine
    wine "$python/Scripts/earshot.exe" verify golden --quiet
  } 2>&1 | cat
}

# from_source NAME REQUIREMENT: builds and installs into a new environment. pip runs in the checkout, and the tests do not.
from_source() {
  (. "$root/tooling/packages.sh" && require "${build_packages[@]}" git python3-venv)
  /usr/bin/python3 -m venv "$scratch/$1"
  (cd "$root" && "$scratch/$1/bin/pip" install --quiet "$2" pytest)
  as_program "$1" "'$scratch/$1/bin/python'"
  test_installed "$1"
  check_command "$scratch/$1/bin/earshot"
}

part_pip() { from_source pip .; }

part_pip_git() { from_source pip_git "git+file://$root@$(git -C "$root" rev-parse HEAD)"; }
