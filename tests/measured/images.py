"""The image sources of a box, from their definition."""

from rendering import SPEED, np

MATERIALS = {
    "concrete": [2, 3, 3, 3, 4, 7], "wood": [18, 12, 10, 9, 8, 7], "brick": [1, 2, 2, 3, 3, 4],
    "carpet": [7, 31, 49, 81, 66, 54], "tiles": [1, 1, 1, 2, 2, 2], "curtain": [5, 12, 35, 45, 38, 36],
    "plasterboard": [15, 10, 6, 4, 4, 5], "ceiling_tile": [49, 53, 53, 75, 92, 99], "glass": [10, 5, 4, 3, 3, 3],
    "rockwool": [22, 60, 92, 90, 88, 88]}
OCTAVES = 125 * 2 ** np.arange(6)
WALLS = ["left", "right", "floor", "ceiling", "front", "back"]


def along(cells, low, high, absorption):
    """For the image `cells` boxes away on one axis: the factor and the term on a coordinate, and the energy kept."""
    odd = cells % 2
    near, far = (np.abs(cells) + 1) // 2, np.abs(cells) // 2
    kept = (1 - absorption[0]) ** np.where(cells < 0, near, far) * (1 - absorption[1]) ** np.where(cells < 0, far, near)
    return 1 - 2 * odd, (cells + odd) * (high - low) + 2 * low * odd, kept


def images(low, high, absorption, order):
    """Each has a flip, a shift and a gain. `absorption` is of the six walls."""
    steps = range(-order, order + 1)
    for cells in [(x, y, z) for x in steps for y in steps for z in steps if abs(x) + abs(y) + abs(z) <= order]:
        flip, shift, kept = np.transpose([along(cells[i], low[i], high[i], absorption[2 * i:2 * i + 2]) for i in range(3)])
        yield flip, shift, np.sqrt(kept.prod())


def emission(source, ear, seconds):
    """The times at which the sound left that is heard at `ear`, and the ways from there to the source."""
    left = seconds
    for _ in range(12):
        way = source(left) - ear
        left = seconds - np.linalg.norm(way, axis=1) / SPEED
    return left, way


def air_db_a_meter(hertz, celsius=20, humidity=50, kilopascals=101.325):
    """ISO 9613-1."""
    kelvin, pressure = celsius + 273.15, kilopascals / 101.325
    warmth = kelvin / 293.15
    vapour = humidity * 10 ** (-6.8346 * (273.16 / kelvin) ** 1.261 + 4.6151) / pressure
    oxygen = pressure * (24 + 40400 * vapour * (0.02 + vapour) / (0.391 + vapour))
    nitrogen = pressure * warmth ** -0.5 * (9 + 280 * vapour * np.exp(-4.17 * (warmth ** (-1 / 3) - 1)))
    square = np.asarray(hertz, float) ** 2
    return 8.686 * square * (1.84e-11 / pressure * warmth ** 0.5 + warmth ** -2.5 * (
        0.01275 * np.exp(-2239.1 / kelvin) / (oxygen + square / oxygen) +
        0.1068 * np.exp(-3352 / kelvin) / (nitrogen + square / nitrogen)))
