"""A room's decay from all its images, and the measures of ISO 3382. Both work on the energy in each millisecond."""

from images import along
from rendering import RATE, figure, np, power_db

SPEED = 343


def image_energies(size, absorption, source, ear, seconds, gain_at=lambda distance: 1 / np.maximum(distance, 1)):
    """In each millisecond from the direct sound on. Images more than 90 dB down are left out."""
    direct = np.linalg.norm(source - ear)
    axes = []
    for i in range(3):
        reach = int((direct + seconds * SPEED) / size[i]) + 1
        flip, shift, kept = along(np.arange(-reach, reach + 1), 0, size[i], absorption[2 * i:2 * i + 2])
        axes.append([values[kept > 1e-9] for values in ((flip * source[i] + shift - ear[i]) ** 2, kept)])
    across, kept_across = np.add.outer(axes[0][0], axes[2][0]).ravel(), np.outer(axes[0][1], axes[2][1]).ravel()
    energies = np.zeros(round(1000 * seconds))
    for square, kept in zip(*axes[1]):
        heard = kept_across * kept > 1e-9
        distance = np.sqrt(across[heard] + square)
        bins = ((distance - direct) / SPEED * 1000 + 1e-6).astype(int)
        energies += np.bincount(bins, kept * kept_across[heard] * gain_at(distance) ** 2, len(energies))[:len(energies)]
    return energies


def decay_time(energies, top, bottom):
    levels = power_db(np.cumsum(energies[::-1])[::-1] / energies.sum())
    used = np.flatnonzero((levels <= top) & (levels >= bottom))
    return -60 / np.polyfit(used / 1000, levels[used], 1)[0]


def measures(energies):
    """T20, T30, EDT, C50 and the energy in dB (ISO 3382)."""
    return np.array([decay_time(energies, -5, -25), decay_time(energies, -5, -35), decay_time(energies, 0, -10),
                     power_db(energies[:50].sum() / energies[50:].sum()), power_db(energies.sum())])


def errors(got, expected):
    """Percent for times, and dB for levels."""
    return np.abs(np.r_[100 * (got[:3] / expected[:3] - 1), got[3:len(expected)] - expected[3:]])


def in_milliseconds(signal, octave=None, rate=RATE):
    """The energy above 100 Hz, or in an octave by a Butterworth magnitude of order 8."""
    size = 1 << int(len(signal) * 1.2).bit_length()
    hertz = np.fft.rfftfreq(size, 1 / rate) + 1e-9
    beyond = 100 / hertz if octave is None else (hertz / octave - octave / hertz) * 2 ** 0.5
    signal = np.fft.irfft(np.fft.rfft(signal, size) / np.sqrt(1 + beyond ** 8))[:len(signal) // (rate // 1000) * (rate // 1000)]
    return np.sum(signal.reshape(-1, rate // 1000) ** 2, 1)


def coherence(a, b):
    return np.vdot(a, b).real / np.linalg.norm(a) / np.linalg.norm(b)


def assert_diffuse_between_ears(case, noise):
    """In a diffuse field the ears hear alike in the bass, and unalike in the treble."""
    left, right = np.fft.rfft(noise, RATE, axis=0).T
    for band, (low, high) in [(slice(100, 200), (0.75, 1)), (slice(2000, 8000), (-0.1, 0.1))]:
        case.assertTrue(low < figure("between the ears", coherence(left[band], right[band])) < high)
