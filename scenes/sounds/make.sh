#!/usr/bin/env bash
# Makes the examples' sounds again, with sox and espeak-ng. Loops hold whole cycles of every tone.
set -euo pipefail
cd "$(dirname "$0")"

synth() { sox -R -n -r 32000 -b 16 -c 1 "$1.flac" "${@:2}"; }
say() { espeak-ng -s 150 --stdout "$2" | sox -R - -b 16 "$1.flac" norm -3; }

synth engine synth 1 sawtooth 82 synth 1 sawtooth mix 123 synth 1 square mix 165 \
  synth 1 sine amod 21 55 gain -9 repeat 2 lowpass 1800 trim 1 1 norm -4
synth bee synth 1 sawtooth 220 synth 1 sawtooth mix 223 synth 1 sine amod 9 70 \
  gain -9 repeat 2 highpass 300 lowpass 5000 trim 1 1 norm -4
synth bell synth 2 sine 523 synth 2 sine mix 1245 synth 2 sine mix 1571 synth 2 sine mix 784 \
  fade l 0.002 2 1.99 norm -3
synth bang synth 1.2 brownnoise fade l 0.001 1.2 1.19 norm -2
synth step1 synth 0.7 brownnoise fade l 0.002 0.7 0.69 bandpass 180 1.2q norm -3
synth step2 synth 0.7 brownnoise fade l 0.004 0.7 0.69 bandpass 240 1.2q norm -3
synth step3 synth 0.7 pinknoise fade l 0.003 0.7 0.69 bandpass 320 1.5q norm -3
synth pad synth 2 triangle 110 synth 2 sine mix 165 synth 2 sine mix 262 synth 2 sine mix 329.5 \
  synth 2 sine amod 0.5 60 norm -4
say hello "I am talking while I turn away from you, and now I am turning back."
say left "On your left."
say right "On your right."
say far "And far away."
