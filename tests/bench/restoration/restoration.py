"""Makes degraded photographs, and scores restorations of them against scikit-image's best.

Usage: restoration.py make|score FOLDER [--tuning]
The recipe's constants were fitted on the tuning cases, which share no photograph and no blur with the others.
"""
import argparse
import sys
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from typing import Iterator

import numpy as np
import skimage.data
from numpy.typing import NDArray
from PIL import Image
from scipy.ndimage import gaussian_filter
from scipy.signal import fftconvolve
from skimage.restoration import richardson_lucy, wiener

Array = NDArray[np.float64]
LEAST_MEAN_GAIN, LEAST_GAIN = 1.0, -0.5


def gaussian(deviation: float) -> Array:
    reach = int(np.ceil(3 * deviation))
    line = np.exp(-0.5 * (np.arange(-reach, reach + 1) / deviation) ** 2)
    return np.outer(line, line)


def shake(length: float, degrees: float, bend: float) -> Array:
    """A curved path along which the exposure fades, so that it has no symmetry."""
    time = np.linspace(-0.5, 0.5, 2000)
    path = length * (time + 1j * bend * time ** 2) * np.exp(1j * np.radians(degrees))
    reach = int(length) // 2 + 2
    psf = np.zeros((2 * reach + 1, 2 * reach + 1))
    np.add.at(psf, (reach - path.imag.round().astype(int), reach + path.real.round().astype(int)), 1 - time)
    return psf


def disc(radius: int) -> Array:
    return np.asarray(np.hypot(*np.mgrid[-radius:radius + 1, -radius:radius + 1]) <= radius + 0.2, float)


def cases(tuning: bool) -> Iterator[tuple[str, str, Array, int]]:
    """Each photograph with three blurs and noise levels, which rotate from one photograph to the next."""
    if tuning:
        photographs = ["astronaut.png", "chelsea.png", "coins.png", "brick.png", "ihc.png", "hubble_deep_field.jpg",
                       "cell.png", "gravel.png"]
        blurs = {"gaussian0.8": gaussian(0.8), "disc3": disc(3), "diagonal7": np.eye(7), "gaussian2.4": gaussian(2.4),
                 "box3x7": np.ones((3, 7))}
    else:
        photographs = ["camera.png", "coffee.png", "motorcycle_left.png", "rocket.jpg", "moon.png", "grass.png"]
        blurs = {"gaussian1.5": gaussian(1.5), "box5": np.ones((5, 5)), "shake11": shake(11, 30, 0.8),
                 "gaussian2": gaussian(2), "box9": np.ones((9, 9)), "shake15": shake(15, 110, -0.5)}
    for index in range(3 * len(photographs)):
        blur = list(blurs)[index % len(blurs)]
        yield photographs[index // 3], blur, blurs[blur] / blurs[blur].sum(), 1 + (2 * index + index // 5) % 5


def make(folder: Path, tuning: bool) -> None:
    random = np.random.default_rng(1)
    for photograph, blur, psf, noise in cases(tuning):
        scene = np.asarray(Image.open(Path(skimage.data.__file__).parent / photograph).convert("L"), float)
        scene = scene[:512, :512]
        blurred = fftconvolve(scene, psf, mode="valid")
        top, left = psf.shape[0] // 2, psf.shape[1] // 2
        case = folder / f"{Path(photograph).stem}-{blur}-noise{noise}"
        case.mkdir(parents=True, exist_ok=True)
        np.save(case / "psf.npy", psf)
        np.save(case / "truth.npy", scene[top:top + blurred.shape[0], left:left + blurred.shape[1]])
        noisy = blurred + noise * random.standard_normal(blurred.shape)
        Image.fromarray(noisy.round().clip(0, 255).astype(np.uint8)).save(case / "blurred.png")


def make_large(folder: Path) -> None:
    """A 12-megapixel colour JPEG: a photograph, mirrored to fill the frame so that all of it has detail."""
    scene = np.pad(skimage.data.coffee(), ((0, 2600), (0, 3400), (0, 0)), mode="symmetric").astype(np.float32)
    noisy = gaussian_filter(scene, (2, 2, 0)) + 2 * np.random.default_rng(1).standard_normal(scene.shape, np.float32)
    Image.fromarray(noisy.round().clip(0, 255).astype(np.uint8)).save(folder / "large.jpg", quality=92)


def psnr(truth: Array, image: Array) -> float:
    return float(10 * np.log10(255 ** 2 / np.mean((image.clip(0, 255) - truth) ** 2)))


def measure(case: Path) -> list[float]:
    """The PSNR of the input, of both peers with mirrored padding and their best parameter, and of our result."""
    truth, psf = np.load(case / "truth.npy"), np.load(case / "psf.npy")
    blurred = np.asarray(Image.open(case / "blurred.png"), float)
    pad = 3 * max(psf.shape)
    padded, inside = np.pad(blurred, pad, mode="symmetric") / 255, np.s_[pad:-pad, pad:-pad]
    by_wiener = max(psnr(truth, 255 * wiener(padded, psf, balance, clip=False)[inside])
                    for balance in np.logspace(-4, 1, 26))
    by_lucy = -np.inf
    for iterations in (1, 2, 3, 5, 7, 10, 14, 20, 28, 40, 56, 80, 112, 160, 224, 320, 450):
        found = psnr(truth, 255 * richardson_lucy(padded + 1e-6, psf, iterations, clip=False)[inside])
        if found < by_lucy:
            break
        by_lucy = found
    return [psnr(truth, blurred), by_wiener, by_lucy, psnr(truth, np.load(case / "restored.npy"))]


def score(folder: Path) -> bool:
    gains = []
    print("| Case | Blurred | Wiener | Richardson-Lucy | ProxRepro | Gain |\n|---|--:|--:|--:|--:|--:|")
    folders = sorted(path.parent for path in folder.glob("*/truth.npy"))
    with ProcessPoolExecutor() as pool:
        for case, figures in zip(folders, pool.map(measure, folders)):
            gains.append(figures[3] - max(figures[1:3]))
            print(f"| {case.name} | {' | '.join(f'{figure:.2f}' for figure in figures)} | {gains[-1]:+.2f} |")
    print(f"\nPSNR in dB. Mean gain {np.mean(gains):+.2f} (target {LEAST_MEAN_GAIN:+}), "
          f"least {min(gains):+.2f} (target {LEAST_GAIN:+}).")
    return bool(np.mean(gains) >= LEAST_MEAN_GAIN and min(gains) >= LEAST_GAIN)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("step", choices=["make", "score"])
    parser.add_argument("folder", type=Path)
    parser.add_argument("--tuning", action="store_true", help="make the tuning cases")
    arguments = parser.parse_args()
    if arguments.step == "make":
        make(arguments.folder, arguments.tuning)
        make_large(arguments.folder)
    elif not score(arguments.folder):
        sys.exit("The restoration missed its target.")
