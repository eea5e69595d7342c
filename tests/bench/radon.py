"""Times scikit-image's projection and filtered back-projection: radon.py IMAGE.npy VIEWS prints both, in seconds."""
import sys
import timeit

import numpy as np
from skimage.transform import iradon, radon


def main(path: str, views: int) -> None:
    image = np.load(path)
    angles = np.arange(views) * 180 / views

    # The phantom lies within the inscribed circle, so each side may use as many bins as the image is wide.
    sinogram = radon(image, angles, circle=True)
    print(min(timeit.repeat(lambda: radon(image, angles, circle=True), number=1, repeat=3)))
    print(min(timeit.repeat(lambda: iradon(sinogram, angles, circle=True), number=1, repeat=3)))


if __name__ == "__main__":
    main(sys.argv[1], int(sys.argv[2]))
