"""Makes the inputs of four published benchmarks from their data, and scores restorations of them.

Usage: published.py make|score FOLDER DATA [--cases N]
docs/building.md says what DATA must hold, and docs/restoring-images.md how the protocols differ from the published.
"""
import argparse
import itertools
from dataclasses import dataclass
from pathlib import Path
from typing import Callable, Iterable, Iterator

import numpy as np
from numpy.typing import NDArray
from PIL import Image
from scipy import ndimage

Array = NDArray[np.float64]

# The pixels along each edge that are not scored.
DEBLURRING_BORDER, CAPTURE_BORDER = 30, 15

# A capture is not registered with its sharp image: whole shifts are tried first, and then quarters around the best.
WHOLE_SHIFTS, FINE_SHIFTS = (-3, -2, -1, 0, 1, 2, 3), (-0.5, -0.25, 0, 0.25, 0.5)


@dataclass
class Case:
    truth: Array
    observed: Array
    psf: Array | None


@dataclass
class Benchmark:
    folder: str
    title: str
    cases: Iterable[Case]
    score: Callable[[Array, Array], float]


def psnr(truth: Array, image: Array, border: int) -> float:
    rows, columns = truth.shape
    error = (image - truth)[border:rows - border, border:columns - border]
    return float(10 * np.log10(255 ** 2 / np.mean(error ** 2)))


def psnr_in_8_bits(border: int) -> Callable[[Array, Array], float]:
    return lambda truth, image: psnr(truth, np.rint(np.clip(image, 0, 255)), border)


def psnr_at_best_shift(truth: Array, image: Array) -> float:
    best, shift = -np.inf, (0.0, 0.0)
    for steps in WHOLE_SHIFTS, FINE_SHIFTS:
        for trial in [(shift[0] + down, shift[1] + across) for down in steps for across in steps]:
            found = psnr(truth, ndimage.shift(image, trial, order=1, mode="nearest"), CAPTURE_BORDER)
            if found > best:
                best, shift = found, trial
    return best


def simulated(data: Path, psfs: Iterable[Array | None], noise: float) -> Iterator[Case]:
    """Each Set12 image under each PSF, mirrored beyond the frame, with Gaussian noise that is not clipped."""
    random = np.random.default_rng(0)
    for path, psf in itertools.product(sorted(data.glob("set12/*.png")), psfs):
        truth = np.asarray(Image.open(path).convert("L"), np.float64)
        blurred = truth if psf is None else ndimage.convolve(truth, psf, mode="reflect")
        yield Case(truth, blurred + random.normal(0, noise, truth.shape), psf)


def captured(data: Path) -> Iterator[Case]:
    with np.load(data / "levin-captures.npz") as arrays:
        for number in range(sum(name.startswith("seen") for name in arrays)):
            yield Case(arrays[f"sharp{number}"], arrays[f"seen{number}"], arrays[f"psf{number}"])


def benchmarks(data: Path) -> list[Benchmark]:
    with np.load(data / "levin-kernels.npz") as arrays:
        kernels = [arrays[name] for name in arrays]
    return [
        *(Benchmark(f"deblurring-{noise}", f"Set12 under Levin's shake kernels, noise {noise}",
                    simulated(data, kernels, noise), psnr_in_8_bits(DEBLURRING_BORDER)) for noise in (2.55, 7.65)),
        Benchmark("denoising-25", "Set12 denoising, noise 25", simulated(data, [None], 25), psnr_in_8_bits(0)),
        Benchmark("captures", "Levin's real captures", captured(data), psnr_at_best_shift),
    ]


def numbered_cases(benchmark: Benchmark, folder: Path, limit: int | None) -> Iterator[tuple[Path, Case]]:
    for number, case in enumerate(itertools.islice(benchmark.cases, limit)):
        yield folder / benchmark.folder / f"{number:02}", case


def make(folder: Path, data: Path, limit: int | None) -> None:
    """Prints the folder of each case."""
    for benchmark in benchmarks(data):
        for path, case in numbered_cases(benchmark, folder, limit):
            path.mkdir(parents=True, exist_ok=True)
            (path / "restored.npy").unlink(missing_ok=True)
            np.save(path / "observed.npy", case.observed)
            if case.psf is not None:
                np.save(path / "psf.npy", case.psf)
            print(path.relative_to(folder))


def score(folder: Path, data: Path, limit: int | None) -> None:
    print("| Benchmark | Cases | Mean PSNR, dB |\n|---|--:|--:|")
    for benchmark in benchmarks(data):
        figures = [benchmark.score(case.truth, np.load(path / "restored.npy"))
                   for path, case in numbered_cases(benchmark, folder, limit)]
        print(f"| {benchmark.title} | {len(figures)} | {np.mean(figures):.2f} |")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("step", choices=["make", "score"])
    parser.add_argument("folder", type=Path)
    parser.add_argument("data", type=Path)
    parser.add_argument("--cases", type=int, help="take only the first few cases of each benchmark")
    arguments = parser.parse_args()
    (make if arguments.step == "make" else score)(arguments.folder, arguments.data, arguments.cases)
