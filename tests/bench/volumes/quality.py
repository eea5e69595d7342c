"""Simulates four small z-stacks, and scores restorations of them against scikit-image's Richardson-Lucy.

Usage: quality.py make|score FOLDER [--cases N]
Each specimen is larger than its stack, so light from beyond the frame reaches the camera.
"""
import argparse
import itertools
from dataclasses import dataclass
from pathlib import Path
from typing import Iterator

import numpy as np
import tifffile
from numpy.typing import NDArray
from scipy.ndimage import gaussian_filter, gaussian_filter1d
from scipy.signal import fftconvolve
from skimage.restoration import richardson_lucy

from volumes import OFFSET, PIXEL, REACH, SPACING, point_spread, save

Array = NDArray[np.float64]
STACK = (32, 96, 96)
SPECIMEN = tuple(side + 2 * reach for side, reach in zip(STACK, REACH))
INSIDE = tuple(slice(reach, reach + side) for side, reach in zip(STACK, REACH))
VOXEL = np.array([SPACING, PIXEL, PIXEL])  # µm
BACKGROUND = 2  # photons
PEER_ITERATIONS = (5, 10, 20, 40, 80)


@dataclass
class Case:
    name: str
    truth: Array
    photons: Array
    psf: Array


def membranes(random: np.random.Generator, count: int = 14, thickness: float = 0.13) -> Array:
    """Spherical shells with radii of 0.8 to 2 µm and a Gaussian profile."""
    density = np.zeros(SPECIMEN)
    axes = np.ogrid[tuple(slice(side) for side in SPECIMEN)]
    for _ in range(count):
        centre, brightness, radius = random.uniform(0, SPECIMEN), random.uniform(0.4, 1), random.uniform(0.8, 2)
        distance = np.sqrt(sum((size * (axis - at)) ** 2 for axis, at, size in zip(axes, centre, VOXEL)))
        density += brightness * np.exp(-((distance - radius) / thickness) ** 2 / 2)
    return density


def filaments(random: np.random.Generator, count: int = 60, steps: int = 500, stiffness: float = 60) -> Array:
    """Random walks in steps of 0.3 pixels, whose direction is smoothed over `stiffness` steps. They wrap around."""
    density = np.zeros(SPECIMEN)
    for _ in range(count):
        direction = gaussian_filter1d(random.normal(size=(steps, 3)), stiffness, axis=0)
        direction /= np.linalg.norm(direction, axis=1)[:, None]
        path = random.uniform(0, SPECIMEN) + np.cumsum(0.3 * PIXEL / VOXEL * direction, axis=0)
        for voxel in np.floor(path).astype(int) % SPECIMEN:
            density[tuple(voxel)] += 1
    return density


def cases() -> Iterator[Case]:
    """A confocal PSF, with a closed pinhole, is the square of the widefield one."""
    random, widefield = np.random.default_rng(1), point_spread()
    microscopes = [("widefield", widefield, 6000), ("confocal", widefield ** 2 / np.sum(widefield ** 2), 150)]
    for specimen, (microscope, psf, peak_photons) in itertools.product([membranes, filaments], microscopes):
        density = gaussian_filter(specimen(random), (0.5, 0.9, 0.9))  # Removes the steps between voxels.
        scene = BACKGROUND + peak_photons * density / density.max()
        photons = random.poisson(np.maximum(fftconvolve(scene, psf, mode="valid"), 0))
        yield Case(f"{specimen.__name__}-{microscope}", scene[INSIDE], photons.astype(np.float64), psf)


def psnr(truth: Array, stack: Array) -> float:
    return float(10 * np.log10(np.ptp(truth) ** 2 / np.mean((stack - truth) ** 2)))


def make(folder: Path, limit: int | None) -> None:
    """Prints the name of each case."""
    for case in itertools.islice(cases(), limit):
        save(folder / f"{case.name}.tif", (case.photons + OFFSET).astype(np.uint16))
        save(folder / f"{case.name}.psf.tif", case.psf.astype(np.float32))
        print(case.name)


def score(folder: Path, limit: int | None) -> None:
    """The peer gets mirrored padding, the true offset, and the number of iterations that is best against the truth."""
    print("| Stack | Recorded | Richardson-Lucy | `Restore-ProxImage` | Gain |\n|---|--:|--:|--:|--:|")
    for case in itertools.islice(cases(), limit):
        padded = np.pad(case.photons, [(reach, reach) for reach in REACH], mode="symmetric")
        peer = max(psnr(case.truth, richardson_lucy(padded, case.psf, iterations, clip=False)[INSIDE])
                   for iterations in PEER_ITERATIONS)
        ours = psnr(case.truth, tifffile.imread(folder / f"{case.name}.restored.tif").astype(np.float64) - OFFSET)
        print(f"| {case.name.replace('-', ', ')} | {psnr(case.truth, case.photons):.1f} | {peer:.1f} | {ours:.1f} "
              f"| {ours - peer:+.1f} |")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("step", choices=["make", "score"])
    parser.add_argument("folder", type=Path)
    parser.add_argument("--cases", type=int, help="take only the first few stacks")
    arguments = parser.parse_args()
    (make if arguments.step == "make" else score)(arguments.folder, arguments.cases)
