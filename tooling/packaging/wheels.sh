# Sourced by make-packages: packs what was built for a system's archive as a wheel for Python.

wheel_tools=$work/wheel-tools

provide_wheel_tools() {
  local wanted=(scikit-build-core==1.2.1 wheel==0.48.0 auditwheel==6.8.2)
  [ "$(cat "$wheel_tools/installed" 2>/dev/null)" != "${wanted[*]}" ] || return 0
  say "installing ${wanted[*]} in $wheel_tools"
  quietly /usr/bin/python3 -m venv --clear "$wheel_tools" && quietly "$wheel_tools/bin/pip" install "${wanted[@]}" ||
    fail "cannot install the tools for wheels from the Python package index"
  echo "${wanted[*]}" >"$wheel_tools/installed"
}

wheel_tool() { quietly "$wheel_tools/bin/python" -m "$@" || fail "cannot make the wheel: $1 failed"; }

# publish_wheel PLATFORM_TAG: for the target that was built last.
publish_wheel() {
  local stage=$place/stage name=earshot-$version-py3-none-$1.whl
  local tree=$stage/earshot-$version
  provide_wheel_tools
  rm -rf "$stage"
  # The back end of pyproject.toml writes the metadata, as a wheel that holds nothing else.
  wheel_tool pip wheel "$root" --no-deps --no-build-isolation --wheel-dir "$stage/empty" \
    --config-settings={wheel.cmake=false,wheel.platlib=true,wheel.tags="py3-none-$1"}
  wheel_tool wheel unpack --dest "$stage" "$stage"/empty/*.whl
  quietly cmake --install "$place/earshot" --component python --prefix "$tree"
  mkdir "$tree/earshot/native/share"
  cp -r "$prefix/share/libmysofa" "$tree/earshot/native/share"
  install_notices "$tree/earshot/native/notices"
  wheel_tool wheel pack --dest-dir "$stage" "$tree"
  if [ "$system" = Linux ]; then
    "$wheel_tools/bin/auditwheel" show --json "$stage/$name" >"$stage/audit.json" &&
      grep -q "\"overall_tag\": \"$1\"" "$stage/audit.json" || fail "auditwheel does not find $1: see $stage/audit.json"
  fi
  mv "$stage/$name" "$build/packages"
  echo "$build/packages/$name"
}
