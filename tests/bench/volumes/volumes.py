"""Makes widefield stacks, times scikit-image's Richardson-Lucy on the small one, and scores restorations.

Usage: volumes.py make|peer|score FOLDER [--side N]
The large stack repeats the small one 2 by 5 times, noise included, so its copies differ only by the way it is tiled.
"""
import argparse
import time
from pathlib import Path

import numpy as np
import tifffile
from numpy.typing import NDArray
from scipy import fft
from skimage.restoration import richardson_lucy

DEPTH, PIXEL, SPACING, OFFSET, COPIES = 64, 0.09, 0.25, 100, (2, 5)
REACH = (10, 16, 16)


def save(path: Path, stack: NDArray[np.generic]) -> None:
    tifffile.imwrite(path, stack, imagej=True, resolution=(1 / PIXEL, 1 / PIXEL),
                     metadata={"axes": "ZYX", "unit": "um", "spacing": SPACING})


def point_spread() -> NDArray[np.float64]:
    """The angular spectrum of a uniform pupil, for NA 1.3 in oil at 520 nm."""
    across = fft.fftfreq(256, PIXEL)
    squares = across[:, None] ** 2 + across ** 2
    phase = 2j * np.pi * np.sqrt(np.maximum((1.515 / 0.52) ** 2 - squares, 0))
    near = np.arange(-REACH[1], REACH[1] + 1)
    planes = [np.abs(fft.ifft2((squares <= (1.3 / 0.52) ** 2) * np.exp(phase * SPACING * z)))[np.ix_(near, near)] ** 2
              for z in range(-REACH[0], REACH[0] + 1)]
    return np.asarray(planes / np.sum(planes))


def make(folder: Path, side: int) -> None:
    """Folded membranes, which go on above and below the stack and repeat sideways."""
    random, psf = np.random.default_rng(1), point_spread().astype(np.float32)
    shape = (DEPTH + 2 * REACH[0], side, side)
    squares = (fft.fftfreq(shape[0], SPACING)[:, None, None] ** 2 + fft.fftfreq(side, PIXEL)[:, None] ** 2
               + fft.rfftfreq(side, PIXEL) ** 2).astype(np.float32)
    field = fft.irfftn(fft.rfftn(random.standard_normal(shape, np.float32)) * np.exp(-30 * squares), shape)
    scene = 2 + 3000 * np.exp(-0.5 * ((field / field.std() - 1) / 0.08) ** 2)
    kernel = np.pad(psf, [(0, n - m) for n, m in zip(shape, psf.shape)])
    blurred = fft.irfftn(fft.rfftn(scene) * fft.rfftn(np.roll(kernel, np.negative(REACH), (0, 1, 2))), shape)
    seen = (random.poisson(blurred[REACH[0]:-REACH[0]].clip(0)) + OFFSET).astype(np.uint16)
    np.save(folder / "truth.npy", scene[REACH[0]:-REACH[0]])
    save(folder / "psf.tif", psf)
    save(folder / "small.tif", seen)
    save(folder / "large.tif", np.tile(seen, (1, *COPIES)))


def peer(folder: Path) -> None:
    """In single precision and without padding, which is its fastest. Prints the seconds."""
    seen, psf = tifffile.imread(folder / "small.tif").astype(np.float32) - OFFSET, tifffile.imread(folder / "psf.tif")
    start = time.perf_counter()
    richardson_lucy(seen, psf, 50, clip=False)
    print(time.perf_counter() - start)


def score(folder: Path) -> None:
    """Prints the PSNR of both results, and how much worse the worst line is than the same line in the best copy."""
    truth = np.load(folder / "truth.npy")
    side, border = truth.shape[-1], 2 * REACH[1]
    for name, copies in ("small", (1, 1)), ("large", COPIES):
        restored = tifffile.imread(folder / f"{name}.restored.tif")
        squares = sum((plane - np.tile(true + OFFSET, copies)) ** 2 for plane, true in zip(restored, truth)) / DEPTH
        print(10 * np.log10(np.ptp(truth) ** 2 / np.mean(squares)))
    worst = 0.0
    for axis in 0, 1:
        lines = np.sqrt(np.mean(squares, axis))
        lines[:border] = lines[-border:] = np.nan
        lines = lines.reshape(-1, side)
        worst = max(worst, np.nanmax(lines / np.nanmin(lines, 0)))
    print(worst - 1)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("step", choices=["make", "peer", "score"])
    parser.add_argument("folder", type=Path)
    parser.add_argument("--side", type=int, default=512)
    arguments = parser.parse_args()
    if arguments.step == "make":
        make(arguments.folder, arguments.side)
    else:
        (peer if arguments.step == "peer" else score)(arguments.folder)
