"""What Word and Excel files share: they are zip archives, which would carry the time of day."""

import io
import re
from zipfile import ZIP_DEFLATED, ZIP_STORED, ZipFile, ZipInfo

DATES = re.compile(rb"<dcterms:(created|modified)\b.*?</dcterms:\1>", re.DOTALL)


def timeless(archive: bytes) -> bytes:
    """The same parts, with no date and no mark of the system that wrote them."""
    packed = io.BytesIO()
    with ZipFile(io.BytesIO(archive)) as source, ZipFile(packed, "w") as target:
        for name in source.namelist():
            content, entry = source.read(name), ZipInfo(name)
            entry.create_system = 0
            if name == "docProps/core.xml":
                content = DATES.sub(b"", content)
            target.writestr(entry, content, ZIP_STORED if name.endswith(".png") else ZIP_DEFLATED)
    return packed.getvalue()
