"""Writes Fixtures/ with Pillow, tifffile, Astropy, NumPy, ImageMagick and jpegtran. Tests recompute the values."""
import subprocess
from pathlib import Path
from typing import Any

import numpy as np
import tifffile
from astropy.io import fits
from numpy.typing import NDArray
from PIL import Image, ImageCms, PngImagePlugin
from skimage.metrics import peak_signal_noise_ratio, structural_similarity

FOLDER = Path(__file__).parent / "Fixtures"
ROW, COLUMN, CHANNEL = np.indices((18, 21, 4))
BYTES = ((37 * ROW + 11 * COLUMN + 71 * CHANNEL) % 256).astype(np.uint8)
WORDS = ((3701 * ROW + 1103 * COLUMN + 7109 * CHANNEL) % 65536).astype(np.uint16)
REALS = (WORDS - 20000.0) / 8
PAGES = np.stack([WORDS[..., 0] + np.uint16(7109 * page % 65536) for page in range(12)])
RAMP = np.arange(256, dtype=np.uint8)
PROFILE = ImageCms.ImageCmsProfile(ImageCms.createProfile("sRGB")).tobytes()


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


def write_tiff_variants() -> None:
    grey, small = WORDS[..., 0], WORDS[::2, ::2, 0]
    tiff("grey16-bigendian-bigtiff.tif", grey, bigtiff=True, byteorder=">")
    # tifffile reads a 64-bit predictor but will not write one, so the differences go in under the next tag.
    steps, path = np.diff(grey.astype(np.int64) - 32768, prepend=0), FOLDER / "signed64-predictor.tif"
    tiff(path.name, steps, byteorder=">", compression="zlib", extratags=[(318, "H", 1, 2)])
    path.write_bytes(path.read_bytes().replace(b"\x01\x3e\x00\x03", b"\x01\x3d\x00\x03"))
    pillow("grey16-zstd.tif", grey, compression="zstd", tiffinfo={317: 2})
    pillow("grey16-lzma.tif", grey, compression="lzma")
    pillow("bilevel-fax3.tif", BYTES[..., 0] > 127, compression="group3", tiffinfo={292: 1, 266: 2})
    Image.fromarray(np.kron(BYTES[:2, :3, :3], np.ones((8, 8, 1), np.uint8))).convert("YCbCr").save(
        FOLDER / "blocks-ycbcr.tif", compression="jpeg", quality=100)
    pillow("rgb8-jpeg.tif", BYTES[..., :3], compression="jpeg", quality=90)
    tiff("bands.tif", BYTES, photometric="rgb", extrasamples=["unspecified"])
    tiff("stains.tif", BYTES[..., :3], photometric="minisblack", planarconfig="contig")
    tiff("alpha-then-band.tif", BYTES[..., [0, 1, 2, 3, 0]], photometric="rgb", planarconfig="contig",
         extrasamples=["unassalpha", "unspecified"])
    tiff("premultiplied.tif", np.full((18, 21, 4), (50, 50, 50, 64), np.uint8), extrasamples=["assocalpha"])
    tiff("resolution-rotated.tif", np.rot90(grey), resolution=(150, 300), extratags=[(274, "H", 1, 6)])
    tiff("geography.tif", grey, description="a note", metadata=None, extratags=[(33550, "d", 3, (30, 30, 0))])
    for name, options in (("thumbnail-first.tif", {}), ("thumbnail-subifd.tif", {"subifds": 1})):
        with tifffile.TiffWriter(FOLDER / name) as file:
            file.write(small, subfiletype=1, metadata=None, **options)
            file.write(grey, metadata=None)
    with tifffile.TiffWriter(FOLDER / "with-mask.tif") as file:
        file.write(grey, metadata=None)
        file.write(grey > 99, subfiletype=4, photometric="mask", metadata=None)


