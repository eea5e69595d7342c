"""Checks that tifffile, Pillow, Astropy and NumPy see in our copies what they see in the originals.

    Get-ChildItem Fixtures | ForEach-Object { Import-ProxImage $_ | Export-ProxImage "copies/$($_.Name)" }
    python3 read_back.py Fixtures copies

With --metadata, for restored files, values are not compared.
"""
import sys
from pathlib import Path
from typing import Any

import numpy as np
import tifffile
from astropy.io import fits
from PIL import Image, ImageOps

Facts = dict[str, Any]
STORAGE = {"BITPIX", "BSCALE", "BZERO", "BLANK", "CHECKSUM", "DATASUM", "DATAMIN", "DATAMAX", "HISTORY"}


def picture_facts(path: Path) -> Facts:
    with Image.open(path) as image:
        turned = image.getexif().get(274, 1) > 4
        facts = {key: image.info[key] for key in ("icc_profile", "gamma") if image.info.get(key)}
        if "dpi" in image.info and (image.info.get("jfif_unit", 1) or 282 in image.getexif()):
            facts["dpi"] = np.round(np.array(image.info["dpi"], float))[::-1 if turned else 1]
        if image.format == "JPEG" and 282 in image.getexif():
            facts["dpi"] = np.array([image.getexif()[282], image.getexif()[283]], float)[::-1 if turned else 1]
        upright = ImageOps.exif_transpose(image)
        if image.format == "JPEG":
            # Decoders interpolate subsampled colour in different ways, so brightness is compared.
            return facts | {"lossy values": np.array(upright.convert("L"))}
        if upright.mode.startswith("I") and "transparency" in image.info:
            return facts  # Pillow has no mode for 16-bit grey with alpha.
        return facts | {"values": np.array(upright if upright.mode[0] in "IF" else upright.convert("RGBA"))}


def flattened(value: Any, name: str = "") -> Facts:
    if isinstance(value, (dict, list)):
        items = value.items() if isinstance(value, dict) else enumerate(value)
        return {key: leaf for step, part in items for key, leaf in flattened(part, f"{name}/{step}").items()}
    return {name: value}


def tiff_facts(path: Path) -> Facts:
    with tifffile.TiffFile(path) as file:
        series = [each for each in file.series if not (each.keyframe.is_reduced or each.keyframe.is_mask)]
        page = series[0].keyframe
        if page.compression not in (1, 8) or page.predictor == 3 or page.bitspersample == 12:
            return {}  # tifffile needs imagecodecs for these; by_pillow covers them.
        facts = flattened(file.imagej_metadata or {}, "ImageJ")
        if file.is_ome:
            ome = flattened(tifffile.xml2dict(file.ome_metadata))
            facts |= {key: value for key, value in ome.items()
                      if not any(word in key for word in ("TiffData", "UUID", "BigEndian", "PhysicalSizeZ"))}
        turns = -1 if page.tags.valueof(274) == 6 else 0
        if page.resolutionunit != 1 and all(page.resolution) and 282 in page.tags:
            facts["resolution"] = np.float32(page.get_resolution(2))[::turns or 1]
        elif file.is_imagej:
            facts["resolution"] = np.float32(page.resolution)
        for index, each in enumerate(series):
            values = each.asarray()
            if each.keyframe.photometric == 3 and not file.is_imagej:
                values = (each.keyframe.colormap.T[values] >> 8).astype(np.uint8)
            values = np.rot90(values, turns)
            facts |= {f"values {index}": values, f"shape {index}": values.shape, f"type {index}": values.dtype.name}
        if file.is_imagej or file.is_ome:
            facts |= {"axes": series[0].axes, "palette": page.colormap is not None and page.colormap >> 8}
        extras = [min(kind, 2) for kind in page.extrasamples]
        return facts | {"extra samples": extras, "profile": page.tags.valueof(34675)}


def fits_facts(path: Path) -> Facts:
    facts: Facts = {}
    with fits.open(path) as units:
        for index, unit in enumerate(units):
            facts |= {f"{index} {key}": str(unit.header[key]) for key in unit.header if key not in STORAGE}
            facts[f"values {index}"] = np.array([] if unit.data is None else unit.data.tolist(), float)
    return facts


def by_pillow(original: Path, copy: Path) -> list[str]:
    with Image.open(original) as before, Image.open(copy) as after:
        mode = "F" if before.mode[0] in "IF" else "RGB"
        return [] if np.array_equal(before.convert(mode), after.convert(mode)) else ["values"]


def differences(original: Path, copy: Path, with_values: bool) -> list[str]:
    readers = {".tif": tiff_facts, ".fits": fits_facts, ".gz": fits_facts,
               ".npy": lambda path: {"values": np.load(path)}}
    read = readers.get(original.suffix, picture_facts)
    before, after = read(original), read(copy)
    if not before and original.suffix == ".tif":
        return by_pillow(original, copy) if with_values else []

    def same(key: str) -> bool:
        if key == "lossy values":
            return bool(np.abs(before[key].astype(float) - after[key]).mean() < 2)
        try:
            np.testing.assert_equal(after.get(key), before[key])
            return True
        except AssertionError:
            return False

    return [key for key in before if (with_values or "values" not in key) and not same(key)]


if __name__ == "__main__":
    originals, copies = map(Path, sys.argv[1:3])
    files = [path for path in sorted(copies.iterdir()) if path.suffix not in (".csv", ".txt")]
    found = {path.name: differences(originals / path.name, path, "--metadata" not in sys.argv) for path in files}
    for name, keys in found.items():
        if keys:
            print(name, "differs in", ", ".join(keys))
    print(sum(not keys for keys in found.values()), "of", len(found), "files agree")
    sys.exit(any(found.values()))
