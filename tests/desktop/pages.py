"""Comparing printed pages."""

import subprocess

from PIL import Image, ImageChops, ImageFilter


def text_of(pdf, *options):
    return " ".join(subprocess.check_output(["pdftotext", *options, pdf, "-"], text=True).split())


def ink(pdf, page):
    target = pdf.with_name(f"{pdf.stem}-{page}")
    subprocess.run(
        ["pdftoppm", "-r", "150", "-f", str(page), "-l", str(page), "-gray", "-singlefile", pdf, target],
        check=True,
    )
    return Image.open(f"{target}.pgm").point(lambda grey: 255 if grey < 200 else 0)


def added_and_touching(before, after, page, keep=0.88):
    """The pixels that annotations add above the title block, and how many of them touch the drawing."""
    old, new = (
        image.crop((0, 0, image.width, int(image.height * keep)))
        for image in (ink(before, page), ink(after, page))
    )
    added = ImageChops.subtract(new, old)
    touching = ImageChops.multiply(added, old.filter(ImageFilter.MaxFilter(3)))
    return added.histogram()[255], touching.histogram()[255]