def write_stacks() -> None:
    hyperstack = PAGES.reshape(2, 3, 2, 18, 21)
    tables = [np.stack([0 * RAMP, 0 * RAMP, RAMP]), np.stack([0 * RAMP, RAMP, 0 * RAMP])]
    tiff("shaped-unlisted.tif", PAGES[:5], truncate=True)
    tiff("shaped-unnamed.tif", PAGES[:10].reshape(2, 5, 18, 21), compression="zlib")
    with tifffile.TiffWriter(FOLDER / "shaped-appended.tif") as file:
        for page in PAGES[:3]:
            file.write(page)
    tiff("shaped-axes.tif", PAGES[:10].reshape(2, 5, 18, 21), metadata={"axes": "CZYX", "sample": "liver"})
    tiff("hyperstack.tif", hyperstack, imagej=True, byteorder=">", resolution=(8, 4), metadata={
        "axes": "TZCYX", "unit": "um", "spacing": 0.5, "finterval": 2000, "tunit": "ms", "mode": "composite",
        "Labels": ["DAPI", "GFP"] * 6, "LUTs": tables, "Ranges": (0, 900, 5, 700), "Info": "5 \u00b5l"})
    tiff("imagej-palette.tif", BYTES[..., 0], imagej=True, colormap=tables[1].astype(np.uint16) * 256)
    tiff("hyperstack.ome.tif", hyperstack.swapaxes(1, 2), metadata={
        "axes": "TCZYX", "PhysicalSizeX": 0.125, "PhysicalSizeY": 0.25, "PhysicalSizeZ": 500, "TimeIncrement": 2,
        "PhysicalSizeZUnit": "nm", "Plane": {"ExposureTime": [0.1] * 12},
        "Channel": {"Name": ["DAPI", "GFP"], "Color": [0xFFFF, 0xFF00FF], "EmissionWavelength": [461, 509]}})
    optics = tifffile.tiffcomment(FOLDER / "hyperstack.ome.tif").replace(
        "<Image ", '<Instrument ID="Instrument:0"><Objective ID="Objective:0" LensNA="0.3"/>'
        '<Objective ID="Objective:1" LensNA="1.45" Model="Apo"/></Instrument><Image ').replace(
        "<Pixels ", '<ObjectiveSettings ID="Objective:1" RefractiveIndex="1.512"/><Pixels ')
    tifffile.tiffcomment(FOLDER / "hyperstack.ome.tif", optics)
    with tifffile.TiffWriter(FOLDER / "series.ome.tif") as file:
        file.write(PAGES[:2] >> 4, metadata={"axes": "ZYX", "PhysicalSizeZ": 2, "SignificantBits": 12})
        file.write(BYTES[:9, :, :3])


def write_fits() -> None:
    sky = fits.Header({"CTYPE1": "RA---TAN", "CTYPE2": "DEC--TAN", "CRVAL1": 40.67, "CRVAL2": -0.013, "CRPIX1": 11,
                       "CRPIX2": 9, "CDELT1": -1e-4, "CDELT2": 1e-4, "OBJECT": "M77 / 'core'"})
    grey, signed = WORDS[..., 0], WORDS[..., 0].astype(int) - 32768
    for name, pixels in (("grey8", BYTES[..., 0]), ("grey16", grey), ("unsigned64", grey.astype(np.uint64)),
                         ("signed16", signed.astype(np.int16)), ("signed32", signed.astype(np.int32)),
                         ("signed8", (BYTES[..., 0].astype(int) - 128).astype(np.int8)), ("signed64", signed),
                         ("float32", REALS[..., 0].astype(np.float32))):
        fits.writeto(FOLDER / f"{name}.fits", pixels, sky, overwrite=True, checksum=True)
    fits.writeto(FOLDER / "float64.fits.gz", REALS[..., 0], sky, overwrite=True)
    fits.writeto(FOLDER / "cube.fits", PAGES[None, :3], sky + fits.Header({"CRVAL3": 1.4e9}), overwrite=True)
    scaled = fits.PrimaryHDU(signed.astype(np.int16))
    scaled.header.update(BSCALE=0.125, BZERO=1596, BLANK=-32768)
    scaled.writeto(FOLDER / "scaled-blank.fits", overwrite=True)
    table = fits.BinTableHDU.from_columns([fits.Column("flux", "E", array=[1, 2])], name="STARS")
    units = [fits.ImageHDU(PAGES[0], sky, "SCI"), fits.ImageHDU(BYTES[..., 0], name="DQ"),
             fits.ImageHDU(PAGES[1], name="SCI")]
    fits.HDUList([fits.PrimaryHDU(), table, *units, table.copy()]).writeto(FOLDER / "extensions.fits", overwrite=True)
    fits.HDUList([fits.PrimaryHDU(), table]).writeto(FOLDER / "table.fits", overwrite=True)
    fits.CompImageHDU(grey).writeto(FOLDER / "tile-compressed.fits", overwrite=True)


def write_described_pictures() -> None:
    chunks = PngImagePlugin.PngInfo()
    chunks.add(b"gAMA", (100000).to_bytes(4, "big"))
    pillow("linear.png", BYTES[..., :3], pnginfo=chunks, dpi=(300, 150))
    pillow("profile.jpg", BYTES[..., :3], icc_profile=PROFILE, dpi=(300, 150))
    pillow("transparent16.png", np.array([[0, 1, 256]], np.int32), transparency=1)
    exif = Image.Exif()
    exif.update({274: 6, 282: 150.0, 283: 300.0, 296: 2})
    pillow("resolution-rotated.jpg", BYTES[..., :3], exif=exif, progressive=True)
    for options in ("-restart 3B -progressive -outfile restarts.jpg", "-scans /dev/stdin -outfile two-scans.jpg"):
        subprocess.run(["jpegtran", *options.split(), "profile.jpg"], input=b"0; 1 2;", cwd=FOLDER, check=True)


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
    np.save(FOLDER / "dates.npy", np.ones(2, "datetime64[s]"))
    np.save(FOLDER / "complex128.npy", PAGES[0] + 1j * PAGES[1])
    np.save(FOLDER / "complex64-fortran.npy", np.asfortranarray((PAGES[0:4:2] + 1j * PAGES[1:4:2]).astype(">c8")))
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
    write_tiff_variants()
    write_stacks()
    write_fits()
    write_pictures()
    write_described_pictures()
    write_jpegs()
    write_arrays()
    print_metrics()
