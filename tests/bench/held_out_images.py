"""Writes grey, resized copies of scikit-image's sample photographs, as inputs that Auto was not designed on."""
import sys
from pathlib import Path

import numpy as np
from PIL import Image
from skimage import data

# name: photograph, (width, height), grey level that becomes black
IMAGES = {
    "a-ex1": ("hubble_deep_field", (200, 160), 25),
    "a-ex2": ("coffee", (192, 128), 0),
    "a-ex3": ("coins", (128, 100), 0),
    "a-ex4": ("rocket", (480, 320), 0),
    "b-ex1": ("coins", (121, 95), 120),
    "b-ex2": ("moon", (99, 105), 0),
    "b-ex3": ("rocket", (75, 63), 0),
    "b-ex4": ("coffee", (375, 243), 0),
}


def main(folder: Path) -> None:
    folder.mkdir(parents=True, exist_ok=True)
    for name, (photograph, size, black) in IMAGES.items():
        grey = np.array(Image.fromarray(getattr(data, photograph)()).convert("L").resize(size), float)
        levels = np.clip((grey - black) * 255 / (255 - black), 0, 255)
        Image.fromarray(levels.round().astype(np.uint8)).save(folder / f"{name}.png")


if __name__ == "__main__":
    main(Path(sys.argv[1]))
