"""An uploaded logo, checked and written again as a small PNG file."""

import io
from typing import IO

from PIL import Image, ImageOps

from methods.core.language import N_
from methods.core.problems import Problem, Refusal

MOST_BYTES = 5 * 2**20
MOST_PIXELS = 25_000_000
KEPT_SIZE = (1200, 400)

NOT_AN_IMAGE = Problem(
    "logo_not_an_image",
    N_("The logo cannot be read as a PNG or JPEG image. Save it in one of these formats."),
)
LOGO_TOO_LARGE = Problem(
    "logo_too_large",
    N_("The logo is larger than {megabytes} MB or {megapixels} megapixels. Save a smaller copy."),
)


def clean_logo(file: IO[bytes]) -> bytes:
    """Only the pixels are kept, so nothing else in the file reaches a report."""
    too_large = LOGO_TOO_LARGE(megabytes=MOST_BYTES // 2**20, megapixels=MOST_PIXELS // 10**6)
    if len(content := file.read(MOST_BYTES + 1)) > MOST_BYTES:
        raise Refusal(too_large)
    try:
        image = Image.open(io.BytesIO(content), formats=["PNG", "JPEG"])
        if image.width * image.height > MOST_PIXELS:
            raise Image.DecompressionBombError
        upright = ImageOps.exif_transpose(image)
        if upright.mode.startswith("I"):  # 16 bits of grey, which a conversion would clip
            upright = upright.point(lambda grey: grey / 256)
        logo = upright.convert("RGBA")
    except Image.DecompressionBombError:
        raise Refusal(too_large) from None
    except (OSError, SyntaxError, ValueError):
        raise Refusal(NOT_AN_IMAGE()) from None
    logo.thumbnail(KEPT_SIZE)
    logo.info.clear()
    logo.save(kept := io.BytesIO(), "PNG")
    return kept.getvalue()
