"""Writes Fixtures/ with Pillow, tifffile, NumPy and ImageMagick. The tests recompute the values from the formulas."""
import subprocess
from pathlib import Path
from typing import Any

import numpy as np
import tifffile
from numpy.typing import NDArray
from PIL import Image
from skimage.metrics import peak_signal_noise_ratio, structural_similarity

FOLDER = Path(__file__).parent / "Fixtures"
ROW, COLUMN, CHANNEL = np.indices((18, 21, 4))
BYTES = ((37 * ROW + 11 * COLUMN + 71 * CHANNEL) % 256).astype(np.uint8)
WORDS = ((3701 * ROW + 1103 * COLUMN + 7109 * CHANNEL) % 65536).astype(np.uint16)
REALS = (WORDS - 20000.0) / 8


def pillow(name: str, pixels: NDArray[Any], **options: Any) -> None:
    Image.fromarray(pixels).save(FOLDER / name, **options)


def magick(source: str, name: str, options: str = "") -> None:
    subprocess.run(["convert", source, "-strip", *options.split(), name], cwd=FOLDER, check=True)


def tiff(name: str, pixels: NDArray[Any], **options: Any) -> None:
    tifffile.imwrite(FOLDER / name, pixels, **options)


def write_tiffs() -> None:
    grey, rgb, real = WORDS[..., 0], WORDS[..., :3], REALS[..., 0].astype(np.float32)
    pillow("grey8-packbits.tif", BYTES[..., 0], compression="packbits")
    pillow("rgb8-lzw.tif", BYTES[..., :3], compression="tiff_lzw")
    pillow("bilevel-fax.tif", BYTES[..., 0] > 127, compression="group4")
    tiff("grey8-miniswhite.tif", 255 - BYTES[..., 0], photometric="miniswhite", resolution=(300, 150))
    tiff("grey16.tif", grey)
    tiff("grey16-bigendian-deflate.tif", grey, byteorder=">", compression="zlib", predictor=True, rowsperstrip=5)
    tiff("grey16-tiled.tif", grey, tile=(16, 16), compression="zlib")
    tiff("grey16-bigtiff.tif", grey, bigtiff=True)
    tiff("rgb16-planar.tif", np.moveaxis(rgb, 2, 0), photometric="rgb", planarconfig="separate", rowsperstrip=7)
    tiff("rgba16.tif", WORDS, photometric="rgb", extrasamples=["unassalpha"])
    tiff("greyalpha16.tif", WORDS[..., ::3], photometric="minisblack", extrasamples=["unassalpha"])
    tiff("signed16.tif", (grey.astype(int) - 32768).astype(np.int16))
    tiff("float32.tif", real)
    tiff("float32-bigendian-tiled.tif", real, byteorder=">", tile=(16, 16), compression="zlib")
    tiff("float64-bigendian.tif", REALS[..., 0], byteorder=">")
    pillow("float32-predictor.tif", real, compression="tiff_adobe_deflate", tiffinfo={317: 3})
    tiff("grey8-rotated.tif", np.rot90(BYTES[..., 0]), extratags=[(274, "H", 1, 6)])
    tiff("stack.tif", np.moveaxis(rgb, 2, 0), imagej=True, metadata={"axes": "ZYX"})
    tiff("stack-unlisted.tif", np.moveaxis(rgb, 2, 0), imagej=True, metadata={"axes": "ZYX"}, truncate=True)
    tiff("cmyk.tif", BYTES[:2, :2], photometric="separated")
    tiff("grey12.tif", (grey >> 12) * 0x1111)
    magick("grey12.tif", "grey12.tif", "-depth 12 -compress none")


