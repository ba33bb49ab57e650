#pragma once

#include <array>

namespace earshot::effects {

/// One resonance of the vocal tract: its centre frequency and relative level.
struct Formant {
  double hertz;
  double decibels;
};

using Phoneme = std::array<Formant, 3>;

/// The first three formants of each phoneme of the vocal morpher, in EFX's order. They are
/// estimates for a man's voice. A filter cannot make a burst or a hiss, so a consonant is
/// represented by the resonances that colour it.
inline constexpr std::array<Phoneme, 30> kPhonemeFormants = {{
    {{{800, 0}, {1200, -4}, {2700, -20}}},     // a: father
    {{{440, 0}, {2050, -8}, {2700, -12}}},     // e: French été
    {{{290, 0}, {2200, -14}, {3000, -16}}},    // i: Italian vino
    {{{450, 0}, {800, -6}, {2700, -26}}},      // o: French eau
    {{{320, 0}, {720, -12}, {2500, -30}}},     // u: German gut
    {{{730, 0}, {1090, -4}, {2440, -27}}},     // aa: hod
    {{{660, 0}, {1720, -11}, {2410, -21}}},    // ae: had
    {{{640, 0}, {1190, -9}, {2390, -26}}},     // ah: hud
    {{{570, 0}, {840, -7}, {2410, -34}}},      // ao: hawed
    {{{530, 0}, {1840, -15}, {2480, -22}}},    // eh: head
    {{{490, 0}, {1350, -10}, {1690, -15}}},    // er: heard
    {{{390, 0}, {1990, -20}, {2550, -24}}},    // ih: hid
    {{{270, 0}, {2290, -20}, {3010, -24}}},    // iy: heed
    {{{440, 0}, {1020, -11}, {2240, -33}}},    // uh: hood
    {{{300, 0}, {870, -16}, {2240, -40}}},     // uw: who'd
    {{{200, 0}, {1000, -12}, {2150, -22}}},    // b: bay
    {{{200, 0}, {1650, -12}, {2600, -14}}},    // d: day
    {{{1200, -10}, {4000, -10}, {7500, -6}}},  // f: fee
    {{{200, 0}, {2000, -8}, {2800, -16}}},     // g: go
    {{{260, 0}, {1850, -10}, {2900, -4}}},     // j: jay
    {{{350, -12}, {1900, 0}, {2800, -8}}},     // k: key
    {{{340, 0}, {1050, -12}, {2900, -20}}},    // l: lay
    {{{260, 0}, {1100, -20}, {2150, -26}}},    // m: may
    {{{260, 0}, {1500, -20}, {2600, -22}}},    // n: nay
    {{{400, -4}, {950, 0}, {2150, -12}}},      // p: pay
    {{{320, 0}, {1060, -6}, {1400, -8}}},      // r: ray
    {{{1500, -24}, {5000, -3}, {7500, 0}}},    // s: see
    {{{400, -14}, {1700, -8}, {4000, 0}}},     // t: tea
    {{{220, 0}, {1150, -14}, {6500, -16}}},    // v: vow
    {{{240, 0}, {4500, -8}, {7000, -6}}},      // z: zoo
}};

}  // namespace earshot::effects