def write_pictures() -> None:
    for extension in ("png", "bmp", "pgm"):
        pillow(f"grey8.{extension}", BYTES[..., 0])
    for extension in ("png", "bmp", "ppm"):
        pillow(f"rgb8.{extension}", BYTES[..., :3])
    pillow("rgba8.png", BYTES)
    pillow("greyalpha8.png", BYTES[..., ::3])
    pillow("grey16.png", WORDS[..., 0])
    pillow("bilevel.png", BYTES[..., 0] > 127)
    pillow("animated.png", BYTES[..., 0], save_all=True, append_images=[Image.fromarray(BYTES[..., 1])])
    indexed = Image.fromarray(BYTES[..., 0])
    indexed.putpalette([(index + 71 * channel) % 256 for index in range(256) for channel in range(3)])
    for extension in ("png", "bmp", "tif"):
        indexed.save(FOLDER / f"palette.{extension}")
    indexed.save(FOLDER / "palette-alpha.png", transparency=bytes((index + 213) % 256 for index in range(256)))
    magick("rgb16-planar.tif", "rgb16-interlaced.png", "-interlace PNG")
    magick("rgba16.tif", "rgba16.png")
    magick("greyalpha16.tif", "greyalpha16.png")
    magick("rgba8.png", "rgba8.bmp")
    magick("grey16.tif", "grey16.pgm")
    magick("grey16.tif", "grey16-plain.pgm", "-compress none")
    magick("grey12.tif", "grey12.pgm", "-depth 12")


def write_jpegs() -> None:
    """JPEG stores flat 8x8 blocks exactly at quality 100."""
    blocks = np.kron(BYTES[:2, :3, 0], np.ones((8, 8), np.uint8))
    pillow("blocks.jpg", blocks, quality=100)
    pillow("blocks-progressive.jpg", blocks, quality=100, progressive=True)
    pillow("blocks-jpeg.tif", blocks, compression="jpeg", quality=100)
    pillow("blocks-rgb.jpg", np.kron(BYTES[:2, :3, :3], np.ones((8, 8, 1), np.uint8)), quality=100, subsampling=0)
    turns = [blocks[:, ::-1], blocks[::-1, ::-1], blocks[::-1], blocks.T, np.rot90(blocks), blocks[::-1, ::-1].T,
             np.rot90(blocks, -1)]
    for orientation, stored in enumerate(turns, start=2):
        exif = Image.Exif()
        exif[274] = orientation
        pillow(f"blocks-orientation{orientation}.jpg", stored, quality=100, exif=exif)


def write_arrays() -> None:
    np.save(FOLDER / "float64.npy", REALS[..., 0])
    np.save(FOLDER / "float32-bigendian-fortran.npy", np.asfortranarray(REALS[..., 0].astype(">f4")))
    np.save(FOLDER / "float16.npy", BYTES[..., 0].astype(np.float16))
    np.save(FOLDER / "bool.npy", BYTES[..., 0] > 127)
    np.save(FOLDER / "rgba8.npy", BYTES)
    np.save(FOLDER / "rgb16-fortran.npy", np.asfortranarray(WORDS[..., :3]))
    np.save(FOLDER / "complex.npy", np.ones(2, complex))
    for name, dtype in (("signed16", ">i2"), ("signed32", "<i4"), ("signed64", "<i8")):
        np.save(FOLDER / f"{name}.npy", (WORDS[..., 0].astype(int) - 32768).astype(dtype))
    with open(FOLDER / "unsigned32-version3.npy", "wb") as file:
        np.lib.format.write_array(file, WORDS[..., 0].astype(np.uint32), version=(3, 0))
    np.savetxt(FOLDER / "savetxt.txt", REALS[..., 0], fmt="%.8e", header="A comment")
    np.savetxt(FOLDER / "savetxt.csv", REALS[..., 0], fmt="%.3f", delimiter=",")


def print_metrics() -> None:
    """The figures that ImageMetricsTests expects."""
    reference, image = BYTES[..., :3].astype(float), 0.75 * BYTES[..., :3] + (WORDS[..., :3] >> 10)
    print("PSNR", peak_signal_noise_ratio(reference, image, data_range=255))
    print("SSIM", structural_similarity(reference, image, data_range=255, channel_axis=2))


if __name__ == "__main__":
    write_tiffs()
    write_pictures()
    write_jpegs()
    write_arrays()
    print_metrics()
